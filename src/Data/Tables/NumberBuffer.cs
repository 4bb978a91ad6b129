using System.Runtime.CompilerServices;

namespace Influence.Data.Tables;

/// <summary>Gathers numbers. Where there are as many as expected, they are written once and never copied.</summary>
internal sealed class NumberBuffer(int expected)
{
    private double[] _numbers = [];

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (Count == _numbers.Length)
            Resize(Count < expected ? expected : (int)Math.Min(Count * 1.5 + 16, Array.MaxLength));
        _numbers[Count++] = value;
    }

    public double[] ToArray()
    {
        if (Count < _numbers.Length)
            Resize(Count);
        return _numbers;
    }

    private void Resize(int length)
    {
        double[] resized = GC.AllocateUninitializedArray<double>(length);
        Array.Copy(_numbers, resized, Count);
        _numbers = resized;
    }
}
