using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Multivariate;

/// <summary>
/// Fisher's linear discriminant between groups 0 and 1 (Campbell 1978). The estimates are the score's intercept,
/// which puts zero midway between the means, its coefficients, and Mahalanobis' D². A refit's distance is the full
/// D² less its own.
/// </summary>
internal sealed class Discriminant : IRefittable
{
    private readonly IReadOnlyList<double[]> columns;
    private readonly Moments[] groups;

    /// <exception cref="BadInputException">The pooled covariance is singular.</exception>
    public Discriminant(IReadOnlyList<double[]> columns, double[] group, double[]? weights)
    {
        (this.columns, RowCount) = (columns, group.Length);
        groups = Columns.Tabulate(2, code => new Moments(
            columns,
            weights,
            [.. Enumerable.Range(0, group.Length).Where(row => group[row] == code)]
        ));
        Estimates = Solve(groups[0], groups[1])
            ?? throw new BadInputException(
                "Within the groups, a predictor is constant or a combination of the others, "
                    + "so there is no discriminant. Use fewer predictors, or more rows."
            );
    }

    public int RowCount { get; }

    public double[] Estimates { get; }

    public double RefitCost => 1e4 + (10 * Math.Pow(columns.Count, 3));

    public double Score(int row, double[] estimates) =>
        estimates[0] + Vectors.Dot(columns.Row(row), estimates.AsSpan(1));

    public Refit Without(params int[] rows) =>
        Solve(groups[0].Without(rows), groups[1].Without(rows)) is { } rest
            ? Refit.Of(rest, Estimates[^1] - rest[^1])
            : Refit.Failed(FitStatus.RankDeficient);

    private static double[]? Solve(Moments first, Moments second)
    {
        int count = first.Count + second.Count;
        double divisor = (first.Weight + second.Weight) * (count - 2) / count;
        if (first.Count == 0 || second.Count == 0 || count - 2 < first.Means.Length)
            return null;
        double Covariance(int j, int k) => (first.Scatter[j][k] + second.Scatter[j][k]) / divisor;
        if (Cholesky.Of(first.Means.Length, Covariance) is not { } pooled)
            return null;
        double[] gap = second.Means.Plus(-1, first.Means),
            coefficients = pooled.Solve(gap);
        return
        [
            -Vectors.Dot(coefficients, first.Means.Plus(0.5, gap)),
            .. coefficients,
            Vectors.Dot(coefficients, gap),
        ];
    }
}
