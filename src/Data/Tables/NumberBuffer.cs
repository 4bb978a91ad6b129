using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Influence.Data.Tables;

/// <summary>
/// Gathers an unknown count of numbers. Its blocks are outside the collected heap and are freed as soon as they are copied, so
/// reading a table needs the table's own memory and one column more.
/// </summary>
internal sealed unsafe class NumberBuffer : IDisposable
{
    private const int FirstBlock = 64;
    private const int DoublingsAtMost = 11;

    private readonly List<nint> _blocks = [];
    private double* _next;
    private double* _end;

    public int Count { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value)
    {
        if (_next == _end)
            Grow();
        *_next++ = value;
        Count++;
    }

    /// <summary>Hands over the numbers and empties the buffer.</summary>
    public double[] Drain()
    {
        double[] numbers = GC.AllocateUninitializedArray<double>(Count);
        for (int block = 0, start = 0; block < _blocks.Count; start += SizeOf(block++))
            new ReadOnlySpan<double>((void*)_blocks[block], Math.Min(SizeOf(block), Count - start)).CopyTo(numbers.AsSpan(start));
        Dispose();
        return numbers;
    }

    public void Dispose()
    {
        foreach (nint block in _blocks)
            NativeMemory.Free((void*)block);
        _blocks.Clear();
        _next = _end = null;
        Count = 0;
    }

    private static int SizeOf(int block) => FirstBlock << Math.Min(block, DoublingsAtMost);

    private void Grow()
    {
        int size = SizeOf(_blocks.Count);
        _next = (double*)NativeMemory.Alloc((nuint)size, sizeof(double));
        _end = _next + size;
        _blocks.Add((nint)_next);
    }
}
