using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// Products with some of a matrix's columns, four at a time. Every array has one length, a whole number of vectors.
/// Results may differ in the last bit between processors, so they only bound and nominate.
/// </summary>
internal static class ColumnKernels
{
    private const int Block = 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> At(double[] values, int start) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Put(double[] values, int start, Vector<double> vector) =>
        vector.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (nuint)start);

    /// <summary>Adds a combination of the chosen columns to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double[] target, double[][] matrix, ReadOnlySpan<int> chosen, ReadOnlySpan<double> amounts)
    {
        for (int j = 0; j < chosen.Length; j += Block)
        {
            var (a, b, c, d) = Four(matrix, chosen, j);
            Vector<double> ofA = new(amounts[j]);
            Vector<double> ofB = new(j + 1 < chosen.Length ? amounts[j + 1] : 0);
            Vector<double> ofC = new(j + 2 < chosen.Length ? amounts[j + 2] : 0);
            Vector<double> ofD = new(j + 3 < chosen.Length ? amounts[j + 3] : 0);
            for (int i = 0; i < target.Length; i += Vector<double>.Count)
            {
                var sum = Vector.MultiplyAddEstimate(At(a, i), ofA, At(target, i));
                sum = Vector.MultiplyAddEstimate(At(b, i), ofB, sum);
                sum = Vector.MultiplyAddEstimate(At(c, i), ofC, sum);
                Put(target, i, Vector.MultiplyAddEstimate(At(d, i), ofD, sum));
            }
        }
    }

    /// <summary>The product of a vector with each chosen column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Dots(double[][] matrix, ReadOnlySpan<int> chosen, double[] vector)
    {
        var dots = new double[chosen.Length];
        for (int j = 0; j < chosen.Length; j += Block)
        {
            var (a, b, c, d) = Four(matrix, chosen, j);
            Vector<double> withA = default,
                withB = default,
                withC = default,
                withD = default;
            for (int i = 0; i < vector.Length; i += Vector<double>.Count)
            {
                var values = At(vector, i);
                withA = Vector.MultiplyAddEstimate(At(a, i), values, withA);
                withB = Vector.MultiplyAddEstimate(At(b, i), values, withB);
                withC = Vector.MultiplyAddEstimate(At(c, i), values, withC);
                withD = Vector.MultiplyAddEstimate(At(d, i), values, withD);
            }

            int last = chosen.Length - 1;
            dots[Math.Min(j + 3, last)] = Vector.Sum(withD);
            dots[Math.Min(j + 2, last)] = Vector.Sum(withC);
            dots[Math.Min(j + 1, last)] = Vector.Sum(withB);
            dots[j] = Vector.Sum(withA);
        }

        return dots;
    }

    /// <summary>The lower triangle of the chosen columns' weighted cross-products.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Gram(double[][] matrix, int[] chosen, double[] weights, double[] scratch)
    {
        var gram = new double[chosen.Length][];
        for (int j = 0; j < gram.Length; j++)
        {
            double[] column = matrix[chosen[j]];
            for (int i = 0; i < scratch.Length; i += Vector<double>.Count)
                Put(scratch, i, At(weights, i) * At(column, i));
            gram[j] = Dots(matrix, chosen.AsSpan(0, j + 1), scratch);
        }

        return gram;
    }

    /// <summary>The next four columns. The last stands in for any that are lacking.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (double[], double[], double[], double[]) Four(double[][] matrix, ReadOnlySpan<int> chosen, int first)
    {
        int last = chosen.Length - 1;
        return (
            matrix[chosen[first]],
            matrix[chosen[Math.Min(first + 1, last)]],
            matrix[chosen[Math.Min(first + 2, last)]],
            matrix[chosen[Math.Min(first + 3, last)]]
        );
    }
}
