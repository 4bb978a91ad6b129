using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Influence.Numerics.Algebra;

/// <summary>
/// Vector arithmetic that gives the same bits on every processor: sums have a fixed order and nothing is fused.
/// Whatever a report prints is built on these, so that it does not depend on which silo computed it.
/// </summary>
internal static class Vectors
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ref double left = ref MemoryMarshal.GetReference(x);
        ref double right = ref MemoryMarshal.GetReference(y[..x.Length]);
        Vector256<double> even = default, odd = default;
        int i = 0;
        for (; i + 8 <= x.Length; i += 8)
        {
            even += Vector256.LoadUnsafe(ref left, (nuint)i) * Vector256.LoadUnsafe(ref right, (nuint)i);
            odd += Vector256.LoadUnsafe(ref left, (nuint)i + 4) * Vector256.LoadUnsafe(ref right, (nuint)i + 4);
        }

        var four = even + odd;
        var two = four.GetLower() + four.GetUpper();
        double sum = two[0] + two[1];
        for (; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    public static double SumOfSquares(ReadOnlySpan<double> x) => Dot(x, x);

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>target += scale · x</summary>
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> x) => SetSum(target, target, scale, x);

    /// <summary>target = start + scale · x</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SetSum(Span<double> target, ReadOnlySpan<double> start, double scale, ReadOnlySpan<double> x)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
            (Vector.Create(start[i..]) + (scale * Vector.Create(x[i..]))).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] = start[i] + (scale * x[i]);
    }

    /// <summary>target += x · y, element by element.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Span<double> target, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
            (Vector.Create<double>(target[i..]) + (Vector.Create(x[i..]) * Vector.Create(y[i..]))).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] += x[i] * y[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> target, double scale)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
            (scale * Vector.Create<double>(target[i..])).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] *= scale;
    }
}
