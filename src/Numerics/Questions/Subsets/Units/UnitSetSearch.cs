using System.Collections.Concurrent;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Subsets.Units;

/// <summary>What a search for sets has found. Sets are rising units.</summary>
/// <param name="Top">Ranked by their measure, with its sign changed.</param>
/// <param name="RankDeficient">The minimal sets whose deletion costs rank, ranked by size.</param>
/// <param name="Separating">Those whose deletion leaves the other rows separated.</param>
/// <param name="Unfitted">Those without which the fit does not converge. One spoils the proof.</param>
internal sealed record UnitSets(Ranked[] Top, Ranked[] RankDeficient, Ranked[] Separating, Ranked[] Unfitted);

/// <summary>
/// The top sets of units of one size, for any model. Each set is ruled out by the scorer's bound or its screen, or
/// else is scored.
/// </summary>
internal sealed class UnitSetSearch : ISearch<UnitBranch, UnitSets>, IStagedSearch<RowSets>
{
    private const int MaxSwapRounds = 4;
    private const int MaxFailuresKept = 1000;

    // Showing that a set leaves no estimate takes a refit, and then so does any set that holds it.
    private readonly ConcurrentQueue<int[]> knownFailures = new();
    private readonly SetScorer scorer;
    private readonly UnitWalk walk;
    private readonly Step<UnitBranch, UnitSets> step;

    public UnitSetSearch(SetScorer scorer)
    {
        this.scorer = scorer;
        walk = new(scorer.Units.Count, Size);
        step = new($"{scorer.Stage.Name}-{Size}", $"Searching sets of {Size}", () => this)
        {
            Version = scorer.Stage.Version,
            First = (_, clock) => Seed(clock),
        };
    }

    public SetScorer Scorer => scorer;

    public Pipeline Steps => Pipeline.Of(step, scorer.Settings.TimeLimit);

    public UnitSets Empty => new([], [], [], []);

    /// <summary>Whether a bound spares some of the sets.</summary>
    public bool Prunes => scorer.HasBound && !scorer.Settings.Exhaustive;

    private int Size => scorer.Settings.Size;

    private int Top => scorer.Settings.Top;

    public IReadOnlyList<UnitBranch> Split(UnitSets start) => [walk.Root];

    public double Weigh(UnitBranch part) => walk.Weigh(part);

    public Slice<UnitBranch, UnitSets> Run(UnitBranch part, UnitSets known, SliceClock clock)
    {
        var judge = new Judge(this, known);
        var (remaining, visited) = walk.Run(part, judge, clock);
        return new(judge.Found, remaining, visited);
    }

    public UnitSets Merge(UnitSets left, UnitSets right)
    {
        Ranked[] Best(Func<UnitSets, Ranked[]> list) => Ranked.Best([.. list(left), .. list(right)], Top);
        return new(Best(x => x.Top), Best(x => x.RankDeficient), Best(x => x.Separating), Best(x => x.Unfitted));
    }

    public RowSets Conclude(IOutcomes outcomes)
    {
        var (found, remaining) = outcomes.Of(step);
        static int[][] Sets(Ranked[] sets) => Array.ConvertAll(sets, set => set.Indexes);
        return new()
        {
            Sets = [.. Sets(found.Top).Select(scorer.Describe)],
            RankDeficient = [.. Sets(found.RankDeficient).Select(units => scorer.Units.RowsOf(units))],
            RankDeficientGroups = scorer.Units.Groups is null ? null : Sets(found.RankDeficient),
            Separating = Sets(found.Separating),
            Unfitted = Sets(found.Unfitted),
            SetCount = scorer.SetCount,
            Proved = remaining.Count == 0 && found.Unfitted.Length == 0,
        };
    }

    /// <summary>Once rank is lost or rows are separated, deleting more cannot mend it.</summary>
    private static bool IsLasting(FitStatus status) => status is FitStatus.RankDeficient or FitStatus.Separated;

    private bool HoldsKnownFailure(int[] set, int fewest = 0) =>
        !knownFailures.IsEmpty
        && knownFailures.Any(known => known.Length <= set.Length - fewest && !known.AsSpan().ContainsAnyExcept(set));

    private bool LeavesEstimate(int[] set) =>
        set.Length == 0
        || (!HoldsKnownFailure(set) && (scorer.Screen(set) is not null || !IsLasting(Score(set).Status)));

    private (FitStatus Status, double Value) Score(int[] set)
    {
        var scored = scorer.Score(set);
        if (IsLasting(scored.Status) && knownFailures.Count < MaxFailuresKept)
            knownFailures.Enqueue(set);
        return scored;
    }

    /// <summary>
    /// Starts from the units that move the fit most alone, and tries every exchange of one for another.
    /// </summary>
    private UnitSets Seed(SliceClock clock)
    {
        var (judge, pool) = (new Judge(this, Empty), scorer.SeedPool);
        int[] set = [];
        foreach (int unit in pool.TakeWhile(_ => set.Length < Size))
            set = LeavesEstimate([.. set, unit]) ? [.. set, unit] : set;
        if (set.Length < Size)
            return Empty;
        judge.Offer(set);
        for (int round = 0; round < MaxSwapRounds; round++)
        {
            var swaps = pool.Except(set).SelectMany(_ => set, (entering, leaving) => (entering, leaving));
            foreach (var (entering, leaving) in swaps.TakeWhile(_ => !clock.IsOver))
                judge.Offer([.. set.Where(unit => unit != leaving), entering]);
            if (judge.Found.Top is not [var best, ..] || !best.Indexes.Except(set).Any())
                break;
            set = best.Indexes;
        }

        return judge.Found;
    }

    private sealed class Judge(UnitSetSearch search, UnitSets known) : IUnitJudge
    {
        private readonly SetScorer scorer = search.scorer;
        private readonly int[] order = search.scorer.Order;
        private readonly int size = search.Size;
        private readonly bool prunes = search.Prunes;
        private readonly Leaderboard top = new(search.Top, known.Top);
        private readonly List<(Ranked Set, FitStatus Status)> failures = [];

        public UnitSets Found =>
            new(
                [.. top.Entries.Except(known.Top)],
                Failing(FitStatus.RankDeficient),
                Failing(FitStatus.Separated),
                Failing(FitStatus.NotConverged)
            );

        public bool RulesOut(ReadOnlySpan<int> chosen, int next) =>
            prunes && scorer.Most(chosen, size - chosen.Length, next) < -top.Cutoff;

        // A smaller set is looked at only because it may leave no estimate.
        public bool Visit(ReadOnlySpan<int> chosen) =>
            (prunes && scorer.Most(chosen) < (chosen.Length < size ? double.PositiveInfinity : -top.Cutoff))
            || Offer(Array.ConvertAll(chosen.ToArray(), position => order[position]));

        /// <summary>
        /// Lists a set where it belongs, and says whether larger ones that hold it can have an estimate.
        /// </summary>
        public bool Offer(int[] set)
        {
            Array.Sort(set);
            if (search.HoldsKnownFailure(set, fewest: 1))
                return false;
            if (prunes && scorer.Screen(set) is { } most && (set.Length < size || most < -top.Cutoff))
                return true;
            var (status, value) = search.Score(set);
            if (status == FitStatus.Converged && set.Length == size && !double.IsNaN(value))
                top.Offer(new(set, -value));
            bool IsNeeded(int unit) => search.LeavesEstimate(Array.FindAll(set, other => other != unit));
            if (
                (IsLasting(status) || (status != FitStatus.Converged && set.Length == size))
                && Array.TrueForAll(set, IsNeeded)
            )
                failures.Add((new(set, set.Length), status));
            return !IsLasting(status);
        }

        private Ranked[] Failing(FitStatus status) =>
            Ranked.Best(failures.Where(one => one.Status == status).Select(one => one.Set), search.Top);
    }
}
