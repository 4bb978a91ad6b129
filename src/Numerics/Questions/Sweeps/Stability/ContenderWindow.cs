using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>The models that come close to the chosen one with all rows.</summary>
/// <param name="Chosen">The best model.</param>
/// <param name="BySize">The contenders of each size, by rising sum of squares.</param>
/// <param name="Covered">By size, the sum of squares up to which no model is missing from them.</param>
internal sealed record Contenders(int[] Chosen, Ranked[][] BySize, double[] Covered);

/// <summary>
/// Lists the contenders in one search. A deletion of modest leverage can only favour a model within a narrow window of
/// the best, so this list settles most deletions at once. How wide it is decides the time and never the answer.
/// </summary>
internal sealed class ContenderWindow
{
    private const int SampledBlocks = 32;

    // About so many sizes, those near the chosen one, have more models in the window than are listed.
    private const int CrowdedSizes = 12;
    private const double MaxOperations = 1e9;
    private const double MaxTableEntries = 2.5e7;

    // Widening the window by this much of the criterion multiplies the search's time by about e.
    private const double UnitsPerFold = 3.5;

    private readonly SweepProblem problem;
    private readonly SetBlocks sets;
    private readonly SelectionProblem listing;

    public ContenderWindow(SweepProblem problem, SetBlocks sets, Step<Subtree, SelectState> choice)
    {
        (this.problem, this.sets, Choice) = (problem, sets, choice);
        listing = problem.Selection.Listing(ContendersPerSize(), bestOnly: false);
        Step = new("sweep-window", "Listing the models that come close", () => new SelectSearch(listing))
        {
            Effort = Searching.Step.Slight,
            First = (earlier, _) =>
                SelectState.Empty with
                {
                    Ceilings = Runs(earlier) ? Ceilings(Chosen(earlier)) : [],
                },
            Parts = earlier => Runs(earlier) ? [listing.Space.Root] : [],
        };
    }

    public Step<Subtree, SelectState> Choice { get; }

    public Step<Subtree, SelectState> Step { get; }

    /// <summary>The best model that the choice found, with its score.</summary>
    public Ranked Chosen(IOutcomes outcomes) => Incumbents.Overall(listing, outcomes.Of(Choice).State)[0];

    public Contenders Conclude(IOutcomes outcomes)
    {
        var (state, remaining) = outcomes.Of(Step);
        double Covered(int columns)
        {
            if (remaining.Count > 0 || state.Ceilings.Length == 0)
                return 0;
            var listed = state.OfSize(columns);
            double last = listed.Length < listing.Settings.Top ? double.PositiveInfinity : listed[^1].Value;
            return Math.Min(state.Ceilings[columns], last * (1 - Ties.Width));
        }

        var sizes = Enumerable.Range(0, problem.Fit.Rank + 1);
        return new(Chosen(outcomes).Indexes, [.. sizes.Select(state.OfSize)], [.. sizes.Select(Covered)]);
    }

    private bool Runs(IOutcomes earlier) => earlier.Of(Choice).IsFinished && !problem.Settings.Exhaustive;

    /// <summary>Each contender costs a factorisation, and for pairs or triples a table of all rows.</summary>
    private int ContendersPerSize()
    {
        var fit = problem.Fit;
        double byMemory = problem.Settings.DeleteSize > 1 ? MaxTableEntries / fit.RowCount / fit.Rank : double.MaxValue;
        double most = Math.Min(Math.Min(MaxOperations / Math.Pow(fit.Rank, 3), byMemory), (8.0 * sets.Count) + 64);
        return problem.Settings.MaxContenders ?? (int)Math.Clamp(most / CrowdedSizes, 4, 256);
    }

    private double[] Ceilings(Ranked chosen)
    {
        var model = new ReducedSets(problem, new SelectedFit(listing.Space, chosen.Indexes), tabled: false);
        int size = model.Model.Columns;
        double Width(Contest contest) =>
            problem.Fit.RowCount * ((listing.Score(contest.WholeLimit(size), size) / chosen.Value) - 1);
        Contest[] sample =
        [
            .. sets.Sample(SampledBlocks).Select(set => new Contest(problem, set, model)).OrderBy(Width),
        ];

        // Costs are in searches for one best model, of which each deletion outside the window needs its own.
        double Cost(int covered) =>
            (covered == 0 ? 0 : Math.Exp(Width(sample[covered - 1]) / UnitsPerFold))
            + ((double)(sample.Length - covered) / Math.Max(sample.Length, 1) * sets.Count);
        var inside = sample[..Enumerable.Range(0, sample.Length + 1).MinBy(Cost)];

        // It is at least wide enough for the chosen model with any one more column, which settles most terms' firmness.
        double least = Math.Max(
            listing.Score(problem.Fit.Rss + model.Model.Extra, Math.Min(size + 1, problem.Fit.Rank)),
            chosen.Value
        );
        double Ceiling(int columns) =>
            inside
                .Select(contest => contest.WholeLimit(columns))
                .Append(listing.Bar(least * (1 + problem.Margin), columns))
                .Max();
        return [.. Enumerable.Range(0, problem.Fit.Rank + 1).Select(Ceiling)];
    }
}
