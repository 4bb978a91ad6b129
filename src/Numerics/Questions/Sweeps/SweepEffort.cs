using System.Numerics;
using MathNet.Numerics;

namespace Influence.Numerics.Sweeps;

/// <summary>Rough times for the exact count on one core.</summary>
internal static class SweepEffort
{
    private const double SecondsPerVisit = 1e-7;
    private const double SecondsPerRow = 3e-10;
    private const double SecondsPerSet = 2e-8;

    /// <summary>The time to put one model against every deletion.</summary>
    public static double SecondsPerModel(SweepProblem problem)
    {
        double deletions = SpecialFunctions.Binomial(problem.Fit.RowCount, problem.Settings.DeleteSize);
        return SecondsPerVisit + (deletions * (problem.Settings.DeleteSize == 1 ? SecondsPerRow : SecondsPerSet));
    }

    /// <summary>
    /// The time for all. Pruning spares the inferior models alone, and nearly every subset of the terms that do not
    /// matter can be dropped from an acceptable one.
    /// </summary>
    public static double CoreSeconds(SweepProblem problem)
    {
        var free = problem.Terms.Except(problem.KeptTerms);
        bool Matters(int term) =>
            problem.TermColumns[term].Any(column => Math.Abs(problem.Fit.Coefficients[column].Statistic) > 3);
        int[] visited = [.. problem.Settings.Exhaustive ? free : free.Where(term => !Matters(term))];
        return (double)problem.NewCounter().Count(visited).Aggregate(BigInteger.Add) * SecondsPerModel(problem);
    }
}
