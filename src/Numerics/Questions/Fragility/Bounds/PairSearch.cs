using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Bounds;

/// <summary>Which bound the pairs are summed for.</summary>
/// <param name="Space">Its place among the problem's spaces.</param>
/// <param name="Largest">The largest size to try.</param>
/// <param name="Balance">The bound's α.</param>
/// <param name="Size">The smallest size that the totals are to suit.</param>
internal sealed record PairPlan(int Space, int Largest, double Balance, int Size);

internal sealed record PairState(Bracket Start, PairPlan? Plan, PairBlock[] Blocks);

/// <summary>
/// Sums the pairs of row after row, the most important first. Each row can only raise the lower bound.
/// </summary>
internal sealed class PairSearch(FragilityProblem problem) : RangeSearch<PairState>(BlockCount(problem))
{
    private const int MaxRows = 20_000;
    private const double PairsPerBlock = 1e6;

    // A pair costs this much beside its product.
    private const int Overhead = 12;

    private static readonly double[] BalanceFactors = [1, 0.7, 1.4];

    private readonly Lock building = new();
    private (PairPlan Plan, LevelBound Bound, int[] Rows)? built;

    public override PairState Empty => new(Bracket.Unknown, null, []);

    /// <summary>Reports lower bounds, with as many pairs as some operations allow, and returns the best plan.</summary>
    public PairPlan? Try(Bracket start, double operations, Action<int> report)
    {
        var (best, highest) = (default(PairPlan), 0);
        int largest = start.Upper(problem) - 1;
        foreach (var (place, space) in problem.Spaces.Index())
        {
            var focus = problem.FocusOn(space);
            int size = Math.Clamp(2 * start.Lower, 1, largest);
            double balance = LevelBound.BalanceFor(focus, size),
                perRow = (double)space.RowCount * (space.Width + Overhead);
            foreach (double factor in BalanceFactors)
            {
                var plan = new PairPlan(place, largest, balance * factor, Math.Max(2, start.Lower));
                var bound = new LevelBound(focus, largest, plan.Balance);
                int[] rows = bound.RowsByImportance((int)Math.Clamp(operations / perRow, 0, space.RowCount));
                var pairs = new PairTotals(rows, [new(0, PairTotals.LinesOf(bound, rows, plan.Size))]);
                int reached = Math.Max(1, start.Lower);
                bound.Raise(reached, pairs, lower => report(reached = lower));
                if (reached > highest)
                    (best, highest) = (plan with { Size = Math.Max(2, reached) }, reached);
                operations -= perRow * rows.Length;
                if (highest > largest || operations < perRow * space.RowCount)
                    return best;
            }
        }

        return best;
    }

    /// <summary>Reports the lower bounds that the blocks give.</summary>
    public void Conclude(PairState state, Action<int> report)
    {
        if (state is not { Plan: { } plan, Blocks.Length: > 0 })
            return;
        var (bound, rows) = Build(plan);
        bound.Raise(state.Start.Lower, new(rows, state.Blocks), report);
    }

    public override IReadOnlyList<IndexRange> Split(PairState start) => start.Plan is null ? [] : base.Split(start);

    public override PairState Merge(PairState left, PairState right) =>
        new(left.Start.Merge(right.Start), left.Plan ?? right.Plan, [.. left.Blocks, .. right.Blocks]);

    public override PairState Share(PairState state) => Empty with { Plan = state.Plan };

    protected override PairState Run(IEnumerable<long> indexes, PairState known)
    {
        var (bound, rows) = Build(known.Plan!);
        PairBlock Block(long index)
        {
            int start = (int)index * BlockRows(problem);
            var some = rows.AsSpan(start, Math.Min(BlockRows(problem), rows.Length - start));
            return new(start, PairTotals.LinesOf(bound, some, known.Plan!.Size));
        }

        return Empty with
        {
            Blocks = [.. indexes.Select(Block)],
        };
    }

    private static int RowCount(FragilityProblem problem) => Math.Min(MaxRows, problem.Fit.RowCount);

    private static int BlockRows(FragilityProblem problem) =>
        (int)Math.Clamp(PairsPerBlock / problem.Fit.RowCount, 4, 64);

    private static long BlockCount(FragilityProblem problem) => ((RowCount(problem) - 1) / BlockRows(problem)) + 1;

    private (LevelBound Bound, int[] Rows) Build(PairPlan plan)
    {
        lock (building)
        {
            if (built?.Plan != plan)
            {
                var bound = new LevelBound(
                    problem.FocusOn(problem.Spaces.ElementAt(plan.Space)),
                    plan.Largest,
                    plan.Balance
                );
                built = (plan, bound, bound.RowsByImportance(RowCount(problem)));
            }

            return (built!.Value.Bound, built.Value.Rows);
        }
    }
}
