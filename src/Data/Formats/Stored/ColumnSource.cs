using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Text;

namespace Influence.Data.Formats.Stored;

/// <summary>A column whose type the file declares.</summary>
/// <param name="Name">Its name in the file.</param>
/// <param name="Build">Decodes it.</param>
internal sealed record StoredColumn(string Name, Func<ColumnMaker, Column> Build)
{
    /// <summary>
    /// Whether it may be text whose values are all different, as far as is known without decoding it.
    /// </summary>
    public Func<bool> MayNameRows { get; init; } = () => false;

    public static StoredColumn OfText(string name, string?[] cells) =>
        new(name, make => make.Text(cells)) { MayNameRows = () => AreDistinct(cells) };

    public static bool AreDistinct(IEnumerable<string?> cells) =>
        cells.Where(cell => !string.IsNullOrEmpty(cell)).All(new HashSet<string?>().Add);
}

/// <summary>A file that stores named and typed columns. Each is decoded only if it is used.</summary>
internal sealed record ColumnSource(IReadOnlyList<StoredColumn> Columns, int RowCount) : TableSource
{
    private const string Unread =
        "The file goes on after the end of its data, as if more had been appended to it, and that part is not read. "
        + "If it holds rows, save them all as one table.";

    /// <summary>Whether bytes follow the end that the format gives the file.</summary>
    public bool HasUnreadBytes { get; init; }

    /// <inheritdoc cref="Table.IsModelFrame"/>
    public bool IsModelFrame { get; init; }

    /// <summary>Refuses a table beyond the limits, before anything of its size is made.</summary>
    public static int CheckSize(long rows, int columns, Limits limits)
    {
        limits.CheckColumns(columns);
        limits.CheckRows(rows >= 0 ? rows : throw ByteReader.CutShort());
        Limits.CheckMemory(2.0 * sizeof(double) * rows * columns);
        return (int)rows;
    }

    public static string LeftOut(string name) =>
        $"Column {Spelling.Quote(name)} holds lists, records or raw bytes, and is left out.";

    public Table ToTable(Content content, ReadOptions options)
    {
        if (RowCount == 0 || Columns.Count == 0)
            throw new BadInputException(
                $"The file has no {(RowCount == 0 ? "rows" : "columns")}. Save it with its data."
            );
        var header = new Header([.. Columns.Select(column => Accents.Compose(column.Name.Trim()))], FirstLine: 1);
        var (names, rowNames) = header.Settle(_ => false, options with { NoHeader = false });
        TableEntry Entry(StoredColumn column, int j) =>
            new(names[j]!, new(() => Decode(column, names[j]!, content, options)), column.MayNameRows);
        TableEntry[] entries = [.. Columns.Select(Entry)];
        return new Table(entries, RowCount)
        {
            RowNames = rowNames < 0 ? null : entries[rowNames].Column.Value,
            IsModelFrame = IsModelFrame,
            Notes = [.. HasUnreadBytes ? Notes().Append(Unread) : Notes()],
        };
    }

    /// <summary>A column that cannot be decoded is an error only in a model that uses it.</summary>
    private Column Decode(StoredColumn stored, string name, Content content, ReadOptions options)
    {
        content.Cancellation.ThrowIfCancellationRequested();
        try
        {
            return stored.Build(new ColumnMaker(name, content, options));
        }
        catch (Exception error) when (Content.IsDamage(error))
        {
            string why =
                error is UnreadableException
                    ? error.Message
                    : $"{Spelling.Quote(error.Message)}. Leave it out of the model, or export the file as CSV.";
            content.Expansion.Charge((long)sizeof(double) * RowCount);
            return new Column(name, new double[RowCount], null)
            {
                Fault = $"Column {Spelling.Quote(name)} cannot be read: {why}",
            };
        }
    }
}
