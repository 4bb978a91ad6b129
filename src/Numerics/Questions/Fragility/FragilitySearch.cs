using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Fragility;

/// <summary>
/// The fewest rows that overturn a classical conclusion. Each step narrows the <see cref="Bracket"/> that the one
/// before left, and has nothing to do once that is closed: an opening, trials for a smaller set, a lower bound from
/// boxes or from pairs, and a search of each size that remains.
/// </summary>
internal sealed class FragilitySearch : IFewestSearch
{
    private const int MaxTrials = 48;

    // Operations. Growing a row at a time is what keeps the set no larger than a plain greedy search's.
    private const double TrialOperations = 4e8;
    private const double FirstPairOperations = 3e8;
    private static readonly Effort FirstEffort = new(Growing: 6e9, Shrinking: 5e8);

    // Up to so many rows times squared columns, the work between steps is brief and no clock cuts it short.
    private const double BriefFit = 5e6;

    private readonly FragilityProblem problem;
    private readonly Narrowing narrowing;
    private readonly SizeSearch sizeSearch;
    private readonly Step<SetBranch, SizeState> sizes;
    private readonly List<Turn> turns = [];

    public FragilitySearch(FragilityProblem problem)
    {
        (this.problem, narrowing, sizeSearch) = (problem, new(problem), new(problem));
        var opening = Add("opening", "Finding a first set", 0.9, new SetTrials(problem, 0, 0), (_, clock) =>
            Twice(InTime(Bracket.Unknown, clock, report => narrowing.Open(FirstEffort, report)))
        );
        var trials = Add(
            "trials",
            "Looking for smaller sets",
            0.35,
            new SetTrials(problem, Math.Min(MaxTrials, problem.Fit.RowCount / 4), TrialOperations),
            (earlier, _) => earlier.Of(opening).State
        );
        Func<IOutcomes, SliceClock, Bracket> known = (earlier, _) => earlier.Of(trials).State.Best;

        // The second round is for significance, whose bound is tightest near the set that the first round finds.
        known = BoxSearch.Suits(problem) ? AddBoxes("boxes-2", 0.85, AddBoxes("boxes", 0.7, known)) : AddPairs(known);
        sizes = Add("sizes", "Ruling out smaller sets", 1, sizeSearch, (earlier, clock) =>
            SizeState.Of(Confirmed(known(earlier, clock)))
        );
    }

    public Pipeline Steps => new(turns, problem.Settings.TimeLimit);

    public FewestRows Conclude(IOutcomes outcomes)
    {
        var (lower, rows) = sizeSearch.Conclude(outcomes.Of(sizes)).Checked();
        var best = rows is null ? null : problem.Refit(rows);
        bool isFinished = turns.All(turn => turn.Step.Accept(new Finished(outcomes)));
        return FewestRows.Of(problem, lower, best) with { IsFinished = isFinished };
    }

    private static TrialState Twice(Bracket bracket) => new(bracket, bracket);

    private Step<TPart, TState> Add<TPart, TState>(
        string name,
        string title,
        double endsBy,
        ISearch<TPart, TState> search,
        Func<IOutcomes, SliceClock, TState> first
    )
    {
        var step = new Step<TPart, TState>($"fragility-{name}", title, () => search) { First = first, Version = 2 };
        turns.Add(new(step, endsBy));
        return step;
    }

    private Func<IOutcomes, SliceClock, Bracket> AddBoxes(
        string name,
        double endsBy,
        Func<IOutcomes, SliceClock, Bracket> known
    )
    {
        var search = new BoxSearch(problem);
        bool isRepeat = problem.IsAboutSign && turns[^1].Step is Step<Box, BoxState>;
        if (isRepeat)
            return known;
        var step = Add(name, "Bounding over the other coefficients", endsBy, search, (earlier, clock) =>
            narrowing.StartBoxes(known(earlier, clock))
        );
        return (earlier, clock) =>
        {
            var outcome = earlier.Of(step);
            return InTime(narrowing.BoundOf(outcome), clock, report =>
                narrowing.RoundBox(search, outcome, FirstEffort, report)
            );
        };
    }

    private Func<IOutcomes, SliceClock, Bracket> AddPairs(Func<IOutcomes, SliceClock, Bracket> known)
    {
        var search = new PairSearch(problem);
        PairState First(IOutcomes earlier, SliceClock clock)
        {
            var (start, plan) = (known(earlier, clock), default(PairPlan));
            if (!start.IsClosed(problem))
                start = InTime(start, clock, report =>
                    plan = search.Try(start, FirstPairOperations, lower => report(new(lower, null)))
                );
            return new(start, start.IsClosed(problem) ? null : plan, []);
        }

        var step = Add("pairs", "Bounding by pairs of rows", 0.85, search, First);
        return (earlier, clock) =>
        {
            var state = earlier.Of(step).State;
            return InTime(state.Start, clock, report => search.Conclude(state, lower => report(new(lower, null))));
        };
    }

    /// <summary>What some work reports before it ends, or before the clock has been over for a moment.</summary>
    private Bracket InTime(Bracket start, SliceClock clock, Action<Action<Bracket>> work)
    {
        bool isBrief = (double)problem.Fit.RowCount * problem.Fit.Rank * problem.Fit.Rank <= BriefFit;
        var known = start;
        (isBrief ? SliceClock.Unlimited : clock).TryRunWithGrace(() => work(found => known = known.Merge(found)));
        return known;
    }

    private Bracket Confirmed(Bracket bracket) =>
        bracket.Rows is null || problem.Refit(bracket.Rows) is { Overturns: true }
            ? bracket
            : bracket with
            {
                Rows = null,
            };

    private sealed class Finished(IOutcomes outcomes) : IStepVisitor<bool>
    {
        public bool Visit<TPart, TState>(Step<TPart, TState> step) => outcomes.Of(step).IsFinished;
    }
}
