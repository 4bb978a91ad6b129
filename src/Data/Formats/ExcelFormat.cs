using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Influence.Data.Cells;
using Influence.Data.Formats.Packing;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Formats;

/// <summary>Excel's workbooks, .xlsx and .xls.</summary>
internal sealed class ExcelFormat : ITableFormat
{
    private const string Kind = "an Excel workbook";

    // Every cell of a row that is read is visited, though an empty one takes less time than a byte of text.
    private const int CellsForByte = 4;

    public bool Recognizes(ReadOnlySpan<byte> start) => IsZip(start) || start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public TableSource Inspect(Content content, ReadOptions options) => Content.Decode(Kind, () =>
        {
            if (IsZip(content.Start))
                CheckArchive(content);
            var sheets = ListSheets(content);
            var filled = sheets.FindAll(sheet => sheet.IsShownAndFilled);
            var chosen = options.Sheet is { } wanted ? Find(sheets, wanted) : filled.FirstOrDefault(sheets[0]);
            int? rows = RowsToRead(content, chosen);
            content.Expansion.Check((double)(rows ?? chosen.Height) * chosen.Columns / CellsForByte);
            string[] notes =
                options.Sheet is null && filled.Count > 1
                    ?
                    [
                        $"The workbook has {filled.Count} sheets with data, and {Spelling.Quote(chosen.Name)} is read. "
                            + $"Pass --sheet for another, such as {Spelling.Quote(filled[1].Name)}.",
                    ]
                    : [];
            return new RecordSource(() =>
                Content.Decode(Kind, () => new Rows(OpenAt(content, chosen.Index), rows, content))
            )
            {
                Notes = () => notes,
                MayHoldSeveralTables = true,
                HasMergedCells = (column, line) => Array.Exists(chosen.Merged, range => Hides(range, column, line)),
            };
        });

    private static bool IsZip(ReadOnlySpan<byte> start) => start.StartsWith("PK\u0003\u0004"u8);

    /// <summary>Whether a merged range empties cells of a column, from a line on.</summary>
    private static bool Hides(CellRange range, int column, int line) =>
        range.ToRow >= line
        && column <= range.ToColumn
        && column >= range.FromColumn + (range.ToRow > Math.Max(line - 1, range.FromRow) ? 0 : 1);

    private static bool IsStrict(ZipArchiveEntry workbook)
    {
        using var stream = workbook.Open();
        byte[] start = new byte[4096];
        int length = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.AsSpan(0, length).IndexOf("purl.oclc.org/ooxml/spreadsheetml"u8) >= 0;
    }

    private static void CheckArchive(Content content)
    {
        using var archive = new ZipArchive(content.OpenSeekable());
        content.Expansion.Check(archive.Entries.Sum(entry => (double)entry.Length));
        foreach (var entry in archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".bin"))
            ZippedTable.Verify(entry, content);
        if (archive.Entries.Any(entry => entry.Name == "workbook.xml" && IsStrict(entry)))
            throw new BadInputException(
                "The file is a Strict Open XML workbook, which cannot be read. "
                    + "In Excel, choose Save As and the type Excel Workbook (.xlsx) or CSV."
            );

        // The library holds all the workbook's strings at once, in UTF-16.
        Limits.CheckMemory(
            archive
                .Entries.Where(entry => entry.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase))
                .Sum(entry => 2.0 * entry.Length)
        );
    }

    /// <summary>
    /// A sheet with more cells than its workbook has bytes is mostly empty, and may end in formats alone. Null stands
    /// for all its rows.
    /// </summary>
    private static int? RowsToRead(Content content, Sheet sheet)
    {
        if (!IsZip(content.Start))
            return null;
        using var archive = new ZipArchive(content.OpenSeekable());
        return
            (double)sheet.Height * sheet.Columns > archive.Entries.Sum(entry => (double)entry.Length)
            && WorksheetRows.LastFilled(archive, content.Cancellation) is int last
            && last < sheet.Height
            ? last
            : null;
    }

    private static IExcelDataReader OpenAt(Content content, int sheet)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var reader = ExcelReaderFactory.CreateReader(content.OpenSeekable());
        for (int i = 0; i < sheet; i++)
            reader.NextResult();
        return reader;
    }

    private static List<Sheet> ListSheets(Content content)
    {
        using var reader = OpenAt(content, 0);
        List<Sheet> sheets = [];
        do
        {
            bool isShownAndFilled = reader.FieldCount > 0 && reader.VisibleState is null or "visible";
            sheets.Add(
                new Sheet(
                    sheets.Count,
                    reader.Name,
                    isShownAndFilled,
                    reader.RowCount,
                    reader.FieldCount,
                    reader.MergeCells ?? []
                )
            );
        } while (reader.NextResult());
        return sheets;
    }

    private static Sheet Find(List<Sheet> sheets, string wanted) =>
        sheets.Find(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? sheets.Find(sheet => (sheet.Index + 1).ToString(CultureInfo.InvariantCulture) == wanted)
        ?? throw new BadInputException(
            $"--sheet: the workbook has no sheet {Spelling.Quote(wanted)}. "
                + $"{Spelling.Suggest(wanted, sheets.ConvertAll(sheet => sheet.Name))}"
        );

    private sealed record Sheet(
        int Index,
        string Name,
        bool IsShownAndFilled,
        int Height,
        int Columns,
        CellRange[] Merged
    );

    private sealed class Rows(IExcelDataReader reader, int? rows, Content content) : IRecordReader
    {
        private readonly string?[] _texts = new string?[reader.FieldCount];

        // Any number of cells may share one long string.
        private long _characters;
        private int _rowsRead;

        /// <summary>Zero for a row with no values, of which a sheet may have a million.</summary>
        public int CellCount { get; private set; }

        public double[] Numbers { get; } = new double[reader.FieldCount];

        public ReadOnlySpan<char> this[int column] =>
            IsText(column) ? CellText.Trim(_texts[column]) : Numbers[column].ToString(CultureInfo.InvariantCulture);

        public bool IsText(int column) => double.IsNaN(Numbers[column]);

        public bool MoveNext()
        {
            content.Cancellation.ThrowIfCancellationRequested();
            if (_rowsRead++ >= rows || !Content.Decode(Kind, reader.Read))
                return false;
            CellCount = HasValue() ? _texts.Length : 0;
            for (int j = 0; j < CellCount; j++)
            {
                (Numbers[j], _texts[j]) = reader.GetValue(j) switch
                {
                    double number => (number, null),
                    int number => (number, null),
                    bool truth => (double.NaN, truth ? "TRUE" : "FALSE"),
                    DateTime time => (double.NaN, CellDate.Write(time)),
                    var other => (double.NaN, Convert.ToString(other, CultureInfo.InvariantCulture)),
                };
                _characters += _texts[j]?.Length ?? 0;
            }

            content.Expansion.Check(_characters);
            return true;
        }

        public void Dispose() => reader.Dispose();

        private bool HasValue()
        {
            for (int j = 0; j < _texts.Length; j++)
            {
                if (reader.GetValue(j) is not null)
                    return true;
            }

            return false;
        }
    }
}
