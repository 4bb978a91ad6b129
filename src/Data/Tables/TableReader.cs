using Influence.Data.Tables.Formats;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Tables;

/// <summary>Reads a file of any known format into a table, a record at a time.</summary>
internal static class TableReader
{
    // The first to recognize a file reads it, so plain text, which has no signature, comes last.
    private static readonly ITableFormat[] Formats =
    [
        new CsvFormat(),
    ];

    /// <summary>Reads the file once, and again if any column holds text.</summary>
    /// <param name="open">Gives a fresh seekable stream over the same bytes at each call.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="BadInputException">The file is not a table.</exception>
    public static Table Read(Func<Stream> open, CancellationToken cancellation)
    {
        var format = Detect(open);
        var (columns, rowCount) = ReadNumbers(format, open, cancellation);
        if (columns.Any(column => column.NeedsText))
            ReadText(format, open, columns, rowCount, cancellation);
        return new Table(Array.ConvertAll(columns, column => column.Build()), rowCount);
    }

    private static ITableFormat Detect(Func<Stream> open)
    {
        using var stream = open();
        byte[] start = new byte[4096];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Array.Find(Formats, format => format.Recognizes(start.AsSpan(0, length)))
            ?? throw new BadInputException("The file is not comma-separated text. Save it as CSV in UTF-8.");
    }

    private static (ColumnBuilder[] Columns, int RowCount) ReadNumbers(ITableFormat format, Func<Stream> open, CancellationToken cancellation)
    {
        using var stream = open();
        using var records = format.Open(stream);
        var columns = ReadHeader(records);
        int rows = 0;
        while (records.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            CheckWidth(records, columns.Length, ++rows);
            for (int j = 0; j < columns.Length; j++)
                columns[j].AddNumber(records[j]);
        }

        return rows > 0 ? (columns, rows) : throw new BadInputException("The file has a header but no rows. Put the data on the lines below it.");
    }

    private static void ReadText(ITableFormat format, Func<Stream> open, ColumnBuilder[] columns, int rowCount, CancellationToken cancellation)
    {
        using var stream = open();
        using var records = format.Open(stream);
        int[] wanted = [.. Enumerable.Range(0, columns.Length).Where(j => columns[j].NeedsText)];
        int rows = 0;
        records.MoveNext();
        while (records.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            CheckWidth(records, columns.Length, ++rows);
            foreach (int j in wanted)
                columns[j].AddText(records[j]);
        }

        if (rows != rowCount)
            throw new BadInputException("The file changed while it was being read. Try again once it is complete.");
    }

    private static ColumnBuilder[] ReadHeader(IRecordReader records)
    {
        if (!records.MoveNext())
            throw new BadInputException("The file is empty. It needs a line of column names, then the data.");
        var columns = new ColumnBuilder[records.CellCount];
        Dictionary<string, int> seen = [];
        for (int j = 0; j < columns.Length; j++)
        {
            string name = records[j].ToString();
            if (name.Length == 0)
                throw new BadInputException($"Column {j + 1} has no name. Give it one in the header.");
            if (!seen.TryAdd(name, j))
                throw new BadInputException($"Columns {seen[name] + 1} and {j + 1} are both named {Spelling.Quote(name)}. Rename one in the header.");
            columns[j] = new ColumnBuilder(name);
        }

        return columns;
    }

    private static void CheckWidth(IRecordReader records, int width, int row)
    {
        int cells = records.CellCount;
        if (cells != width)
            throw new BadInputException($"Row {row} has {cells} {(cells == 1 ? "cell" : "cells")}, but the header has {width}. Give every row one cell for each column, and quote any that holds a comma.");
    }
}
