using Influence.Numerics.Algebra;
using Influence.Numerics.Cases;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Robust;

/// <summary>
/// A trimmed fit, followed by least squares on the rows that agree with it (Rousseeuw and Leroy 1987).
/// </summary>
internal sealed class TrimmedFit
{
    private const double Limit = Cutoffs.RobustResidual;

    public TrimmedFit(LinearFit fit, TrimmedRegression problem, Candidate best)
    {
        RawEstimates = fit.Estimates.Plus(1, fit.Factors.Solve(best.Parameters));
        double share = (double)problem.Covered / fit.RowCount,
            edge = StandardNormal.Quantile((1 + share) / 2);
        double variance = problem.IsMedian
            ? best.Objective / (edge * edge)
            : best.Objective / problem.Covered / TruncatedVariance(edge * edge, 1);
        double[] raw = problem.Residuals(best.Parameters);

        // Where the covered rows fit exactly, their residuals are the rounding of the search.
        double rounding = (1e-10 * Math.Sqrt(fit.Rss / fit.RowCount)) + Math.Sqrt(fit.RssFloor),
            largestKept = Math.Max(Limit * Math.Sqrt(variance) * (1 + (5.0 / fit.ResidualDegrees)), rounding);
        Reweighted = LinearFit.Of(
            fit.Design.WithoutRows(Enumerable.Range(0, raw.Length).Where(row => Math.Abs(raw[row]) > largestKept))
        );
        Scale = Reweighted.Sigma / Math.Sqrt(TruncatedVariance(Limit * Limit, 1));
        double[][] columns = [.. Reweighted.Factors.Kept.Select(j => fit.Design.Columns[j])];
        Fitted = columns.Times(Reweighted.Estimates);
        Standardized = Columns.Tabulate(raw.Length, row =>
        {
            double residual = (fit.Design.Response[row] - Fitted[row]) * fit.Factors.RootWeight(row);
            return Scale == 0 && Math.Abs(residual) <= rounding ? 0 : residual / Scale;
        });
    }

    public double[] RawEstimates { get; }

    public LinearFit Reweighted { get; }

    public double Scale { get; }

    public double[] Fitted { get; }

    /// <summary>Each row's weighted residual from the reweighted fit, over the scale.</summary>
    public double[] Standardized { get; }

    /// <summary>
    /// The variance of each coordinate of a standard normal point, given that its squared length is within a bound.
    /// </summary>
    public static double TruncatedVariance(double bound, int dimensions) =>
        double.IsFinite(bound)
            ? (1 - ChiSquare.Tail(bound, dimensions + 2)) / (1 - ChiSquare.Tail(bound, dimensions))
            : 1;
}
