using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>
/// The best models with one number of columns, ranked by deviance, and a floor under all of that size.
/// </summary>
internal sealed record DevianceSize(int Columns, Ranked[] Models, double LowerBound);

/// <summary>The best subsets of a binomial or Poisson model.</summary>
/// <param name="Best">The terms of the best by the criterion.</param>
/// <param name="BySize">By rising size.</param>
/// <param name="Unfitted">The terms of a model that might belong, but whose fit did not converge.</param>
/// <param name="IsFinished">Whether the search ended before its time did.</param>
/// <param name="Proved">Whether every list is proved.</param>
/// <param name="BestProved">Whether the best model is.</param>
internal sealed record BestByDeviance(
    int[] Best,
    DevianceSize[] BySize,
    int[]? Unfitted,
    bool IsFinished,
    bool Proved,
    bool BestProved
);

/// <summary>
/// The searches behind the best subsets by deviance. Under a time limit the quick search for the one best model goes
/// first, and the last of the time narrows the gaps.
/// </summary>
internal sealed class GlmSelection
{
    private const double BestEndsBy = 0.4;
    private const double MainEndsBy = 0.8;

    private readonly SelectSettings settings;
    private readonly DevianceSearch search;
    private readonly Step<OpenSubtree, ListedModels>? best;
    private readonly Step<OpenSubtree, ListedModels> main;
    private readonly Step<OpenSubtree, ListedModels>? gaps;

    public GlmSelection(GlmSpace space)
    {
        settings = space.Settings;
        search = new(space, settings.Top, settings.BestOnly);
        main = new("deviance", "Searching subsets of terms", () => search)
        {
            Version = settings.ScoreVersion,
            First = Seed,
        };
        if (settings.TimeLimit is null)
        {
            Steps = Pipeline.Of(main, null);
            return;
        }

        gaps = new("deviance-gaps", "Bounding each size", () => search)
        {
            Effort = Step.Slight,
            First = (earlier, clock) => search.Floor(earlier.Of(main), clock),
            Parts = _ => [],
        };
        if (!settings.BestOnly)
            best = new DevianceSearch(space, top: 1, isBestOnly: true).Step("deviance-best", "Finding the best model");
        Turn[] first = best is null ? [] : [new(best, BestEndsBy)];
        Steps = new([.. first, new(main, MainEndsBy), new(gaps, 1)], settings.TimeLimit);
    }

    public Pipeline Steps { get; }

    public Penalties Penalties => search.Penalties;

    public static BadInputException NoModel() =>
        new("No model has a column, meets the limits and can be fitted. Raise --max-terms, or add the intercept.");

    public BestByDeviance Conclude(IOutcomes outcomes)
    {
        var searched = outcomes.Of(main);
        var (lists, unfitted) = gaps is null
            ? search.Floor(searched, SliceClock.AfterReadings(0))
            : outcomes.Of(gaps).State;
        if (search.Overall(lists) is not [var first, ..] overall)
            throw NoModel();
        var listed = overall.Select(model => model.Indexes).ToHashSet(IndexesComparer.Instance);
        DevianceSize? Size(Ranked[] found, int columns)
        {
            Ranked[] models = Array.FindAll(found, model => !settings.BestOnly || listed.Contains(model.Indexes));
            double floor = unfitted.Length > 0 ? 0 : lists.Floors[columns];
            return models is [var least, ..] ? new(columns, models, Math.Min(least.Value, floor)) : null;
        }

        bool isFinished = searched.IsFinished || Array.TrueForAll(lists.Floors, floor => floor == double.MaxValue);
        bool proved = isFinished && settings.Tolerance == 0 && unfitted.Length == 0;
        bool bestProved = proved || (best is not null && outcomes.Of(best) is { IsFinished: true, State.Unfitted: [] });
        DevianceSize[] bySize = [.. lists.BySize.Select(Size).OfType<DevianceSize>()];
        return new(first.Indexes, bySize, unfitted.FirstOrDefault()?.Indexes, isFinished, proved, bestProved);
    }

    /// <summary>
    /// A tolerance is measured from the seeds and not from the best so far, so that what it finds does not depend on
    /// the order of the search. For the same reason only the winner of the first step is taken over.
    /// </summary>
    private ListedModels Seed(IOutcomes earlier, SliceClock clock)
    {
        var lists = new ModelLists(search, SelectState.Empty);
        if (best is not null && search.Overall(earlier.Of(best).State.Lists) is [var winner, ..])
            lists.Offer(winner.Indexes);
        var seeds = search.Seed(lists.Found(), clock);
        if (settings.Tolerance == 0)
            return seeds;
        double[] cutoffs = new ModelLists(search, seeds.Lists).Cutoffs;
        double[] ceilings = Array.ConvertAll(cutoffs, cutoff => cutoff / (1 + settings.Tolerance));
        return seeds with { Lists = seeds.Lists with { Ceilings = ceilings } };
    }
}
