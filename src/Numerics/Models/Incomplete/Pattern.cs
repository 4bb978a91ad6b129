using Influence.Numerics.Algebra;
using Influence.Numerics.Multivariate;

namespace Influence.Numerics.Incomplete;

/// <summary>A normal distribution. A row of weight w has this covariance over w.</summary>
internal sealed record Normal(double[] Means, double[][] Covariance)
{
    /// <summary>The means, and then the covariance's lower triangle.</summary>
    public double[] Flatten() => [.. Means, .. Covariance.SelectMany((row, j) => row.Take(j + 1))];

    public static Normal Of(double[] flat, int size) =>
        new(
            flat[..size],
            Columns.Tabulate(size, j =>
                Columns.Tabulate(size, k => flat[size + (Math.Max(j, k) * (Math.Max(j, k) + 1) / 2) + Math.Min(j, k)])
            )
        );

    public Cholesky? Factor(int[] variables) =>
        Cholesky.Of(variables.Length, (j, k) => Covariance[variables[j]][variables[k]]);
}

/// <summary>The rows that have the same variables. Their moments are all that the likelihood needs of them.</summary>
internal sealed record Pattern(int[] Observed, Moments Moments)
{
    /// <summary>
    /// Returns the rows' log likelihood, less its constant, and adds its gradient: to
    /// <paramref name="gradient"/>'s means K Σw(x − μ), and to its covariance K C K − nK, twice the derivative,
    /// for K = Σ⁻¹ and C the scatter about μ.
    /// </summary>
    public double Score(Normal at, Normal gradient)
    {
        if (Moments.Count == 0)
            return 0;
        if (at.Factor(Observed) is not { } factor)
            return double.NaN;
        double[][] precision = factor.Inverse();
        double[] gap = Moments.Means.Plus(-1, at.Means.At(Observed)),
            weightedGap = precision.Dots(gap);
        double squares = Moments.Weight * Vectors.Dot(gap, weightedGap);
        for (int j = 0; j < Observed.Length; j++)
        {
            double[] spread = Moments.Scatter.Dots(precision[j]),
                both = precision.Dots(spread);
            squares += spread[j];
            gradient.Means[Observed[j]] += Moments.Weight * weightedGap[j];
            for (int k = 0; k < Observed.Length; k++)
                gradient.Covariance[Observed[j]][Observed[k]] +=
                    both[k] + (Moments.Weight * weightedGap[j] * weightedGap[k]) - (Moments.Count * precision[j][k]);
        }

        return -((Moments.Count * factor.LogDeterminant) + squares) / 2;
    }
}
