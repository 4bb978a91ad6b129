using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>The fewest rows or groups that change the choice of a model.</summary>
/// <param name="Chosen">The terms chosen with every row.</param>
/// <param name="Bracket">The bounds and the set.</param>
/// <param name="ChosenWithout">The terms chosen without the set.</param>
internal sealed record ChoiceChange(int[] Chosen, Bracket Bracket, int[]? ChosenWithout)
{
    /// <summary>Whether the model is the best with every row. The bounds are about it either way.</summary>
    public bool IsChoiceProved { get; init; }

    /// <summary>Whether the model without the set is the best there, and not only better than the first.</summary>
    public bool IsNewChoiceProved { get; init; }

    public bool Proved { get; init; }

    /// <summary>Whether a proof was lost to a selection that failed or was abandoned.</summary>
    public bool HasUnfitted { get; init; }
}

/// <summary>
/// Finds the best model and lists those that come next. Each of them, and the rest of the field as one, is a
/// <see cref="OvertakingBound"/>. Greedy searches give a set, the largest features a lower bound, and the sizes between
/// are searched in turn.
/// </summary>
internal sealed class ChoiceSearch : IStagedSearch<ChoiceChange>
{
    private const int SizesSearched = 10;
    private const double MaxRowsBySize = 5e6;
    private const double ListingOperations = 2e9;

    private readonly ChoiceProblem problem;
    private readonly SelectionProblem listing;
    private readonly Step<Subtree, SelectState> best;
    private readonly Step<Subtree, SelectState> list;
    private readonly Step<OvertakingBranch, OvertakingState> opening;
    private readonly List<Step<OvertakingBranch, OvertakingState>> sizes = [];
    private readonly Step<OvertakingBranch, OvertakingState> naming;

    /// <param name="problem">The choice.</param>
    /// <param name="listed">
    /// How many models have a bound of their own, which decides the time and not the answer.
    /// </param>
    public ChoiceSearch(ChoiceProblem problem, int? listed = null)
    {
        this.problem = problem;
        var fit = problem.Fit;
        double perModel = (fit.RowCount * (fit.Rank + 100.0)) + (4 * Math.Pow(fit.Rank, 3));
        listing = problem.Selection.Listing(
            listed ?? (int)Math.Clamp(ListingOperations / perModel, 16, 512),
            bestOnly: true
        );
        var (select, search) = (new SelectSearch(listing), new OvertakingSearch(problem));
        best = SelectPipeline.BestStep("choice-best", problem.Selection);
        list = new("choice-field", "Listing the models that come close", () => select)
        {
            First = (earlier, clock) => select.WithStepwise(earlier.Of(best).State, clock),
        };
        opening = new("choice-opening", "Finding a first set", () => search) { First = Open };
        for (int place = 0; place < SizesSearched; place++)
        {
            var before = sizes.LastOrDefault();
            Bracket Known(IOutcomes earlier) =>
                before is null ? earlier.Of(opening).State.Known : After(before, earlier);
            sizes.Add(
                new($"choice-size-{place + 1}", "Ruling out smaller sets", () => search)
                {
                    Effort = 1.0 / SizesSearched,
                    First = (earlier, _) => earlier.Of(opening).State with { Known = Known(earlier) },
                    Parts = earlier => IsSearched(Known(earlier), earlier) ? Roots(earlier) : [],
                }
            );
        }

        naming = new("choice-without", "Choosing without the set", () => search) { First = Name };
    }

    public Pipeline Steps =>
        new(
            [
                new(best, 0.4),
                new(list, 0.55),
                new(opening, 0.8),
                .. sizes.Select(step => new Turn(step, 0.85)),
                new(naming, 1),
            ],
            problem.Selection.Settings.TimeLimit
        );

    public ChoiceChange Conclude(IOutcomes outcomes)
    {
        var (rivals, known, named) = (
            RivalsOf(outcomes),
            After(sizes[^1], outcomes).Checked(),
            outcomes.Of(naming).State
        );
        bool isNamed = named.Known.Lower > 0,
            isChoiceProved = outcomes.Of(best).IsFinished;
        int[]? without =
            known.Rows is null ? null
            : isNamed ? named.Chosen
            : rivals.BestWithout(known.Rows);
        return new(rivals.Chosen, known, without)
        {
            IsChoiceProved = isChoiceProved,
            IsNewChoiceProved = isNamed,
            Proved = isChoiceProved && known.Lower >= Upper(known),
        };
    }

    private int Upper(Bracket known) => known.Rows?.Length ?? problem.LargestSize + 1;

    private RivalList RivalsOf(IOutcomes outcomes)
    {
        var listed = Incumbents.Overall(listing, outcomes.Of(list).State);
        return new(problem, listed, isWholeField: listed.Length < listing.Settings.Top);
    }

    /// <summary>
    /// Unless the list is finished, nothing is known of the models that it lacks, and no size is ruled out.
    /// </summary>
    private OvertakingState Open(IOutcomes earlier, SliceClock clock)
    {
        var (rivals, known) = (RivalsOf(earlier), new Bracket(1, null));
        _ = problem.Fit.Deletions;
        clock.TryRunWithGrace(() =>
        {
            rivals.FindSets(rows => known = known.With(rows));
            if (earlier.Of(list).IsFinished && (!problem.IsExhaustive || rivals.Bounds is []))
                known = known.AtLeast(rivals.LowerBound(Upper(known)));
        });
        return new(rivals.Chosen, rivals.Cutoff, known);
    }

    private bool IsSearched(Bracket known, IOutcomes earlier) =>
        earlier.Of(list).IsFinished
        && known.Lower < Upper(known)
        && (double)known.Lower * problem.Fit.RowCount <= MaxRowsBySize;

    private OvertakingBranch[] Roots(IOutcomes earlier)
    {
        int[]?[] bounds = RivalsOf(earlier).Bounds;
        var root = new UnitBranch([], 0, problem.Fit.RowCount);
        return [.. Enumerable.Reverse(bounds).Select(terms => new OvertakingBranch(terms, root, 1.0 / bounds.Length))];
    }

    private Bracket After(Step<OvertakingBranch, OvertakingState> size, IOutcomes outcomes)
    {
        var outcome = outcomes.Of(size);
        var known = outcome.State.Known;
        return outcome.IsFinished && IsSearched(known, outcomes) ? known.AtLeast(known.Lower + 1) : known;
    }

    /// <summary>The state of a selection without the set, which stays empty where there is no time for one.</summary>
    private OvertakingState Name(IOutcomes earlier, SliceClock clock)
    {
        var (known, terms) = (After(sizes[^1], earlier), default(int[]));
        if (known.Rows is { } rows)
            clock.TryRunWithGrace(() => terms = problem.ChooseWithout(rows));
        return terms is null ? new([], 0, Bracket.Unknown) : new(terms, 0, known);
    }
}
