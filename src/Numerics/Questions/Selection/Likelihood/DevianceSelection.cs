using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>
/// The searches behind the best subsets by deviance. Under a time limit the quick search for the one best model goes
/// first, and the last of the time narrows the gaps.
/// </summary>
internal sealed class DevianceSelection : IStagedSearch<BestSubsets>
{
    private const double BestEndsBy = 0.4;
    private const double MainEndsBy = 0.8;

    private readonly LikelihoodChoice choice;
    private readonly SelectSettings settings;
    private readonly DevianceSearch search;
    private readonly Step<OpenSubtree, ListedModels>? best;
    private readonly Step<OpenSubtree, ListedModels> main;
    private readonly Step<OpenSubtree, ListedModels>? gaps;

    public DevianceSelection(LikelihoodChoice choice)
    {
        (this.choice, settings) = (choice, choice.Settings);
        search = new(choice);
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
            best = new DevianceSearch(choice.Listing(top: 1, bestOnly: true)).Step(
                "deviance-best",
                "Finding the best model"
            );
        Turn[] first = best is null ? [] : [new(best, BestEndsBy)];
        Steps = new([.. first, new(main, MainEndsBy), new(gaps, 1)], settings.TimeLimit);
    }

    public Pipeline Steps { get; }

    public BestSubsets Conclude(IOutcomes outcomes)
    {
        var searched = outcomes.Of(main);
        var (lists, unfitted) = gaps is null
            ? search.Floor(searched, SliceClock.AfterReadings(0))
            : outcomes.Of(gaps).State;

        bool isFinished = searched.IsFinished || Array.TrueForAll(lists.Floors, floor => floor == double.MaxValue);
        bool proved = isFinished && settings.Tolerance == 0 && unfitted.Length == 0;
        bool bestProved = proved || (best is not null && outcomes.Of(best) is { IsFinished: true, State.Unfitted: [] });
        return new(choice, unfitted.Length > 0 ? lists with { Floors = [] } : lists)
        {
            IsFinished = isFinished,
            Proved = proved,
            BestProved = bestProved,
            Unfitted = unfitted.FirstOrDefault()?.Indexes,
        };
    }

    /// <summary>
    /// A tolerance is measured from the seeds and not from the best so far, so that what it finds does not depend on
    /// the order of the search. For the same reason only the winner of the first step is taken over.
    /// </summary>
    private ListedModels Seed(IOutcomes earlier, SliceClock clock)
    {
        var lists = new Incumbents(choice, SelectState.Empty);
        if (best is not null && Incumbents.Overall(choice, earlier.Of(best).State.Lists) is [var winner, ..])
            lists.Offer(winner.Indexes);
        var seeds = search.Seed(ListedModels.FoundBy(lists), clock);
        if (settings.Tolerance == 0)
            return seeds;
        double[] cutoffs = new Incumbents(choice, seeds.Lists).Cutoffs[..^1];
        double[] ceilings = Array.ConvertAll(cutoffs, cutoff => cutoff / (1 + settings.Tolerance));
        return seeds with { Lists = seeds.Lists with { Ceilings = ceilings } };
    }
}
