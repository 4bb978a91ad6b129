using Influence.Numerics.Models;

namespace Influence.Numerics.Multivariate;

/// <summary>
/// Pearson's correlation (Devlin, Gnanadesikan and Kettenring 1975). A refit's distance is the full value less its own.
/// </summary>
internal sealed class Correlation(double[] x, double[] y, double[]? weights) : IRefittable
{
    private readonly Moments moments = Moments.Of([x, y], weights);

    public int RowCount => x.Length;

    public double Value => moments.Correlation(0, 1);

    public double[] Estimates => [Value];

    public double RefitCost => 2e3;

    /// <summary>The empirical influence curve at a row: about n − 1 times the change that deleting it makes.</summary>
    public double EmpiricalInfluence(int row)
    {
        double Score(int j, double value) =>
            (value - moments.Means[j]) * Math.Sqrt(RowCount * (weights?[row] ?? 1) / moments.Scatter[j][j]);
        double u = Score(0, x[row]),
            v = Score(1, y[row]);
        return (u * v) - (Value * ((u * u) + (v * v)) / 2);
    }

    public Refit Without(params int[] rows) =>
        moments.Without(rows).Correlation(0, 1) is var rest && double.IsNaN(rest)
            ? Refit.Failed(FitStatus.RankDeficient)
            : Refit.Of([rest], Value - rest);
}
