using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;

namespace Influence.Numerics.Fragility;

/// <summary>
/// The work that comes between a conclusion's searches. It reports as it goes, since it may be abandoned.
/// </summary>
internal sealed class Narrowing(FragilityProblem problem)
{
    // Any scale ratio gives a true bound, and a more lopsided one only loses digits.
    private const double MostScaleRatio = 1e3;

    /// <summary>Sorting where that applies, and else a greedy set and the bound that needs no pairs.</summary>
    public void Open(Effort effort, Action<Bracket> report)
    {
        report(new(problem.Full.Overturns ? 0 : 1, null));
        var sorted = Opening.BySorting(problem);
        var known = new Bracket(sorted.LowerBound, sorted.Best?.Removed);
        void Note(Bracket found) => report(known = known.Merge(found));
        Note(known);
        foreach (int[] extreme in ExtremeSets().TakeWhile(_ => !known.IsClosed(problem)))
            Note(new(0, FromExtreme(extreme, effort)));
        if (known.IsClosed(problem) || !problem.Spaces.Any())
            return;
        new LocalSearch(problem.Focus, rows => Note(new(0, rows))).From([], effort);
        if (!known.IsClosed(problem))
            new PairSearch(problem).Try(known, operations: 0, lower => Note(new(lower, null)));
    }

    public BoxState StartBoxes(Bracket start)
    {
        if (start.IsClosed(problem))
            return new(start, ScaleRatio: 0, null);
        if (problem.IsAboutSign || start.Rows is null)
            return new(start, ScaleRatio: 1, null);
        var fit = new KeptFit(problem.Focus);
        fit.Load(start.Rows, withLeverages: false);
        return new(start, Math.Clamp(fit.ScaleRatio, 1 / MostScaleRatio, MostScaleRatio), null);
    }

    public Bracket BoundOf(Outcome<Box, BoxState> outcome)
    {
        var start = outcome.State.Start;
        return start.AtLeast(Math.Min(start.Upper(problem), BoxSearch.Weakest(outcome)?.Bound ?? int.MaxValue));
    }

    /// <summary>Turns the fractional solution in the weakest box into a set.</summary>
    public void RoundBox(BoxSearch search, Outcome<Box, BoxState> outcome, Effort effort, Action<Bracket> report)
    {
        if (BoxSearch.Weakest(outcome) is not { } box)
            return;
        var local = new LocalSearch(problem.Focus, rows => report(new(0, rows)));
        var contest = search.ContestOf(outcome.State);
        foreach (int alternations in (int[])[1, 8])
            local.From(SetTrials.Round(contest, box.Centre, alternations), effort);
    }

    /// <summary>The design's own, after the row that helps most of those whose leverage is all but 1.</summary>
    private IEnumerable<int[]> ExtremeSets()
    {
        double[] complements = problem.Fit.Deletions.Complement;
        static bool IsExtreme(double complement) => complement is > 0 and <= RankLoss.DoubtfulShare;
        if (!Array.Exists(complements, IsExtreme))
            return problem.Fit.Design.ExtremeSets;
        double[] margins = problem.Full.MarginsWithout();
        int[] best = Largest.Of(margins.Length, 1, row => IsExtreme(complements[row]) ? -margins[row] : double.NaN);
        return problem.Fit.Design.ExtremeSets.Prepend(best).Distinct(IndexesComparer.Instance);
    }

    /// <summary>
    /// A set that starts from rows which no update can remove. It is grown and shrunk where refits are cheap.
    /// </summary>
    private int[]? FromExtreme(int[] rows, Effort effort)
    {
        if (GreedyRefits.FewestRefits * problem.Fit.RefitCost <= effort.Growing)
        {
            var claim = new CoefficientClaim(problem.Fit.Model, problem.Settings);
            rows = new GreedyRefits(claim, SliceClock.Unlimited, effort.Shrinking).Find(rows)?.Units ?? rows;
        }

        return problem.Without(rows) is { Overturns: true } refit ? refit.Removed : null;
    }
}
