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
        Vector256<double> even = default,
            odd = default;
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
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> x) =>
        SetSum(target, target, scale, x);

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

    /// <summary>
    /// target += Σ scales[j] · columns[first + j][start..], added in that order, four columns to a pass.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination(
        Span<double> target,
        ReadOnlySpan<double> scales,
        IReadOnlyList<double[]> columns,
        int start,
        int first = 0
    )
    {
        int j = 0,
            length = target.Length;
        ref double sum = ref MemoryMarshal.GetReference(target);
        for (; j + 4 <= scales.Length; j += 4)
        {
            ref double x0 = ref MemoryMarshal.GetReference(columns[first + j].AsSpan(start, length));
            ref double x1 = ref MemoryMarshal.GetReference(columns[first + j + 1].AsSpan(start, length));
            ref double x2 = ref MemoryMarshal.GetReference(columns[first + j + 2].AsSpan(start, length));
            ref double x3 = ref MemoryMarshal.GetReference(columns[first + j + 3].AsSpan(start, length));
            Vector<double> s0 = new(scales[j]),
                s1 = new(scales[j + 1]),
                s2 = new(scales[j + 2]),
                s3 = new(scales[j + 3]);
            nuint i = 0;
            for (; (int)i + Vector<double>.Count <= length; i += (nuint)Vector<double>.Count)
            {
                (
                    Vector.LoadUnsafe(ref sum, i)
                    + (s0 * Vector.LoadUnsafe(ref x0, i))
                    + (s1 * Vector.LoadUnsafe(ref x1, i))
                    + (s2 * Vector.LoadUnsafe(ref x2, i))
                    + (s3 * Vector.LoadUnsafe(ref x3, i))
                ).StoreUnsafe(ref sum, i);
            }

            for (int k = j; (int)i < length && k < j + 4; k++)
                AddScaled(target[(int)i..], scales[k], columns[first + k].AsSpan(start + (int)i));
        }

        for (; j < scales.Length; j++)
            AddScaled(target, scales[j], columns[first + j].AsSpan(start));
    }

    /// <summary>(x, y) = (cosine · x + sine · y, cosine · y − sine · x)</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> x, Span<double> y, double cosine, double sine)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= x.Length; i += Vector<double>.Count)
        {
            Vector<double> left = Vector.Create<double>(x[i..]),
                right = Vector.Create<double>(y[i..]);
            ((cosine * left) + (sine * right)).CopyTo(x[i..]);
            ((cosine * right) - (sine * left)).CopyTo(y[i..]);
        }

        for (; i < x.Length; i++)
            (x[i], y[i]) = ((cosine * x[i]) + (sine * y[i]), (cosine * y[i]) - (sine * x[i]));
    }

    /// <summary>
    /// sum + lost += scale · x in twice the precision (Ogita, Rump and Oishi 2005). The one fused operation is exact,
    /// so it too is the same on every processor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaledExactly(Span<double> sum, Span<double> lost, double scale, ReadOnlySpan<double> x)
    {
        int i = 0;
        for (; i + Vector<double>.Count <= sum.Length; i += Vector<double>.Count)
        {
            Vector<double> before = Vector.Create<double>(sum[i..]),
                values = Vector.Create(x[i..]);
            Vector<double> product = scale * values,
                after = before + product,
                added = after - before;
            var error =
                Vector.FusedMultiplyAdd(new Vector<double>(scale), values, -product)
                + ((before - (after - added)) + (product - added));
            (Vector.Create<double>(lost[i..]) + error).CopyTo(lost[i..]);
            after.CopyTo(sum[i..]);
        }

        for (; i < sum.Length; i++)
        {
            double product = scale * x[i],
                after = sum[i] + product,
                added = after - sum[i];
            lost[i] += Math.FusedMultiplyAdd(scale, x[i], -product) + ((sum[i] - (after - added)) + (product - added));
            sum[i] = after;
        }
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
