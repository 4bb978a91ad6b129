using MathNet.Numerics;

namespace Influence.Numerics.Selection;

/// <summary>
/// A rough time for a selection on one core. It is calibrated on 64 badly correlated columns; clean effects make the
/// search far quicker, so it errs on the long side.
/// </summary>
internal sealed record SelectEffort(int FreeTerms, double CoreSeconds, bool Prunes)
{
    private const double SecondsPerModel = 1e-8;
    private const double SecondsPerNode = 5e-9;

    public static SelectEffort Of(SelectionProblem problem)
    {
        var space = problem.Space;
        int free = space.Terms.Count - space.KeptTerms.Length;
        int most = Math.Clamp(Math.Min(space.MaxTerms, space.LargestSize) - space.KeptTerms.Length, 0, free);
        double models = Enumerable.Range(0, most + 1).Sum(terms => SpecialFunctions.Binomial(free, terms));
        bool prunes = !space.Exhaustive && !space.IsSaturated;
        double growthPerTerm = problem.Settings.BestOnly ? 1.22 : 1.4;
        double pruned = prunes ? SecondsPerNode * Math.Pow(growthPerTerm, free) : double.MaxValue;
        return new(free, Math.Min(models * SecondsPerModel, pruned), prunes);
    }
}
