using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Influence.Data.Formats.Stored;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Formats.R;

/// <summary>R's files: .rds, which holds one object, and .RData, which holds several by name.</summary>
internal sealed partial class RFormat : ITableFormat
{
    private const int WorkspaceMarkLength = 5;

    // X is the usual big-endian form, and B the order of the machine that wrote it.
    public bool Recognizes(ReadOnlySpan<byte> start) =>
        AfterWorkspaceMark(start)
            is [(byte)'X' or (byte)'B', (byte)'\n', 0, 0, 0, 2 or 3, ..]
                or [(byte)'B', (byte)'\n', 2 or 3, 0, 0, 0, ..]
        || IsAscii(start);

    public TableSource Inspect(Content content, ReadOptions options)
    {
        if (!IsAscii(content.Start))
            return Content.Decode("R data", () => Read(content, options));
        var (kind, load, save) = content.Start[0] == 'R' ? (".RData", "load", "save") : (".rds", "readRDS", "saveRDS");
        throw new BadInputException(
            $"The file is an ASCII {kind} file, which R saved as text, and cannot be read. "
                + $"In R, read it with {load}() and write it again with {save}(), without ascii = TRUE."
        );
    }

    private static bool IsWorkspace(ReadOnlySpan<byte> start) =>
        start is [(byte)'R', (byte)'D', (byte)'X' or (byte)'B', (byte)'2' or (byte)'3', (byte)'\n', ..];

    private static ReadOnlySpan<byte> AfterWorkspaceMark(ReadOnlySpan<byte> start) =>
        IsWorkspace(start) ? start[WorkspaceMarkLength..] : start;

    private static bool IsAscii(ReadOnlySpan<byte> start) =>
        start is [(byte)'A' or (byte)'R', ..]
        && AsciiHeader().IsMatch(Encoding.Latin1.GetString(start[..Math.Min(start.Length, 40)]));

    /// <summary>The format's version, that of the R which wrote it, and that of the oldest which reads it.</summary>
    [GeneratedRegex(@"^(RDA[23]\r?\n)?A\r?\n[23]\r?\n[0-9]{5,6}\r?\n(66560|131840|197888)\r?\n")]
    private static partial Regex AsciiHeader();

    private static ColumnSource Read(Content content, ReadOptions options)
    {
        using var bytes = new ByteReader(content) { IsBigEndian = AfterWorkspaceMark(content.Start)[2] == 0 };
        bytes.Skip((IsWorkspace(content.Start) ? WorkspaceMarkLength : 0) + "X\n".Length);
        var saved = new RUnserializer(bytes, new AlternativeForms(content), options).ReadWhole();
        return Choose(saved, content, options) with { HasUnreadBytes = bytes.HasMoreThan(ByteReader.Padding) };
    }

    private static ColumnSource Choose(RObject saved, Content content, ReadOptions options)
    {
        if (RTable.IsTable(saved))
            return RTable.Of(saved, options.Limits);

        // A workspace, or a list of data frames.
        string?[] names = IsWorkspace(content.Start) ? saved.Tags : saved["names"].Texts;
        List<(string Name, RObject Table)> tables =
        [
            .. saved
                .Items.Select((item, index) => (names.ElementAtOrDefault(index) ?? "", item))
                .Where(entry => RTable.IsTable(entry.item))
                .OrderBy(entry => !entry.item.Is("data.frame")),
        ];
        if (tables.Count == 0)
            throw new BadInputException(
                "The R file holds no data frame. In R, make one with as.data.frame() and save it with saveRDS()."
            );
        var chosen = options.Sheet is { } wanted ? Find(tables, wanted) : tables[0];
        var source = RTable.Of(chosen.Table, options.Limits) with { MayHoldSeveralTables = true };
        if (options.Sheet is not null || tables.Count == 1)
            return source;
        string note =
            $"The R file has {tables.Count} tables, and {Spelling.Quote(chosen.Name)} is read. "
            + $"Pass --sheet for another, such as {Spelling.Quote(tables[1].Name)}.";
        return source with { Notes = () => source.Notes().Prepend(note) };
    }

    private static (string Name, RObject Table) Find(List<(string Name, RObject Table)> tables, string wanted)
    {
        int place = tables.FindIndex(table => table.Name == wanted);
        if (place < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out int number))
            place = number - 1;
        return place >= 0 && place < tables.Count
            ? tables[place]
            : throw new BadInputException(
                $"--sheet: the R file has no table {Spelling.Quote(wanted)}. "
                    + Spelling.Suggest(wanted, tables.ConvertAll(table => table.Name))
            );
    }
}
