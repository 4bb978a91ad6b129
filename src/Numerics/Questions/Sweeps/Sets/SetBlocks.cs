using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>All rows, all pairs or all triples of rows, numbered in row order, and in numbered blocks.</summary>
internal sealed class SetBlocks
{
    public const int BlockSets = 256;

    private const double MaxSets = 1e15;
    private const int MaxSetsKept = 1 << 18;
    private const double CancellationRisk = 1e-4;

    // Below this share of the whole, a sum of squares that was summed directly has lost six digits.
    private const double RefitShare = 1e-12;

    private readonly SweepProblem problem;
    private readonly int size;
    private readonly double[] rowsOfQ = [];
    private readonly List<DeletedSet>?[] kept;

    public SetBlocks(SweepProblem problem)
    {
        var fit = problem.Fit;
        (this.problem, size) = (problem, problem.Settings.DeleteSize);
        if (Math.Pow(fit.RowCount, size) > MaxSets)
            throw new BadInputException(
                $"There are too many sets of {size} among {fit.RowCount} rows to sweep. Use a smaller --delete-size."
            );
        Count = Choose(fit.RowCount, size);
        kept = new List<DeletedSet>?[Count <= MaxSetsKept ? BlockCount : 0];
        if (size > 1)
            rowsOfQ = [.. Enumerable.Range(0, fit.RowCount).SelectMany(fit.RowOfQ)];
    }

    public long Count { get; }

    public long BlockCount => (Count + BlockSets - 1) / BlockSets;

    /// <summary>
    /// The values at a set's rows, and <paramref name="absent"/> for each row that it is short of three.
    /// </summary>
    public static SetVector Gather(double[] values, int[] rows, double absent) =>
        new(
            rows.Length > 0 ? values[rows[0]] : absent,
            rows.Length > 1 ? values[rows[1]] : absent,
            rows.Length > 2 ? values[rows[2]] : absent
        );

    public int CountIn(long block) => (int)Math.Min(BlockSets, Count - (block * BlockSets));

    /// <summary>
    /// The block's sets, without those whose deletion costs the full model rank, or empties a level and so has the sums
    /// of squares of fewer rows. The list is shared.
    /// </summary>
    public List<DeletedSet> Block(long block)
    {
        List<DeletedSet> Build()
        {
            List<DeletedSet> sets = new(BlockSets);
            foreach (int[] rows in From(block * BlockSets).Take(BlockSets))
            {
                if (Describe(rows) is { Emptied: 0 } set)
                    sets.Add(set);
            }

            return sets;
        }

        return block < kept.Length ? kept[block] ??= Build() : Build();
    }

    /// <summary>The sets of at most so many blocks, spread evenly over all.</summary>
    public DeletedSet[] Sample(int maxBlocks)
    {
        int blocks = (int)Math.Min(maxBlocks, BlockCount);
        return [.. Enumerable.Range(0, blocks).SelectMany(step => Block(step * BlockCount / blocks))];
    }

    /// <summary>The rows of each set from the one with this number to the last.</summary>
    public IEnumerable<int[]> From(long first)
    {
        int[] rows = Unrank(first);
        yield return rows;
        for (long index = first + 1; index < Count; index++)
            yield return rows = Next(rows);
    }

    /// <summary>The full model without a row that costs it no rank, and is no singleton.</summary>
    public static DeletedSet OfRow(SweepProblem problem, int row)
    {
        var deletions = problem.Fit.Deletions;
        int[] rows = [row];
        var complement = new SetMatrix(Gather(deletions.Complement, rows, 1), default);
        var (predicted, rss) = (deletions.Predicted[row], deletions.RssWithout[row]);
        double shift = Math.Abs(predicted) * Math.Sqrt(deletions.SquaredLengthInQ(row));
        return new(rows, rows, complement, new(predicted, 0, 0), rss, shift, !problem.IsInfluential(rss));
    }

    /// <summary>The full model without these rows; null where that costs it rank.</summary>
    public DeletedSet? Describe(int[] rows)
    {
        if (Updated(rows, rows) is { } set)
            return set;
        if (rows.Any(problem.Fit.Deletions.CostsRank))
            return null;
        int[] active = problem.Fit.Factors.Absorbed?.ExceptSingletons(rows) ?? rows;
        return (active.Length < rows.Length ? Updated(rows, active) : null) ?? Refitted(rows, active);
    }

    private static long Choose(long items, int chosen) =>
        chosen == 0 ? 1 : Choose(items - 1, chosen - 1) * items / chosen;

    /// <summary>Null where the update would cancel.</summary>
    private DeletedSet? Updated(int[] rows, int[] active)
    {
        var (fit, deletions) = (problem.Fit, problem.Fit.Deletions);
        if (active.Length > 1)
            return UpdatedSet(active) is { } set ? set with { Rows = rows } : null;
        if (active is not [int row])
            return new(rows, active, SetMatrix.Identity, default, fit.Rss, Shift: 0, Judges: false);
        bool isUpdated = deletions.Complement[row] > 0 && !deletions.Refitted.Contains(row);
        return isUpdated ? OfRow(problem, row) with { Rows = rows } : null;
    }

    private DeletedSet? Refitted(int[] rows, int[] active) =>
        problem.RefitWithout(active) is { } refit
            ? new(
                rows,
                active,
                SetMatrix.Identity,
                default,
                refit.Rss,
                double.PositiveInfinity,
                !problem.IsInfluential(refit.Rss)
            )
            {
                Refit = refit,
            }
            : null;

    private DeletedSet? UpdatedSet(int[] rows)
    {
        var fit = problem.Fit;
        var effects = fit.Factors.Absorbed;
        double Hat(int a, int b) =>
            Vectors.Dot(RowOfQ(rows[a]), RowOfQ(rows[b])) + (effects?.Entry(rows[a], rows[b]) ?? 0);
        SetVector below = rows.Length == 2 ? new(-Hat(1, 0), 0, 0) : new(-Hat(1, 0), -Hat(2, 0), -Hat(2, 1));
        var complement = new SetMatrix(Gather(fit.Deletions.Complement, rows, 1), below);
        if (complement.IsSingular(Math.Max(fit.SpanRounding, RankLoss.DoubtfulShare)))
            return null;

        var predicted = complement.Solve(Gather(fit.Residuals, rows, 0));
        double explained = complement.Square(predicted);
        double rss = fit.Rss - explained;
        if (rss < CancellationRisk * fit.Rss)
            rss = SumDirectly(rows, predicted);
        if (rss < RefitShare * fit.Rss)
            return null;
        double shift = effects is null
            ? Math.Sqrt(Math.Max(predicted.Dot(predicted) - explained, 0))
            : ShiftInQ(rows, predicted);
        return new DeletedSet(rows, rows, complement, predicted, rss, shift, !problem.IsInfluential(rss));
    }

    private ReadOnlySpan<double> RowOfQ(int row) => rowsOfQ.AsSpan(row * problem.Fit.Rank, problem.Fit.Rank);

    private double ShiftInQ(int[] rows, SetVector predicted)
    {
        Span<double> shift = stackalloc double[problem.Fit.Rank];
        for (int place = 0; place < rows.Length; place++)
            Vectors.AddScaled(shift, predicted[place], RowOfQ(rows[place]));
        return Vectors.Norm(shift);
    }

    private double SumDirectly(int[] rows, SetVector predicted)
    {
        double[] residuals = [.. problem.Fit.Residuals];
        for (int place = 0; place < rows.Length; place++)
            residuals[rows[place]] -= predicted[place];
        problem.Fit.Factors.Remove(residuals);
        double rss = Vectors.SumOfSquares(residuals);
        return rss <= problem.Fit.RssFloor ? 0 : rss;
    }

    private int[] Unrank(long index)
    {
        var rows = new int[size];
        int row = 0;
        for (int place = 0; place < size - 1; rows[place++] = row++)
        {
            for (long following; index >= (following = Choose(problem.Fit.RowCount - row - 1, size - place - 1)); row++)
                index -= following;
        }

        rows[^1] = row + (int)index;
        return rows;
    }

    private int[] Next(int[] previous)
    {
        int[] rows = [.. previous];
        int place = size - 1;
        while (rows[place] == problem.Fit.RowCount - size + place)
            place--;
        for (rows[place++]++; place < size; place++)
            rows[place] = rows[place - 1] + 1;
        return rows;
    }
}
