using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>Ten doubles in registers: a vector in the span of a batch's columns.</summary>
internal readonly struct ShortVector(Vector256<double> first, Vector256<double> second, Vector128<double> last)
{
    private readonly Vector256<double> first = first;
    private readonly Vector256<double> second = second;
    private readonly Vector128<double> last = last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ShortVector Load(double[] source, int start) =>
        new(Vector256.Create(source, start), Vector256.Create(source, start + 4), Vector128.Create(source, start + 8));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(in ShortVector other)
    {
        var four = (first * other.first) + (second * other.second);
        return Vector128.Sum(four.GetLower() + four.GetUpper() + (last * other.last));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ShortVector Plus(double scale, in ShortVector other) =>
        new(first + (scale * other.first), second + (scale * other.second), last + (scale * other.last));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(double[] target, int start)
    {
        first.CopyTo(target, start);
        second.CopyTo(target, start + 4);
        last.CopyTo(target, start + 8);
    }
}
