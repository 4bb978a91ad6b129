using Influence.Numerics.Cases;
using Influence.Numerics.Searching;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Subsets.Units;

/// <summary>The top sets of units, and the minimal ones that cost rank.</summary>
internal sealed record UnitSets(Ranked[] Top, Ranked[] Losses);

/// <summary>
/// Finds the top sets of units by deleting each. For Cook's distance in least squares, <see cref="MoveBound"/> passes
/// over those that cannot reach the list.
/// </summary>
internal sealed class UnitSetSearch : ISearch<UnitBranch, UnitSets>
{
    private const int SwapPool = 200;
    private const int MaxSwapRounds = 4;

    private readonly UnitSetProblem problem;
    private readonly UnitWalk walk;
    private readonly Lazy<MoveBound> bound;
    private readonly Step<UnitBranch, UnitSets> step;

    public UnitSetSearch(UnitSetProblem problem)
    {
        this.problem = problem;
        int size = problem.Settings.Size;
        walk = new(problem.Units.Count, size);

        // With instruments it gives only the order.
        bound = new(() => new(problem.Fit, problem.Units, null, size));
        step = new($"unit-sets-{size}", $"Searching sets of {size}", () => this)
        {
            Version = 2,
            First = (_, clock) => Seed(clock),
        };
    }

    public UnitSetProblem Problem => problem;

    public Pipeline Steps => Pipeline.Of(step, problem.Settings.TimeLimit);

    public UnitSets Empty => new([], []);

    /// <summary>Whether a bound spares some of the sets.</summary>
    public bool Prunes =>
        problem is { Settings: { Measure: SetMeasure.Cook, Exhaustive: false }, Fit.FirstStage: null };

    private int Top => problem.Settings.Top;

    public IReadOnlyList<UnitBranch> Split(UnitSets start) => [walk.Root];

    public double Weigh(UnitBranch part) => walk.Weigh(part);

    public Slice<UnitBranch, UnitSets> Run(UnitBranch part, UnitSets known, SliceClock clock)
    {
        var judge = new Judge(this, known);
        var (remaining, visited) = walk.Run(part, judge, clock);
        return new(judge.Found, remaining, visited);
    }

    public UnitSets Merge(UnitSets left, UnitSets right) =>
        new(Ranked.Best([.. left.Top, .. right.Top], Top), Ranked.Best([.. left.Losses, .. right.Losses], Top));

    public RowSets Conclude(IOutcomes outcomes)
    {
        var outcome = outcomes.Of(step);
        int[][] losses = [.. outcome.State.Losses.Select(set => set.Indexes)];
        return new()
        {
            Sets = [.. outcome.State.Top.Select(set => problem.Describe(set.Indexes))],
            RankDeficient = [.. losses.Select(units => problem.Units.RowsOf(units))],
            RankDeficientGroups = problem.Units.Groups is null ? null : losses,
            SetCount = problem.SetCount,
            Proved = outcome.IsFinished,
        };
    }

    /// <summary>
    /// Starts from the units that move the fit most alone, and tries every exchange of one for another.
    /// </summary>
    private UnitSets Seed(SliceClock clock)
    {
        var judge = new Judge(this, Empty);
        int size = problem.Settings.Size;
        int[] pool = Largest.Of(problem.Units.Count, SwapPool + size, unit => bound.Value.Gains[unit]);
        int[] set = [];
        foreach (int unit in pool.TakeWhile(_ => set.Length < size))
            set = problem.Without([.. set, unit]) is null ? set : [.. set, unit];
        if (set.Length < size)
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
        private readonly UnitSetProblem problem = search.problem;
        private readonly MoveBound bound = search.bound.Value;
        private readonly bool prunes = search.Prunes;
        private readonly Leaderboard top = new(search.Top, known.Top);
        private readonly Leaderboard losses = new(search.Top, known.Losses);

        public UnitSets Found => new([.. top.Entries.Except(known.Top)], [.. losses.Entries.Except(known.Losses)]);

        private int Size => problem.Settings.Size;

        public bool RulesOut(ReadOnlySpan<int> chosen, int next) =>
            prunes && FallsShort(bound.Of(chosen, Size - chosen.Length, next));

        public bool Visit(ReadOnlySpan<int> chosen)
        {
            // A smaller set is looked at only because it may cost rank.
            double reach = prunes ? bound.Of(chosen) : double.PositiveInfinity;
            bool isOfNoInterest = chosen.Length < Size ? double.IsFinite(reach) : FallsShort(reach);
            return isOfNoInterest || Offer(Array.ConvertAll(chosen.ToArray(), position => bound.Order[position]));
        }

        /// <summary>Lists a set where it belongs, and says whether it keeps the rank.</summary>
        public bool Offer(int[] units)
        {
            Array.Sort(units);
            if (problem.Without(units) is not { } deleted)
            {
                bool KeepsRankWith(int kept) => problem.Without([.. units.Where(unit => unit != kept)]) is not null;
                if (units.Length == 1 || Array.TrueForAll(units, KeepsRankWith))
                    losses.Offer(new(units, units.Length));
                return false;
            }

            if (
                units.Length == Size
                && problem.Value(deleted, problem.Settings.Measure) is var value and not double.NaN
            )
                top.Offer(new(units, -value));
            return true;
        }

        private bool FallsShort(double move) =>
            move * move * problem.Fit.ResidualDegrees < -top.Cutoff * problem.Fit.Rank * problem.Fit.Rss;
    }
}
