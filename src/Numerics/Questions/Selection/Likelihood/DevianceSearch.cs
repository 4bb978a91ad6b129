using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>What a search by deviance has found.</summary>
/// <param name="Lists">The best of each size.</param>
/// <param name="Unfitted">See <see cref="Incumbents.Unfitted"/>.</param>
internal sealed record ListedModels(SelectState Lists, Ranked[] Unfitted)
{
    /// <summary>What some incumbents did not know at their start.</summary>
    public static ListedModels FoundBy(Incumbents incumbents) => new(incumbents.Found(), [.. incumbents.Unfitted]);
}

/// <summary>The best models of each size by deviance, or the best by the criterion alone.</summary>
internal sealed class DevianceSearch(LikelihoodChoice choice) : ISearch<OpenSubtree, ListedModels>
{
    private const int MaxFrontier = 200_000;

    public ListedModels Empty => new(SelectState.Empty, []);

    /// <summary>This search as a step, from its own seeds.</summary>
    public Step<OpenSubtree, ListedModels> Step(string name, string title) =>
        new(name, title, () => this)
        {
            Version = choice.Settings.ScoreVersion,
            First = (_, clock) => Seed(Empty, clock),
        };

    public IReadOnlyList<OpenSubtree> Split(ListedModels start) => [DevianceWalk.Root(choice)];

    public double Weigh(OpenSubtree part) => part.Models.Share;

    public Slice<OpenSubtree, ListedModels> Run(OpenSubtree part, ListedModels known, SliceClock clock)
    {
        var lists = new Incumbents(choice, known.Lists);
        var (remaining, fits) = new DevianceWalk(choice, clock).Run(part, new CutoffsBySize(lists));
        return new(ListedModels.FoundBy(lists), remaining, fits);
    }

    public ListedModels Merge(ListedModels left, ListedModels right) =>
        new(
            SelectState.Merge(left.Lists, right.Lists, choice.Settings.Top),
            Ranked.Best([.. left.Unfitted, .. right.Unfitted], 1)
        );

    /// <summary>Adds the models of a backward elimination, and at least one model however short the time.</summary>
    public ListedModels Seed(ListedModels known, SliceClock clock)
    {
        var lists = new Incumbents(choice, known.Lists);
        var path = Eliminate(clock).Where(model => model.Range.Fixed.Length <= choice.MaxTerms);
        foreach (
            var (range, bound) in path.OrderBy(model =>
                choice.Penalties.Scaled(model.Bound.Floor) + choice.Penalties.Least(model.Range)
            )
        )
        {
            if (bound.Floor <= new CutoffsBySize(lists).Cutoff(range) && !clock.IsOver)
                lists.Offer(range.Fixed);
        }

        var root = choice.Space.Root;
        int[][] smallest = [root.Fixed, .. root.Free.Select(term => choice.Space.Holding([term], []).Fixed)];
        foreach (int[] terms in smallest.Where(terms => terms.Length <= choice.MaxTerms).TakeWhile(_ => lists.IsEmpty))
            lists.Offer(terms);

        // The search itself decides which unfitted models matter.
        return Merge(known, ListedModels.FoundBy(lists) with { Unfitted = [] });
    }

    /// <summary>
    /// Goes on with an unfinished search until the clock is over, always from the subtree with the widest gap, and
    /// puts floors under what is then left.
    /// </summary>
    public ListedModels Floor(Outcome<OpenSubtree, ListedModels> outcome, SliceClock clock)
    {
        var lists = new Incumbents(choice, outcome.State.Lists);
        var judge = new CutoffsBySize(lists);
        ModelRange RangeOf(OpenSubtree part) => choice.Range(part.Models.Fixed, part.Models.Free);
        (OpenSubtree, double) Queued(OpenSubtree part) => (part, part.Floor / judge.Cutoff(RangeOf(part)));
        PriorityQueue<OpenSubtree, double> frontier = new(outcome.Remaining.Select(Queued));
        while (frontier.Count is > 0 and < MaxFrontier && !clock.IsOver)
        {
            var walk = new DevianceWalk(choice, SliceClock.AfterReadings(0));
            frontier.EnqueueRange(walk.Run(frontier.Dequeue(), judge).Remaining.Select(Queued));
        }

        double[] ceilings = outcome.State.Lists.Ceilings;
        double[] floors =
        [
            .. Enumerable
                .Range(0, choice.LargestSize + 1)
                .Select(j => j < ceilings.Length ? ceilings[j] : double.MaxValue),
        ];
        foreach (var (part, _) in frontier.UnorderedItems)
        {
            var range = RangeOf(part);
            for (int columns = range.LeastColumns; columns <= range.MostColumns; columns++)
                floors[columns] = Math.Min(floors[columns], part.Floor);
        }

        var state = Merge(outcome.State, ListedModels.FoundBy(lists));
        return state with { Lists = state.Lists with { Floors = floors } };
    }

    private IEnumerable<(ModelRange Range, Bounded Bound)> Eliminate(SliceClock clock)
    {
        var walk = new DevianceWalk(choice, clock);
        var (kept, free, _) = choice.Space.Root;
        var (bound, dropped) = (new Bounded(0, null), Array.Empty<int>());
        while (!clock.IsOver)
        {
            var range = choice.Range([.. kept.Concat(free).Order()], []);
            bound = walk.Bound(range, bound, dropped, double.PositiveInfinity);
            yield return (range, bound);
            if (free.Length == 0)
                yield break;
            var loose = free.Where(term => !choice.TermsAbove[term].Intersect(free).Any());
            dropped = [loose.MinBy(term => walk.Strength(term, bound.Fit) / Math.Max(choice.WidthOf(term), 1))];
            free = [.. free.Except(dropped)];
        }
    }
}
