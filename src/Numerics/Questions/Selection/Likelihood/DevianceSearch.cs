using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>The best models of each size by deviance, or the best by the criterion alone.</summary>
internal sealed class DevianceSearch(GlmSpace space, int top, bool isBestOnly) : ISearch<OpenSubtree, ListedModels>
{
    private const int MaxFrontier = 200_000;

    public GlmSpace Space => space;

    public int Top => top;

    public bool IsBestOnly => isBestOnly;

    public Penalties Penalties { get; } = new(space);

    public ListedModels Empty => new(SelectState.Empty, []);

    /// <summary>This search as a step, from its own seeds.</summary>
    public Step<OpenSubtree, ListedModels> Step(string name, string title) =>
        new(name, title, () => this)
        {
            Version = space.Settings.ScoreVersion,
            First = (_, clock) => Seed(Empty, clock),
        };

    public IReadOnlyList<OpenSubtree> Split(ListedModels start) => [DevianceWalk.Root(space)];

    public double Weigh(OpenSubtree part) => part.Models.Share;

    public Slice<OpenSubtree, ListedModels> Run(OpenSubtree part, ListedModels known, SliceClock clock)
    {
        var lists = new ModelLists(this, known.Lists);
        var (remaining, fits) = new DevianceWalk(space, clock).Run(part, lists);
        return new(lists.Found(), remaining, fits);
    }

    public ListedModels Merge(ListedModels left, ListedModels right) =>
        new(SelectState.Merge(left.Lists, right.Lists, top), Ranked.Best([.. left.Unfitted, .. right.Unfitted], 1));

    /// <summary>The best models of any size, ranked by score.</summary>
    public Ranked[] Overall(SelectState state)
    {
        IEnumerable<Ranked> Scored(Ranked[] models, int columns) =>
            models.Select(model => model with { Value = model.Value + Penalties[columns] });
        return Ranked.Best(state.BySize.SelectMany(Scored), top);
    }

    /// <summary>Adds the models of a backward elimination, and at least one model however short the time.</summary>
    public ListedModels Seed(ListedModels known, SliceClock clock)
    {
        var lists = new ModelLists(this, known.Lists);
        var path = Eliminate(clock).Where(model => model.Range.Fixed.Length <= space.MaxTerms);
        foreach (var (range, bound) in path.OrderBy(model => model.Bound.Floor + Penalties.Least(model.Range)))
        {
            if (bound.Floor <= lists.Cutoff(range) && !clock.IsOver)
                lists.Offer(range.Fixed);
        }

        var root = space.Layout.Root;
        int[][] smallest = [root.Fixed, .. root.Free.Select(term => space.Layout.Holding([term], []).Fixed)];
        foreach (int[] terms in smallest.Where(terms => terms.Length <= space.MaxTerms).TakeWhile(_ => lists.IsEmpty))
            lists.Offer(terms);

        // The search itself decides which unfitted models matter.
        return Merge(known, lists.Found() with { Unfitted = [] });
    }

    /// <summary>
    /// Goes on with an unfinished search until the clock is over, always from the subtree with the widest gap, and
    /// puts floors under what is then left.
    /// </summary>
    public ListedModels Floor(Outcome<OpenSubtree, ListedModels> outcome, SliceClock clock)
    {
        var lists = new ModelLists(this, outcome.State.Lists);
        ModelRange RangeOf(OpenSubtree part) => space.Range(part.Models.Fixed, part.Models.Free);
        (OpenSubtree, double) Queued(OpenSubtree part) => (part, part.Floor / lists.Cutoff(RangeOf(part)));
        PriorityQueue<OpenSubtree, double> frontier = new(outcome.Remaining.Select(Queued));
        while (frontier.Count is > 0 and < MaxFrontier && !clock.IsOver)
        {
            var walk = new DevianceWalk(space, SliceClock.AfterReadings(0));
            frontier.EnqueueRange(walk.Run(frontier.Dequeue(), lists).Remaining.Select(Queued));
        }

        double[] ceilings = outcome.State.Lists.Ceilings;
        double[] floors = [.. lists.Cutoffs.Select((_, j) => j < ceilings.Length ? ceilings[j] : double.MaxValue)];
        foreach (var (part, _) in frontier.UnorderedItems)
        {
            var range = RangeOf(part);
            for (int columns = range.LeastColumns; columns <= range.MostColumns; columns++)
                floors[columns] = Math.Min(floors[columns], part.Floor);
        }

        var state = Merge(outcome.State, lists.Found());
        return state with { Lists = state.Lists with { Floors = floors } };
    }

    private IEnumerable<(ModelRange Range, Bounded Bound)> Eliminate(SliceClock clock)
    {
        var walk = new DevianceWalk(space, clock);
        var (kept, free, _) = space.Layout.Root;
        var (bound, dropped) = (new Bounded(0, null), Array.Empty<int>());
        while (!clock.IsOver)
        {
            var range = space.Range([.. kept.Concat(free).Order()], []);
            bound = walk.Bound(range, bound, dropped, double.PositiveInfinity);
            yield return (range, bound);
            if (free.Length == 0)
                yield break;
            var loose = free.Where(term => !space.TermsAbove[term].Intersect(free).Any());
            dropped = [loose.MinBy(term => walk.Strength(term, bound.Fit) / Math.Max(space.ColumnsOf[term].Length, 1))];
            free = [.. free.Except(dropped)];
        }
    }
}
