using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Cases;

/// <summary>
/// The rows with the largest values, largest first; a tie goes to the earlier row, and NaN never gets in.
/// </summary>
internal sealed class TopRows(int capacity)
{
    /// <summary>How many values to keep for <see cref="AboveGap"/>: gaps are sought under the largest twenty.</summary>
    public const int GapDepth = 21;

    private const double GapRatio = 2;

    private readonly Leaderboard board = new(capacity, []);

    /// <summary>A value under which no row can get in.</summary>
    public double Floor { get; private set; } = double.NegativeInfinity;

    public (int Row, double Value)[] Entries => [.. board.Entries.Select(entry => (entry.Indexes[0], -entry.Value))];

    public static TopRows Of(CaseTable table, int capacity, CaseFormula size) =>
        Merge(Parallelism.MapChunks(table.Fit.RowCount, (start, count) =>
            {
                var top = new TopRows(capacity);
                for (int row = start; row < start + count; row++)
                    top.Offer(row, size(table[row]));
                return top;
            }));

    public static TopRows Merge(IEnumerable<TopRows> parts) =>
        parts.Aggregate(
            (all, part) =>
            {
                foreach (var (row, value) in part.Entries)
                    all.Offer(row, value);
                return all;
            }
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int row, double value)
    {
        if (value >= Floor)
            Admit(row, value);
    }

    /// <summary>
    /// The rows, at most a quarter of all, that are over the cutoff and at least twice as large as every other.
    /// </summary>
    public int[] AboveGap(double cutoff, int rows)
    {
        var entries = Entries;
        for (int count = Math.Min(entries.Length - 1, rows / 4); count > 0; count--)
        {
            if (entries[count - 1].Value > cutoff && entries[count - 1].Value >= GapRatio * entries[count].Value)
                return [.. entries.Take(count).Select(entry => entry.Row)];
        }

        return [];
    }

    // Rows come in order, so one that only equals the last cannot get in. That keeps balanced designs,
    // where all tie, cheap.
    private void Admit(int row, double value)
    {
        var entries = board.Entries;
        bool isFull = entries.Count == capacity;
        if (isFull && Ties.Round(-value) >= Ties.Round(entries[^1].Value) && row > entries[^1].Indexes[0])
            return;
        if (board.Offer(new Ranked([row], -value)) && entries.Count == capacity)
            Floor = -entries[^1].Value;
    }
}
