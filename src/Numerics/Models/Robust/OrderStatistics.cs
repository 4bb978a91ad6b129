using MathNet.Numerics.Statistics;

namespace Influence.Numerics.Robust;

/// <summary>Selection in linear time, leaving the values as they are.</summary>
internal static class OrderStatistics
{
    public static double Median(double[] values) => ArrayStatistics.MedianInplace([.. values]);

    /// <summary>The value with this rank, from 1.</summary>
    public static double AtRank(double[] values, int rank) => ArrayStatistics.OrderStatisticInplace([.. values], rank);

    /// <summary>The places of the smallest values, rising; a tie goes to the earlier.</summary>
    public static int[] Smallest(double[] values, int count)
    {
        double largest = AtRank(values, count);
        int ties = count;
        foreach (double value in values)
            ties -= value < largest ? 1 : 0;
        var places = new int[count];
        for (int place = 0, found = 0; found < count; place++)
        {
            if (values[place] < largest || (values[place] == largest && ties-- > 0))
                places[found++] = place;
        }

        return places;
    }
}
