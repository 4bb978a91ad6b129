using Influence.Data.Cells;
using Influence.Data.Formats;
using Influence.Numerics;

namespace Influence.Data.Tables;

/// <summary>Reads a text file or a worksheet into a table, a record at a time.</summary>
internal sealed class RecordTable(
    RecordSource source,
    Header header,
    ReadOptions options,
    CancellationToken cancellation
)
{
    private const int RowsBetweenChecks = 256;
    private const int RowsSampled = 20;
    private const string MergedCells =
        "has merged cells. Only the first of each holds the value, and the others are missing. "
        + "Unmerge them and fill each row.";

    private readonly int _named = Array.FindLastIndex(header.Names, name => name.Length > 0) + 1;
    private readonly HashSet<int> _dropped = [.. options.Drop];

    /// <summary>Reads the file once, and again for any column whose form shows only after its first rows.</summary>
    public Table Read()
    {
        int expected = ExpectedRows();
        var builders = Array.ConvertAll(header.Names, name => new ColumnBuilder(
            name,
            options,
            expected,
            options.DecimalMark,
            keepsText: false
        ));
        int rowCount = Fill(builders);
        if (rowCount == 0)
            throw new BadInputException("The file has a header but no rows. Put the data on the lines below it.");
        var (names, rowNames) = header.Settle(j => builders[j].IsEmpty, options);
        var marks = Array.ConvertAll(builders, new DecimalMarks(builders, source.Separator).Choose);
        Refill(builders, marks, rowCount);

        var storedAsText = ColumnsOfDigitsAsText();
        Column Build(int j)
        {
            var column = marks[j].ApplyTo(builders[j].Build(names[j]!)) with
            {
                IsStoredAsText = storedAsText.Contains(j),
            };
            if (column.Text is null && builders[j].HasSpeltNumbers)
                column = column with { Written = WrittenLater(j, marks[j], rowCount) };
            return source.HasMergedCells(j, header.FirstLine) ? column.Noting(MergedCells) : column;
        }

        Column[] columns = [.. Enumerable.Range(0, names.Length).Where(j => names[j] is not null).Select(Build)];
        return new Table(columns, rowCount)
        {
            RowNames = rowNames < 0 ? null : Array.Find(columns, column => column.Name == names[rowNames]),
            HeaderLine = header.FirstLine,
            Notes = [.. source.Notes()],
        };
    }

    /// <summary>
    /// Counting lines costs far less than copying the columns as they grow. Blank lines may inflate the count, so it
    /// refuses nothing.
    /// </summary>
    private int ExpectedRows()
    {
        int width = Math.Max(1, header.Names.Length);
        long rows = source.CountRecords(width, cancellation) - header.FirstLine;
        return (int)
            Math.Clamp(
                Math.Min(rows, Limits.UsableMemory / sizeof(double) / width),
                0,
                Math.Min(options.Limits.Rows, Array.MaxLength)
            );
    }

    private void Refill(ColumnBuilder[] builders, MarkChoice[] marks, int rowCount)
    {
        var again = new ColumnBuilder?[builders.Length];
        for (int j = 0; j < builders.Length; j++)
        {
            var first = builders[j];
            if (!first.LacksText && marks[j].Mark is null)
                continue;
            bool hasWords =
                first.NeedsText || first.Count(marks[j].Mark == '.' ? NumberForm.Comma : NumberForm.Point) > 0;
            again[j] = builders[j] = new ColumnBuilder(
                header.Names[j],
                options,
                rowCount,
                marks[j].Mark ?? options.DecimalMark,
                keepsText: hasWords
            );
        }

        if (Array.Exists(again, builder => builder is not null))
            FillAgain(again, rowCount);
    }

    /// <summary>Few columns of numbers become factors, so only those pay for their text.</summary>
    private Lazy<TextCells> WrittenLater(int column, MarkChoice choice, int rowCount) =>
        new(() =>
        {
            char? mark = choice.Mark ?? options.DecimalMark;
            var builders = new ColumnBuilder?[header.Names.Length];
            builders[column] = new(header.Names[column], options, rowCount, mark, keepsText: true);
            FillAgain(builders, rowCount);
            return builders[column]!.BuildText()!;
        });

    private void FillAgain(ColumnBuilder?[] builders, int rowCount)
    {
        if (Fill(builders) != rowCount)
            throw new BadInputException("The file changed while it was being read. Try again once it is complete.");
    }

    /// <summary>
    /// The columns whose first rows have digits marked as text. Where a file marks all its numbers so, it means
    /// nothing.
    /// </summary>
    private HashSet<int> ColumnsOfDigitsAsText()
    {
        using var records = source.Open();
        HashSet<int> marked = [],
            bare = [];
        for (int line = 0; line < header.FirstLine + RowsSampled && records.MoveNext(); line++)
        {
            for (int j = 0; line >= header.FirstLine && j < Math.Min(records.CellCount, header.Names.Length); j++)
            {
                if (!CellNumber.IsNumber(records[j]))
                    continue;
                if (!records.IsText(j))
                    bare.Add(j);
                else if (!records[j].ContainsAnyExceptInRange('0', '9'))
                    marked.Add(j);
            }
        }

        return bare.Count == 0 ? [] : [.. marked.Except(bare)];
    }

    /// <summary>Passes every row's cells to those builders that are given, and counts the rows.</summary>
    private int Fill(ColumnBuilder?[] builders)
    {
        using var records = source.Open();
        int rows = 0;
        for (long line = 0; records.MoveNext(); line++)
        {
            if (line % RowsBetweenChecks == 0)
                cancellation.ThrowIfCancellationRequested();
            if (line < header.FirstLine || IsNotARow(records))
            {
                options.Limits.CheckBlankLines(line + 1 - header.FirstLine - rows, rows);
                continue;
            }

            options.Limits.CheckRows(++rows);
            if (rows % RowsBetweenChecks == 0)
                CheckMemory(builders, rows);
            AddRow(records, builders, CellsToRead(records, rows));
        }

        return rows;
    }

    private static void AddRow(IRecordReader records, ColumnBuilder?[] builders, int cells)
    {
        double[]? numbers = records.Numbers;
        for (int j = 0; j < builders.Length; j++)
        {
            if (builders[j] is not { } builder)
                continue;
            if (numbers is not null && j < cells && !double.IsNaN(numbers[j]))
                builder.Add(numbers[j]);
            else
                builder.Add(j < cells ? records[j] : "");
        }
    }

    private static void CheckMemory(ColumnBuilder?[] builders, int rows)
    {
        double bytes = (double)rows * builders.Length * sizeof(double);
        foreach (var builder in builders)
            bytes += builder?.TextBytes ?? 0;
        Limits.CheckMemory(bytes);
    }

    /// <summary>A blank record, or a comment or a Markdown fence that could not be a row.</summary>
    private bool IsNotARow(IRecordReader records) =>
        Sample.IsBlank(records)
        || (records.CellCount != header.Names.Length && records[0] is "#" or "```" or ['#', ' ' or '#', ..]);

    private int CellsToRead(IRecordReader records, int row)
    {
        int cells = records.CellCount,
            width = header.Names.Length;
        bool mayBeRagged = cells >= _named && !options.NoHeader;
        if (!records.HasOpenQuote && (cells == width || (mayBeRagged && Sample.IsBlank(records, from: width))))
            return Math.Min(cells, width);
        if (_dropped.Contains(row))
            return 0;
        if (records.HasOpenQuote)
            throw new BadInputException(
                $"Row {row} has a quote that is not closed. Put the cell in quotes, and double any quote inside it."
            );
        string between = source.Separator switch
        {
            ' ' => "space",
            '\t' => "tab",
            var other => $"\"{other}\"",
        };
        throw new BadInputException(
            $"Row {row} has {cells} {(cells == 1 ? "cell" : "cells")}, "
                + $"but the header on line {header.FirstLine} has {width}. "
                + $"Give it one cell for each column and quote any that holds a {between}, or pass --drop {row}, "
                + "or set the layout with --separator and --skip."
        );
    }
}
