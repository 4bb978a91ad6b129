using System.Runtime.CompilerServices;

namespace Influence.Numerics.Algebra;

/// <summary>Hoare's selection, in time proportional to the number of values.</summary>
internal static class Quickselect
{
    /// <summary>
    /// Moves to the front as many of the smallest values as can be had within a count and a sum, and returns how many.
    /// The sum must not be negative. <paramref name="rows"/> is moved along, unless it is empty.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Smallest(
        Span<double> values,
        Span<int> rows,
        int maxCount,
        double maxSum = double.PositiveInfinity
    )
    {
        int taken = 0,
            end = values.Length;
        double sum = 0;
        while (taken < end && taken < maxCount)
        {
            double pivot = Median(values[taken], values[(taken + end) / 2], values[end - 1]);
            int below = Partition(values, rows, taken, end, pivot);
            double part = 0;
            foreach (double value in values[taken..below])
                part += value;
            if (below > maxCount || sum + part > maxSum)
            {
                end = below;
                continue;
            }

            int equal = Partition(values, rows, below, end, Math.BitIncrement(pivot));
            for (
                (taken, sum) = (below, sum + part);
                taken < equal && taken < maxCount && sum + pivot <= maxSum;
                taken++
            )
                sum += pivot;
            if (taken < equal || equal == below)
                break;
        }

        return taken;
    }

    /// <summary>The sums of the largest 0, 1, … up to <paramref name="count"/> values, which are overwritten.</summary>
    public static double[] RunningTop(Span<double> values, int count)
    {
        Vectors.Scale(values, -1);
        var top = count < values.Length ? values[..Smallest(values, [], count)] : values;
        top.Sort();
        var sums = new double[top.Length + 1];
        for (int i = 0; i < top.Length; i++)
            sums[i + 1] = sums[i] - top[i];
        return sums;
    }

    /// <summary>The sum of the largest values, which are overwritten.</summary>
    public static double SumOfTop(Span<double> values, int count)
    {
        Vectors.Scale(values, -1);
        double sum = 0;
        foreach (double value in values[..Smallest(values, [], count)])
            sum -= value;
        return sum;
    }

    private static double Median(double a, double b, double c) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));

    // Every value is swapped, since whether it is below the pivot is a coin toss that a branch would mispredict.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<double> values, Span<int> rows, int start, int end, double pivot)
    {
        int below = start;
        for (int i = start; i < end; i++)
        {
            double value = values[i];
            (values[i], values[below]) = (values[below], value);
            if (!rows.IsEmpty)
                (rows[i], rows[below]) = (rows[below], rows[i]);
            below += Unsafe.BitCast<bool, byte>(value < pivot);
        }

        return below;
    }
}
