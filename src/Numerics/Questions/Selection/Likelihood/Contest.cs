using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>
/// The best rival of the chosen model under one condition: a term forced the other way, or a row gone.
/// </summary>
/// <param name="Key">The term or the row.</param>
/// <param name="Model">The rival, ranked by its score.</param>
internal sealed record KeyedRival(int Key, Ranked Model);

/// <summary>What a search for rivals has found.</summary>
/// <param name="Chosen">The terms of the chosen model; null where that is not proved, and there is no search.</param>
/// <param name="Best">By rising key.</param>
/// <param name="HasUnfitted">Whether a fit that mattered did not converge, which spoils the proof.</param>
internal sealed record KeyedRivals(int[]? Chosen, KeyedRival[] Best, bool HasUnfitted);

/// <summary>One walk of the tree that finds the best rival for every key at once.</summary>
internal abstract class Contest(GlmSpace space) : ISearch<OpenSubtree, KeyedRivals>
{
    public KeyedRivals Empty => new(null, [], false);

    protected GlmSpace Space => space;

    public IReadOnlyList<OpenSubtree> Split(KeyedRivals start) =>
        start.Chosen is null ? [] : [DevianceWalk.Root(space)];

    public double Weigh(OpenSubtree part) => part.Models.Share;

    public abstract Slice<OpenSubtree, KeyedRivals> Run(OpenSubtree part, KeyedRivals known, SliceClock clock);

    public KeyedRivals Merge(KeyedRivals left, KeyedRivals right)
    {
        var ordered = left.Best.Concat(right.Best).OrderBy(one => one.Key).ThenBy(one => one.Model, Ranked.Order);
        return new(
            left.Chosen ?? right.Chosen,
            [.. ordered.DistinctBy(one => one.Key)],
            left.HasUnfitted || right.HasUnfitted
        );
    }

    /// <summary>The rivals that one slice knows of.</summary>
    protected sealed class Standings(KeyedRivals known)
    {
        private readonly Dictionary<int, Ranked> best = known.Best.ToDictionary(one => one.Key, one => one.Model);
        private readonly SortedSet<int> improved = [];

        public bool HasUnfitted { get; set; }

        /// <summary>The score above which a model cannot lead, even by a tie.</summary>
        public double Bar(int key) =>
            best.TryGetValue(key, out var model) ? model.Value * (1 + Ties.Width) : double.PositiveInfinity;

        public void Offer(int key, Ranked model)
        {
            if (best.TryGetValue(key, out var leader) && Ranked.Order.Compare(model, leader) >= 0)
                return;
            best[key] = model;
            improved.Add(key);
        }

        public KeyedRivals Found() =>
            new(known.Chosen, [.. improved.Select(key => new KeyedRival(key, best[key]))], HasUnfitted);
    }
}
