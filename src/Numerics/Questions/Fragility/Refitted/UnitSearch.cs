using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Updating;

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
internal sealed class UnitSearch : IFewestSearch
{
    private const double MaxSets = 1e11;
    private const int MaxSize = 20;
    private const double ShareOfFlipSearch = 0.4;

    private readonly Claim claim;
    private readonly IFewestSearch? flip;
    private readonly Lazy<MoveBound?> bound;
    private readonly Lazy<int[]> order;
    private readonly Step<UnitBranch, FewestUnits>[] sizes;

    /// <param name="claim">What is to be overturned.</param>
    /// <param name="flip">
    /// A better search for the rows that flip the sign, where the claim needs that and one exists.
    /// </param>
    public UnitSearch(Claim claim, IFewestSearch? flip = null)
    {
        (this.claim, this.flip) = (claim, flip);
        bound = new(() => claim.NeedsFlip ? claim.Model.BoundOnFall(claim.Units, claim.Sign) : null);
        order = new(() => bound.Value?.Order ?? ByForecast());
        int count = claim.Units.Count;
        bool IsInReach(int size) => size == 1 || claim.NeedsFlip || UnitWalk.Combinations(count, size) <= MaxSets;
        sizes = [.. Enumerable.Range(1, Math.Clamp(count - 1, 1, MaxSize)).TakeWhile(IsInReach).Select(StepOf)];
    }

    public Pipeline Steps
    {
        get
        {
            var first = flip?.Steps.Turns.Select(turn => turn with { EndsBy = turn.EndsBy * ShareOfFlipSearch });
            return new([.. first ?? [], .. sizes.Select(step => new Turn(step, EndsBy: 1))], claim.Settings.TimeLimit);
        }
    }

    public FewestRows Conclude(IOutcomes outcomes)
    {
        var (lower, best, unfitted) = After(sizes.Length, outcomes);
        int[]? UnitsOf(Ranked[] sets) =>
            sets is [var set] ? Array.ConvertAll(set.Indexes, position => order.Value[position]) : null;
        int[]? units = new Bracket(lower, UnitsOf(best)).Checked().Rows;
        var without = units is null ? null : claim.Without(units);
        bool proved = lower >= (units?.Length ?? claim.Units.Count);
        return new()
        {
            UpperBound = units?.Length,
            LowerBound = lower,
            Proved = proved,
            Unfitted = proved ? null : UnitsOf(unfitted)?.Order().ToArray(),
            Rows = claim.Units.RowsOf(units),
            Groups = claim.Units.Groups is null ? null : [.. (units ?? []).Order()],
            Without = without?.Trial.Fit,
            Path = without is null ? [] : Path(without),
            IsFinished = sizes.All(step => outcomes.Of(step).IsFinished),
        };
    }

    private Step<UnitBranch, FewestUnits> StepOf(int size) =>
        new($"fewest-{size}", $"Ruling out sets of {size}", () => new OfSize(this, size))
        {
            Version = 2,
            First = (earlier, clock) => size == 1 ? Opening(earlier, clock) : After(size - 1, earlier),
        };

    private FewestUnits After(int size, IOutcomes outcomes)
    {
        var outcome = outcomes.Of(sizes[size - 1]);
        var (lower, best, unfitted) = outcome.State;
        bool rulesOut = outcome.IsFinished && lower == size && unfitted is [] && best.All(set => set.Value > size);
        return rulesOut ? outcome.State with { LowerBound = size + 1 } : outcome.State;
    }

    private FewestUnits Opening(IOutcomes earlier, SliceClock clock)
    {
        if (claim.Full.Overturns)
            return new(0, [new([], 0)], []);
        var flipped = flip?.Conclude(earlier);
        if (flipped is { Proved: true, UpperBound: null })
            return new(claim.Units.Count, [], []);
        var starts = claim.ExtremeSets.Prepend([]);
        if (flipped is { Rows.Count: > 0 })
            starts = starts.Append([.. flipped.Rows]);
        var found = starts.Select(start => new GreedyRefits(claim, clock).Find(start)?.Units).OfType<int[]>();
        Ranked Placed(int[] units)
        {
            var removed = units.ToHashSet();
            var positions = Enumerable.Range(0, claim.Units.Count).Where(place => removed.Contains(order.Value[place]));
            return new([.. positions], units.Length - 0.5);
        }

        return new(flipped?.LowerBound ?? 1, Ranked.Best(found.Select(Placed), 1), []);
    }

    private int[] ByForecast()
    {
        double[] margins = Forecast.Margins(claim, claim.Full);
        return claim.Units.InOrder(unit => -margins[unit]);
    }

    /// <summary>Removes the units in turn, the one that seems to matter most first.</summary>
    private RemovalStep[] Path(Attempt whole)
    {
        double[] margins = Forecast.Margins(claim, claim.Full);
        int[] units = [.. whole.Units.OrderBy(unit => Ties.Round(margins[unit]))];
        var unknown = new Coefficient(whole.Trial.Coefficient.Name, double.NaN, double.NaN, double.NaN, double.NaN);
        RemovalStep Step(int unit, int before)
        {
            var trial =
                before + 1 == units.Length ? whole.Trial
                : Inference.RefitsAt(before + 1, claim.Model.RefitCost)
                    ? claim.Model.Without(claim.Units.RowsOf(units.AsSpan(0, before + 1)))
                : null;
            return new(claim.Units.RowsOf([unit])[0], trial?.Coefficient ?? unknown)
            {
                Group = claim.Units.Groups is null ? null : unit,
                Degrees = trial?.Degrees,
            };
        }

        return [.. units.Select(Step)];
    }

    /// <summary>Looks for the earliest set of one size that overturns the claim.</summary>
    private sealed class OfSize(UnitSearch search, int size) : ISearch<UnitBranch, FewestUnits>
    {
        private readonly UnitWalk walk = new(search.claim.Units.Count, size);

        public FewestUnits Empty => new(0, [], []);

        public IReadOnlyList<UnitBranch> Split(FewestUnits start) =>
            start.LowerBound == size && start.Best.All(set => set.Value > size) ? [walk.Root] : [];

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
        private readonly MoveBound? bound = search.claim.Settings.Exhaustive ? null : search.bound.Value;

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
