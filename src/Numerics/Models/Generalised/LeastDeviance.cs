using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised;

/// <summary>The <see cref="Infimum"/> of a generalised linear model.</summary>
internal static class LeastDeviance
{
    private const int BarrierSteps = 7;
    private const int LeastBarrierSteps = 5;

    private static readonly Infimum Unknown = new(double.NaN);

    /// <summary>
    /// The separated rows can be fitted perfectly along a direction that moves no other row, so the infimum of a
    /// separated model is the deviance of the others.
    /// </summary>
    public static Infimum Of(GlmProblem problem, double[]? start = null, bool maySeparate = true)
    {
        var fit = new GlmFit(problem, start, maySeparate);
        switch (fit.Status)
        {
            case FitStatus.Converged:
                return new(fit.Deviance < Infimum.Perfect ? 0 : fit.Deviance, Eta: fit.Eta) { IsReached = true };
            case FitStatus.RankDeficient:
                return new(problem.Deviance(problem.Offset));
            case FitStatus.Separated when fit.Separated is [_, ..] rows:
                return new(rows.Length == problem.RowCount ? 0 : Of(problem.Without(rows)).Deviance);
            default:
                return problem.Link.IsPositive && problem.Family.Accepts(0) ? OnBoundary(problem) : Unknown;
        }
    }

    /// <summary>
    /// Under the identity and square-root links the best mean of a zero count may be zero, where Newton's method cannot
    /// go. A count of ε in its place is a logarithmic barrier, whose optimum is within 4ε of the infimum for each.
    /// </summary>
    private static Infimum OnBoundary(GlmProblem problem)
    {
        double[] counts = problem.Design.Response;
        double zeros = Enumerable.Range(0, counts.Length).Where(row => counts[row] == 0).Sum(problem.Weight);
        var best = Unknown;
        double[]? eta = null;
        for (int step = 1; step <= BarrierSteps; step++)
        {
            double least = Math.Pow(10, -step);
            var raised = problem.Design.WithResponse(Array.ConvertAll(counts, y => y == 0 ? least : y));
            var fit = new GlmFit(problem with { Design = raised }, eta);
            if (fit.Status != FitStatus.Converged)
                break;
            eta = fit.Eta;
            best = step >= LeastBarrierSteps ? new(problem.Deviance(eta), 4 * least * zeros) : best;
        }

        return best;
    }
}
