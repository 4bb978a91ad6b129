using Influence.Numerics.Searching;

namespace Influence.Numerics.Deletion;

/// <summary>Something that is found without each row in turn. Many threads use it at once.</summary>
/// <typeparam name="T">What is found without one row.</typeparam>
internal interface IPerRowWork<T>
{
    int RowCount { get; }

    /// <summary>How many rows make a piece. Stored pieces rest on it, and on the bytes that are written.</summary>
    int RowsPerPiece { get; }

    /// <summary>Fills in the rows from <paramref name="start"/>. The answer depends on nothing but the row.</summary>
    void Fill(int start, Span<T> results);

    void Write(T result, BinaryWriter writer);

    T Read(BinaryReader reader);
}

/// <summary>
/// Deletes each row in turn. The results leave in numbered pieces, the same however often a piece is repeated, so the
/// state that travels is only the count of rows done.
/// </summary>
internal sealed class DeletionSearch<T>(IPerRowWork<T> work, Action<long, byte[]> keep)
    : RangeSearch<long>(PieceCount(work))
{
    public override long Empty => 0;

    public override long Merge(long left, long right) => left + right;

    /// <summary>Lays the kept pieces end to end.</summary>
    /// <param name="open">Opens what was kept under a piece's number.</param>
    /// <param name="remaining">The pieces that the search did not reach.</param>
    /// <param name="notReached">What their rows get.</param>
    /// <param name="cancellation">Abandons the reading.</param>
    public T[] Join(
        Func<long, Stream> open,
        IReadOnlyList<IndexRange> remaining,
        T notReached,
        CancellationToken cancellation = default
    )
    {
        var results = new T[work.RowCount];
        Array.Fill(results, notReached);
        for (long piece = 0; piece < PieceCount(work); piece++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (remaining.Any(range => range.Start <= piece && piece < range.End))
                continue;
            var (start, count) = RowsOf(piece);
            using var reader = new BinaryReader(new BufferedStream(open(piece)));
            for (int row = start; row < start + count; row++)
                results[row] = work.Read(reader);
        }

        return results;
    }

    protected override long Run(IEnumerable<long> indexes, long known) => indexes.Sum(RunPiece);

    private static long PieceCount(IPerRowWork<T> work) => ((work.RowCount - 1) / work.RowsPerPiece) + 1;

    private (int Start, int Count) RowsOf(long piece)
    {
        int start = (int)piece * work.RowsPerPiece;
        return (start, Math.Min(work.RowsPerPiece, work.RowCount - start));
    }

    private long RunPiece(long piece)
    {
        var (start, count) = RowsOf(piece);
        var results = new T[count];
        work.Fill(start, results);
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        foreach (var result in results)
            work.Write(result, writer);
        keep(piece, bytes.ToArray());
        return count;
    }
}
