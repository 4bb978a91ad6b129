using Influence.Numerics.Algebra;

namespace Influence.Numerics.Multivariate;

/// <summary>The weighted means and the sums of squares and products of some rows of some variables.</summary>
internal sealed class Moments
{
    // Below this share of a sum, what subtraction leaves of it has lost too many digits.
    private const double LeastRemainder = 1e-3;

    private readonly IReadOnlyList<double[]> columns;
    private readonly double[]? weights;
    private readonly int[] rows;

    public Moments(IReadOnlyList<double[]> columns, double[]? weights, int[] rows)
    {
        (this.columns, this.weights, this.rows, Count) = (columns, weights, rows, rows.Length);
        double[] own = Array.ConvertAll(rows, WeightOf);
        Weight = own.Sum();

        // From the first row, so that a constant has no spread at all.
        double Mean(double[] column) =>
            column[rows[0]] + (Vectors.Dot(own, Array.ConvertAll(rows, row => column[row] - column[rows[0]])) / Weight);
        Means = [.. columns.Select(column => rows.Length == 0 ? double.NaN : Mean(column))];
        double[][] centred = Columns.Tabulate(columns.Count, j =>
            Columns.Tabulate(rows.Length, i => (columns[j][rows[i]] - Means[j]) * Math.Sqrt(own[i]))
        );
        Scatter = Array.ConvertAll(centred, column => centred.Dots(column));
    }

    private Moments(Moments all, int row)
    {
        (columns, weights, rows, Count, Weight) = (
            all.columns,
            all.weights,
            [],
            all.Count - 1,
            all.Weight - all.WeightOf(row)
        );
        double[] gap = columns.Row(row).Plus(-1, all.Means);
        double share = WeightOf(row) / Weight;
        Means = all.Means.Plus(-share, gap);
        Scatter = Columns.Tabulate(gap.Length, j => all.Scatter[j].Plus(-share * all.Weight * gap[j], gap));
    }

    public int Count { get; }

    public double Weight { get; }

    public double[] Means { get; }

    public double[][] Scatter { get; }

    public static Moments Of(IReadOnlyList<double[]> columns, double[]? weights) =>
        new(columns, weights, [.. Enumerable.Range(0, columns[0].Length)]);

    /// <summary>Undefined where either variable is constant.</summary>
    public double Correlation(int j, int k) =>
        Math.Clamp(Scatter[j][k] / (Math.Sqrt(Scatter[j][j]) * Math.Sqrt(Scatter[k][k])), -1, 1);

    /// <summary>
    /// The moments without those of the given rows that it holds. One row is subtracted, where that is accurate; the
    /// result cannot lose more.
    /// </summary>
    public Moments Without(int[] deleted)
    {
        int[] held = Array.FindAll(deleted, row => Array.BinarySearch(rows, row) >= 0);
        bool KeepsDigits(Moments left) =>
            left.Weight > LeastRemainder * Weight
            && Enumerable.Range(0, Means.Length).All(j => left.Scatter[j][j] >= LeastRemainder * Scatter[j][j]);
        if (held is [int only] && new Moments(this, only) is var rest && KeepsDigits(rest))
            return rest;
        return held.Length == 0 ? this : new(columns, weights, [.. rows.Except(held)]);
    }

    private double WeightOf(int row) => weights?[row] ?? 1;
}
