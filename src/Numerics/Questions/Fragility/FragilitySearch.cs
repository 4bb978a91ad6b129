using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;
using Known = System.Func<
    Influence.Numerics.Searching.IOutcomes,
    Influence.Numerics.Searching.SliceClock,
    Influence.Numerics.Fragility.Bracket
>;

namespace Influence.Numerics.Fragility;

/// <summary>
/// The fewest rows that overturn a classical conclusion of least squares. Each step narrows the <see cref="Bracket"/>
/// that the one before left, and has nothing to do once that is closed: an opening, trials for a smaller set, a lower
/// bound from boxes or from pairs, and a search of each size that remains.
/// </summary>
internal sealed class FragilitySearch : IStagedSearch<Fewest>
{
    // Up to so many rows times squared columns, the work between steps is brief and no clock cuts it short.
    private const double BriefFit = 5e6;

    private readonly FragilityProblem problem;
    private readonly FragilityEffort effort;
    private readonly Narrowing narrowing;
    private readonly Known last;
    private readonly List<Turn> turns = [];

    public FragilitySearch(FragilityProblem problem, Budget? budget = null)
    {
        (this.problem, narrowing) = (problem, new(problem));
        effort = budget is null ? FragilityEffort.Full(problem.Fit) : FragilityEffort.Within(budget, problem.Fit);
        var start = Bracket.Unknown.With(budget?.Hint?.Length <= problem.LargestSize ? budget.Hint : null);
        var opening = Add("opening", "Finding a first set", 0.9, new SetTrials(problem, 0, 0), (_, clock) =>
            Twice(InTime(start, clock, report => narrowing.Open(effort.Greedy, report)))
        );
        Known known = (earlier, _) => earlier.Of(opening).State.Best;
        bool hasBoxes = BoxSearch.Suits(problem) && effort.BoxReadings > 0;
        if (budget is not null)
        {
            // Boxes close most brackets, for less than trials cost.
            known = hasBoxes ? AddBoxes("boxes", 1, known) : known;
            known = AddPairs(effort.Trials > 0 ? AddTrials(known) : known);
        }
        else if (hasBoxes)
        {
            // The second round is for significance, whose bound is tightest near the set that the first round finds.
            known = AddBoxes("boxes", 0.7, AddTrials(known));
            known = problem.IsAboutSign ? known : AddBoxes("boxes-2", 0.85, known);
        }
        else
        {
            known = AddPairs(AddTrials(known));
        }

        last = effort.SizeReadings > 0 ? AddSizes(Confirmed(known)) : Confirmed(known);
    }

    public Pipeline Steps => new(turns, problem.Settings.TimeLimit);

    public Fewest Conclude(IOutcomes outcomes)
    {
        var bracket = last(outcomes, SliceClock.Unlimited).Checked();
        return new(bracket, bracket.IsClosed(problem), turns.All(turn => turn.Step.Accept(new Finished(outcomes))));
    }

    private static TrialState Twice(Bracket bracket) => new(bracket, bracket);

    private Step<TPart, TState> Add<TPart, TState>(
        string name,
        string title,
        double endsBy,
        ISearch<TPart, TState> search,
        Func<IOutcomes, SliceClock, TState> first,
        long readings = long.MaxValue
    )
    {
        var step = new Step<TPart, TState>($"fragility-{name}", title, () => search) { First = first, Version = 2 };
        turns.Add(new(step, endsBy) { Readings = readings });
        return step;
    }

    private Known AddTrials(Known known)
    {
        var search = new SetTrials(problem, effort.Trials, effort.TrialOperations);
        var step = Add("trials", "Looking for smaller sets", 0.35, search, (earlier, clock) =>
            Twice(known(earlier, clock))
        );
        return (earlier, _) => earlier.Of(step).State.Best;
    }

    private Known AddBoxes(string name, double endsBy, Known known)
    {
        var search = new BoxSearch(problem);
        BoxState First(IOutcomes earlier, SliceClock clock) => narrowing.StartBoxes(known(earlier, clock));
        var step = Add(name, "Bounding over the other coefficients", endsBy, search, First, effort.BoxReadings);
        return (earlier, clock) =>
        {
            var outcome = earlier.Of(step);
            return InTime(narrowing.BoundOf(outcome), clock, report =>
                narrowing.RoundBox(search, outcome, effort.Greedy, report)
            );
        };
    }

    private Known AddPairs(Known known)
    {
        var search = new PairSearch(problem);
        PairState First(IOutcomes earlier, SliceClock clock)
        {
            var (start, plan) = (known(earlier, clock), default(PairPlan));
            if (!start.IsClosed(problem))
                start = InTime(start, clock, report =>
                    plan = search.Try(start, effort.FirstPairOperations, lower => report(new(lower, null)))
                );
            return new(start, start.IsClosed(problem) || !effort.TakesEveryPair ? null : plan, []);
        }

        var step = Add("pairs", "Bounding by pairs of rows", 0.85, search, First);
        return (earlier, clock) =>
        {
            var state = earlier.Of(step).State;
            return InTime(state.Start, clock, report => search.Conclude(state, lower => report(new(lower, null))));
        };
    }

    private Known AddSizes(Known known)
    {
        var search = new SizeSearch(problem);
        SizeState First(IOutcomes earlier, SliceClock clock) => SizeState.Of(known(earlier, clock));
        var step = Add("sizes", "Ruling out smaller sets", 1, search, First, effort.SizeReadings);
        return (earlier, _) => search.Conclude(earlier.Of(step));
    }

    /// <summary>What some work reports before it ends, or before the clock has been over for a moment.</summary>
    private Bracket InTime(Bracket start, SliceClock clock, Action<Action<Bracket>> work)
    {
        bool isBrief = (double)problem.Fit.RowCount * problem.Fit.Rank * problem.Fit.Rank <= BriefFit;
        var known = start;
        (isBrief ? SliceClock.Unlimited : clock).TryRunWithGrace(() => work(found => known = known.Merge(found)));
        return known;
    }

    private Known Confirmed(Known known) =>
        (earlier, clock) =>
            known(earlier, clock) is var bracket && (bracket.Rows is null || Overturns(bracket.Rows))
                ? bracket
                : bracket with
                {
                    Rows = null,
                };

    /// <summary>
    /// Where a refit is too costly, the normal equations of the orthonormal basis confirm a set for a pth of that,
    /// unless they are nearly singular.
    /// </summary>
    private bool Overturns(int[] rows)
    {
        var kept = !effort.AffordsRefits && rows.Length > 0 && problem.Spaces.Any() ? new KeptFit(problem.Focus) : null;
        return kept?.Load(rows, withLeverages: false) is true
            ? kept.Overturns
            : problem.Refit(rows) is { Overturns: true };
    }

    private sealed class Finished(IOutcomes outcomes) : IStepVisitor<bool>
    {
        public bool Visit<TPart, TState>(Step<TPart, TState> step) => outcomes.Of(step).IsFinished;
    }
}
