using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>One walk of the tree that finds the best rival for every key at once.</summary>
internal abstract class RivalContest(LikelihoodChoice choice) : ISearch<OpenSubtree, KeyedRivals>
{
    public KeyedRivals Empty => KeyedRivals.Empty;

    protected LikelihoodChoice Choice => choice;

    public IReadOnlyList<OpenSubtree> Split(KeyedRivals start) =>
        start.Chosen is null ? [] : [DevianceWalk.Root(choice)];

    public double Weigh(OpenSubtree part) => part.Models.Share;

    public abstract Slice<OpenSubtree, KeyedRivals> Run(OpenSubtree part, KeyedRivals known, SliceClock clock);

    public KeyedRivals Merge(KeyedRivals left, KeyedRivals right) => KeyedRivals.Merge(left, right);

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
