using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fitting;

/// <summary>
/// The few rows that hold all but a sliver of a column's spread or of the weight, as codes like 9999999 do. They hide
/// the other rows from any update, so a search that works by updates tries them by refits. Nothing is proved by this.
/// </summary>
internal static class ExtremeRows
{
    // Of the typical distance from the median, and of the typical weight's root.
    private const double Far = 100;

    // The share of a sum of squares that the other rows have at most.
    private const double Sliver = 1e-5;

    private const int SampledRows = 1000;
    private const int MaxSets = 8;

    /// <summary>Those of each column that has any, and then all together. Each set is rising.</summary>
    public static int[][] SetsOf(Design design)
    {
        var sizes = design.Columns.Append(design.Response).Select(Distances);
        if (design.Weights is { } weights)
            sizes = sizes.Append(Array.ConvertAll(weights, Math.Sqrt));
        int[][] sets = [.. sizes.Select(Dominant).Where(rows => rows.Length > 0)];
        int[][] joined =
            sets.Length > 1
                ?
                [
                    [.. sets.SelectMany(rows => rows).Distinct().Order()],
                ]
                : [];
        return [.. sets.Take(MaxSets).Concat(joined).Distinct(IndexesComparer.Instance)];
    }

    /// <summary>Weights under which no row lies far out in any column; null where none does.</summary>
    public static double[]? TamingWeights(Design design)
    {
        double[]? weights = null;
        foreach (double[] distances in design.Columns.Select(Distances))
        {
            double typical = Typical(distances);
            foreach (int row in Dominant(distances))
            {
                weights ??= [.. distances.Select(_ => 1.0)];
                weights[row] = Math.Min(weights[row], Math.Pow(typical / distances[row], 2));
            }
        }

        return weights;
    }

    private static double[] Distances(double[] values)
    {
        AmbientCancellation.Check();
        double median = Median(values);
        return Array.ConvertAll(values, value => Math.Abs(value - median));
    }

    private static int[] Dominant(double[] sizes)
    {
        double limit = Far * Typical(sizes);
        int[] far = [.. Enumerable.Range(0, sizes.Length).Where(row => sizes[row] > limit)];
        double rest = sizes.Sum(size => size > limit ? 0 : size * size);
        return Array.FindAll(far, row => rest <= Sliver * far.Length * sizes[row] * sizes[row]);
    }

    private static double Typical(double[] sizes) => Median(Array.FindAll(sizes, size => size > 0));

    /// <summary>The lower median of some of the values, taken evenly.</summary>
    private static double Median(double[] values)
    {
        int count = Math.Min(values.Length, SampledRows);
        var sample = Enumerable.Range(0, count).Select(i => values[(long)i * values.Length / count]);
        return sample.Order().ElementAtOrDefault((count - 1) / 2);
    }
}
