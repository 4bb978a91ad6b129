using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>
/// The searches behind the best subsets. Under a time limit the quick search for the best by the criterion goes first.
/// If the main search does not finish, its frontier is bounded for all sizes together, and then each size by itself.
/// </summary>
internal sealed class SelectPipeline : IStagedSearch<BestSubsets>
{
    private const double BestEndsBy = 0.4;
    private const double MainEndsBy = 0.6;
    private const double FrontierEndsBy = 0.92;
    private const double MaxSecondsPerSize = 2;

    // A proof of the best model alone is worth more than its gap.
    private const double BestOnlyEndsBy = 0.85;

    private readonly SelectionProblem problem;
    private readonly Step<Subtree, SelectState>? best;
    private readonly Step<Subtree, SelectState> main;
    private readonly Step<IndexRange, SelectState>? gaps;

    public SelectPipeline(SelectionProblem problem)
    {
        this.problem = problem;
        var (settings, search) = (problem.Settings, new SelectSearch(problem));
        main = new("select", "Searching subsets of terms", () => search)
        {
            Version = settings.ScoreVersion,
            First = (earlier, clock) => Seed(search, earlier, clock),
        };
        if (settings.TimeLimit is not { } limit)
        {
            Steps = Pipeline.Of(main, null);
            return;
        }

        var rounds = new FrontierRounds(search, main);
        double secondsPerSize = Math.Min(
            limit.TotalSeconds * (1 - FrontierEndsBy) / problem.LargestSize,
            MaxSecondsPerSize
        );
        GapSearch BySize() =>
            new(new(problem.Listing(top: 1, bestOnly: false)), settings.Top, TimeSpan.FromSeconds(secondsPerSize));
        gaps = new("select-gaps", "Bounding each size", BySize)
        {
            Effort = Step.Slight,
            Version = 2,
            First = (earlier, _) => rounds.Conclude(earlier),
            Parts = earlier => earlier.Of(main).IsFinished ? [] : [new(0, problem.LargestSize)],
        };
        best = settings.BestOnly ? null : BestStep("select-best", problem);
        Turn[] searches = best is null ? [new(main, BestOnlyEndsBy)] : [new(best, BestEndsBy), new(main, MainEndsBy)];
        Steps = new(
            [.. searches, .. rounds.Steps.Select(round => new Turn(round, FrontierEndsBy)), new(gaps, 1)],
            limit
        );
    }

    public Pipeline Steps { get; }

    /// <summary>The search for the one best model by the criterion.</summary>
    public static Step<Subtree, SelectState> BestStep(string name, SelectionProblem problem, int version = 1)
    {
        var search = new SelectSearch(problem.Listing(top: 1, bestOnly: true));
        return new(name, "Finding the best model", () => search)
        {
            Version = Math.Max(version, problem.Settings.ScoreVersion),
            First = (_, clock) => search.WithStepwise(search.Empty, clock),
        };
    }

    /// <summary>The state of a search that ran to its end: it missed no model under its ceilings.</summary>
    public static SelectState Finished(SelectionProblem problem, SelectState state)
    {
        double[] unbounded = [.. Enumerable.Repeat(double.PositiveInfinity, problem.LargestSize + 1)];
        return state with { Floors = state.Ceilings.Length > 0 ? state.Ceilings : unbounded };
    }

    public BestSubsets Conclude(IOutcomes outcomes)
    {
        var searched = outcomes.Of(main);
        bool proved = searched.IsFinished && problem.Settings.Tolerance == 0;
        return new BestSubsets(
            problem,
            searched.IsFinished ? Finished(problem, searched.State) : outcomes.Of(gaps!).State
        )
        {
            IsFinished = searched.IsFinished,
            Proved = proved,
            BestProved = proved || (best is not null && outcomes.Of(best).IsFinished),
        };
    }

    private SelectState Seed(SelectSearch search, IOutcomes earlier, SliceClock clock) =>
        problem.Settings switch
        {
            { BestOnly: true, Tolerance: 0 } => search.WithStepwise(search.Empty, clock),
            { TimeLimit: null, Tolerance: 0 } => search.Empty,
            _ => search.Seed(Winner(earlier), clock),
        };

    /// <summary>The first step's best model, without the others that it happened to meet.</summary>
    private SelectState Winner(IOutcomes earlier)
    {
        var state = best is null ? SelectState.Empty : earlier.Of(best).State;
        int[]? winner = Incumbents.Overall(problem, state).FirstOrDefault()?.Indexes;
        Ranked[] Only(Ranked[] models) => Array.FindAll(models, model => model.Indexes == winner);
        return state with { BySize = Array.ConvertAll(state.BySize, Only) };
    }
}
