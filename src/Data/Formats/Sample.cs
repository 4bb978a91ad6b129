using Influence.Data.Cells;

namespace Influence.Data.Formats;

/// <summary>A record that is not blank.</summary>
/// <param name="Line">How many records, blank or not, come before it.</param>
/// <param name="Cells">Its cells.</param>
internal sealed record SampledRecord(int Line, string[] Cells)
{
    public bool IsComment => Cells[0].StartsWith('#') && !StartsWithError(Cells[0]);

    public string At(int column) => column < Cells.Length ? Cells[column] : "";

    // Under the wrong separator the first cell is the whole line.
    private static bool StartsWithError(ReadOnlySpan<char> cell) =>
        CellText.IsSpreadsheetError(cell.IndexOfAny(",;\t| ") is >= 0 and int end ? cell[..end] : cell);
}

/// <summary>The first records of a file, from which its layout is told.</summary>
/// <param name="Records">The records.</param>
/// <param name="Width">Their commonest number of cells, above one if any has more.</param>
internal sealed record Sample(List<SampledRecord> Records, int Width)
{
    private const int EnoughRecords = 200;
    private const int MaxRecords = 10_000;
    private const int EnoughCharacters = 1 << 21;

    /// <summary>Reads from below any lines that the user has asked to skip, and disposes the reader.</summary>
    public static Sample Of(IRecordReader reader, ReadOptions options)
    {
        List<SampledRecord> records = [];
        using (reader)
        {
            long characters = 0;
            for (
                int line = 0, counted = 0;
                counted < EnoughRecords
                    && records.Count < MaxRecords
                    && (characters < EnoughCharacters || records.Count < 3)
                    && reader.MoveNext();
                line++
            )
            {
                if (line < options.Skip || IsBlank(reader))
                {
                    options.Limits.CheckBlankLines(line + 1L - (options.Skip ?? 0) - records.Count, records.Count);
                    continue;
                }

                string[] cells = new string[Math.Min(reader.CellCount, options.Limits.Columns + 1L)];
                for (int j = 0; j < cells.Length; j++)
                    characters += (cells[j] = reader[j].ToString()).Length + 1;
                records.Add(new SampledRecord(line, cells));
                counted += records[^1].IsComment ? 0 : 1;
            }
        }

        return new Sample(
            records,
            CommonestWidth(records.FindAll(record => !record.IsComment) is { Count: > 1 } plain ? plain : records)
        );
    }

    /// <summary>Whether the current record has nothing from the given cell on.</summary>
    public static bool IsBlank(IRecordReader reader, int from = 0)
    {
        for (int j = from; j < reader.CellCount; j++)
        {
            if ((reader.Numbers is { } numbers && !double.IsNaN(numbers[j])) || !reader[j].IsEmpty)
                return false;
        }

        return true;
    }

    private static int CommonestWidth(List<SampledRecord> records)
    {
        Dictionary<int, int> counts = [];
        int best = 1,
            most = 0;
        foreach (var record in records)
        {
            int width = record.Cells.Length,
                count = counts[width] = counts.GetValueOrDefault(width) + 1;
            if (width > 1 && count >= most)
                (best, most) = (width, count);
        }

        return best;
    }
}
