using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>The conclusions of a linear fit, by the strongest bounds that hold for each.</summary>
internal sealed class QuickLook(LinearFit fit, double alpha, Grouping? groups)
    : ConclusionSearch(fit.Design, fit.Coefficients, alpha, groups, LeastCost(fit, groups))
{
    private const int MaxTrials = 4;
    private const int MaxReadings = 4000;

    private readonly RowSpaces spaces = new(fit);

    protected override Solidity Search(int index, FragilitySettings about, int[]? hint) =>
        FragilityProblem.BoundedTarget(fit, about) is null
            ? ByRefits(new(new LinearCoefficient(fit, index), about), hint, fit.RefitCost)
            : ByBounds(new(fit, about, spaces), hint);

    private static double LeastCost(LinearFit fit, Grouping? groups)
    {
        var test = new FragilitySettings
        {
            Coefficient = "",
            Groups = groups,
            Target = FragilityTarget.Significance,
        };
        double width = fit.Rank + (fit.Factors.Absorbed?.MinorLevelCount ?? 0);
        return FragilityProblem.BoundedTarget(fit, test) is null
            ? LeastByRefits(fit.RefitCost)
            : (fit.RowCount * ((15 * width) + 600)) + (6 * Math.Pow(width, 3));
    }

    private Solidity ByBounds(FragilityProblem problem, int[]? hint)
    {
        var (narrowing, effort) = (new Narrowing(problem), new Effort(Operations / 3, Operations / 10));
        var known = Bracket.Unknown.With(hint?.Length <= problem.LargestSize ? hint : null);
        void Note(Bracket found) => known = known.Merge(found);
        narrowing.Open(effort, Note);
        bool IsOpen() => !known.IsClosed(problem) && problem.Spaces.Any();
        long Readings(double cost) => (long)Math.Min(MaxReadings, Operations / 3 / fit.RowCount / cost);
        if (IsOpen() && BoxSearch.Suits(problem) && Readings(cost: 600) > 0)
        {
            var search = new BoxSearch(problem);
            var outcome = SerialRunner.Run(search, narrowing.StartBoxes(known), Readings(cost: 600));
            Note(narrowing.BoundOf(outcome));
            narrowing.RoundBox(search, outcome, effort, Note);
        }

        if (IsOpen() && Operations <= Usual)
        {
            var (trials, start) = (new SetTrials(problem, MaxTrials, Operations / (2 * MaxTrials)), known);
            Note(SerialRunner.Run(trials, new(start, start)).State.Best);
        }

        if (IsOpen())
            new PairSearch(problem).Try(known, Operations / 4, lower => Note(new(lower, null)));
        bool refitsAreCheap = 20 * fit.RefitCost <= Operations;
        if (
            known.Rows is { } rows
            && !(refitsAreCheap ? problem.Refit(rows) is { Overturns: true } : Holds(problem, rows))
        )
            known = known with { Rows = null };
        if (IsOpen() && refitsAreCheap)
        {
            var search = new SizeSearch(problem);
            known = search.Conclude(SerialRunner.Run(search, SizeState.Of(known), Readings(fit.Rank + 60)));
        }

        return new(known.Checked(), known.IsClosed(problem));
    }

    /// <summary>
    /// Confirms a set by the normal equations of the orthonormal basis, which cost a refit's pth part, unless they are
    /// nearly singular.
    /// </summary>
    private static bool Holds(FragilityProblem problem, int[] rows)
    {
        var kept = rows.Length > 0 && problem.Spaces.Any() ? new KeptFit(problem.Focus) : null;
        return kept?.Load(rows, withLeverages: false) is true
            ? kept.Overturns
            : problem.Refit(rows) is { Overturns: true };
    }
}
