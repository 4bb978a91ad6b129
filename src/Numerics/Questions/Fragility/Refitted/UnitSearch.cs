using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>What is known of the fewest units.</summary>
/// <param name="LowerBound">No smaller set overturns the claim.</param>
/// <param name="Best">
/// The smallest set found, as positions, and of several the earliest. The greedy set counts as half a unit smaller, so
/// that its own size is not searched.
/// </param>
/// <param name="Unfitted">The earliest set whose refit failed. Its size is not ruled out.</param>
internal sealed record FewestUnits(int LowerBound, Ranked[] Best, Ranked[] Unfitted);

/// <summary>
/// The fewest units that overturn a claim about any model. A greedy search gives a set, and then each smaller size is
/// enumerated in a step of its own, so the lower bound is the first size that was not finished.
/// </summary>
internal sealed class UnitSearch : IStagedSearch<Fewest>
{
    private const double MaxSets = 1e11;
    private const int MaxSize = 20;
    private const double GreedyOperations = 4e9;
    private const double ShareOfFlipSearch = 0.4;

    // The shares of a budget for each greedy search, and for each size.
    private const double GreedyShare = 0.25;
    private const double SizeShare = 0.5;

    private readonly Claim claim;
    private readonly IStagedSearch<Fewest>? flip;
    private readonly Budget? budget;
    private readonly bool isBounded;
    private readonly Lazy<int[]> order;
    private readonly Step<UnitBranch, FewestUnits>[] sizes;

    /// <param name="claim">What is to be overturned.</param>
    /// <param name="timeLimit">For all the steps.</param>
    /// <param name="flip">A better search for something that every such set must do, as flipping the sign.</param>
    /// <param name="budget">
    /// With one, only sizes that it can finish are searched, so order and bounds do not matter.
    /// </param>
    /// <param name="isExhaustive">Whether to try the sets that a bound rules out too.</param>
    public UnitSearch(
        Claim claim,
        TimeSpan? timeLimit,
        IStagedSearch<Fewest>? flip = null,
        Budget? budget = null,
        bool isExhaustive = false
    )
    {
        (this.claim, this.flip, this.budget, isBounded) = (claim, flip, budget, budget is null && !isExhaustive);
        int count = claim.Units.Count;
        order = new(() => budget is null ? claim.Bound?.Order ?? ByForecast() : [.. Enumerable.Range(0, count)]);
        sizes =
        [
            .. Enumerable
                .Range(1, Math.Clamp(count - 1, 1, MaxSize))
                .TakeWhile(size => size == 1 || IsInReach(size))
                .Select(StepOf),
        ];
        var first = flip?.Steps.Turns.Select(turn => turn with { EndsBy = turn.EndsBy * ShareOfFlipSearch });
        Steps = new([.. first ?? [], .. sizes.Select(step => new Turn(step, EndsBy: 1))], timeLimit);
    }

    public Pipeline Steps { get; }

    public Fewest Conclude(IOutcomes outcomes)
    {
        var (lower, best, unfitted) = After(sizes.Length, outcomes);
        int[]? UnitsOf(Ranked[] sets) =>
            sets is [var set] ? [.. set.Indexes.Select(position => order.Value[position]).Order()] : null;
        var bracket = new Bracket(lower, UnitsOf(best)).Checked();
        bool proved = lower >= (bracket.Rows?.Length ?? claim.Units.Count);
        return new(bracket, proved, sizes.All(step => outcomes.Of(step).IsFinished), proved ? null : UnitsOf(unfitted));
    }

    private bool IsInReach(int size) =>
        UnitWalk.Combinations(claim.Units.Count, size) is var sets && budget is not null
            ? sets * claim.SetCost <= SizeShare * budget.Operations
            : claim.MayBeBounded || sets <= MaxSets;

    private Step<UnitBranch, FewestUnits> StepOf(int size) =>
        new($"fewest-{size}", $"Ruling out sets of {size}", () => new OfSize(this, size))
        {
            Version = 2,
            First = (earlier, clock) => size == 1 ? Opening(earlier, clock) : After(size - 1, earlier),
        };

    /// <summary>Whether a size is the next to rule out, and the search can.</summary>
    private bool Searches(int size, FewestUnits known) =>
        known.LowerBound == size && known.Best.All(set => set.Value > size) && IsInReach(size);

    private FewestUnits After(int size, IOutcomes outcomes)
    {
        var (state, remaining) = outcomes.Of(sizes[size - 1]);
        return remaining.Count == 0 && state.Unfitted is [] && Searches(size, state)
            ? state with
            {
                LowerBound = size + 1,
            }
            : state;
    }

    private FewestUnits Opening(IOutcomes earlier, SliceClock clock)
    {
        if (claim.Full.Overturns)
            return new(0, [new([], 0)], []);
        var flipped = flip?.Conclude(earlier);
        if (flipped is { Proved: true, Bracket.Rows: null } || double.IsPositiveInfinity(claim.Full.Margin))
            return new(claim.Units.Count, [], []);
        var starts = claim.ExtremeSets.Prepend([]);
        if (flipped?.Bracket.Rows is [_, ..] rows)
            starts = starts.Append(rows);
        double operations = GreedyShare * budget?.Operations ?? GreedyOperations;
        List<int[]> found =
        [
            .. starts.Select(start => new GreedyRefits(claim, clock, operations).Find(start)?.Units).OfType<int[]>(),
        ];
        if (
            budget?.Hint is { } hint
            && found.All(units => hint.Length < units.Length)
            && claim.Without(hint) is { Overturns: true }
        )
            found.Add(hint);
        Ranked Placed(int[] units)
        {
            var removed = units.ToHashSet();
            var positions = Enumerable.Range(0, claim.Units.Count).Where(place => removed.Contains(order.Value[place]));
            return new([.. positions], units.Length - 0.5);
        }

        return new(flipped?.Bracket.Lower ?? 1, Ranked.Best(found.Select(Placed), 1), []);
    }

    private int[] ByForecast()
    {
        double[] margins = claim.Full.Forecast();
        return claim.Units.InOrder(unit => -margins[unit]);
    }

    /// <summary>Looks for the earliest set of one size that overturns the claim.</summary>
    private sealed class OfSize(UnitSearch search, int size) : ISearch<UnitBranch, FewestUnits>
    {
        private readonly UnitWalk walk = new(search.claim.Units.Count, size);

        public FewestUnits Empty => new(0, [], []);

        public IReadOnlyList<UnitBranch> Split(FewestUnits start) => search.Searches(size, start) ? [walk.Root] : [];

        public double Weigh(UnitBranch part) => walk.Weigh(part);

        public Slice<UnitBranch, FewestUnits> Run(UnitBranch part, FewestUnits known, SliceClock clock)
        {
            var judge = new Judge(search, size, known.Best.FirstOrDefault(set => set.Value == size)?.Indexes);
            var (remaining, visited) = walk.Run(part, judge, clock);
            Ranked[] Listed(int[]? set) => set is null ? [] : [new(set, size)];
            return new(new(0, Listed(judge.Earliest), Listed(judge.Unfitted)), remaining, visited);
        }

        public FewestUnits Merge(FewestUnits left, FewestUnits right) =>
            new(
                Math.Max(left.LowerBound, right.LowerBound),
                Ranked.Best([.. left.Best, .. right.Best], 1),
                Ranked.Best([.. left.Unfitted, .. right.Unfitted], 1)
            );
    }

    private sealed class Judge(UnitSearch search, int size, int[]? earliest) : IUnitJudge
    {
        private readonly Claim claim = search.claim;
        private readonly ISetBound? bound = search.isBounded ? search.claim.Bound : null;

        public int[]? Earliest { get; private set; } = earliest;

        public int[]? Unfitted { get; private set; }

        public bool RulesOut(ReadOnlySpan<int> chosen, int next) =>
            next + size - chosen.Length > claim.Units.Count
            || (Earliest is not null && Earliest.AsSpan().SequenceCompareTo([.. chosen, next, int.MinValue]) < 0)
            || (bound is not null && claim.Survives(bound.Of(chosen, size - chosen.Length, next)));

        public bool Visit(ReadOnlySpan<int> chosen)
        {
            if (chosen.Length < size || (bound is not null && claim.Survives(bound.Of(chosen))))
                return true;
            int[] positions = chosen.ToArray();
            bool? falls = claim.FallsWithout(Array.ConvertAll(positions, position => search.order.Value[position]));
            if (falls is null)
                Unfitted ??= positions;
            else if (falls.Value)
                Earliest = positions;
            return true;
        }
    }
}
