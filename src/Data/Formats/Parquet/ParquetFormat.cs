using Influence.Data.Formats.Stored;
using Parquet.Meta;

namespace Influence.Data.Formats.Parquet;

/// <summary>
/// Apache Parquet. It is decoded here, since Parquet.Net fails on footers that have a writer's own fields, reads
/// run-length booleans as all false, overlooks failures of LZ4, and throws on long decimals and on delta-encoded
/// decimals and dates.
/// </summary>
internal sealed class ParquetFormat : ITableFormat
{
    // A text file's first column may be called PAR1 or PARENT. But no page header follows it, and no length of one
    // that is encrypted.
    public bool Recognizes(ReadOnlySpan<byte> start) =>
        (start.StartsWith("PAR1"u8) || start.StartsWith("PARE"u8))
        && start[4..] is [< 0x20 and not (9 or 10 or 13), ..] or [_, _, _, 0, ..];

    public TableSource Inspect(Content content, ReadOptions options) =>
        Content.Decode("Parquet", () => Describe(content, options));

    private static ColumnSource Describe(Content content, ReadOptions options)
    {
        var footer = Footer.Read(content);
        var groups = footer.Groups;
        options.Limits.CheckColumns(footer.Schema[0].NumChildren ?? 0);
        int rows = ColumnSource.CheckSize(groups.Sum(group => group.NumRows), columns: 1, options.Limits);
        var chunks = groups.SelectMany(group => group.Columns);
        options.Limits.CheckBytes(chunks.Sum(chunk => (double)(chunk.MetaData?.TotalUncompressedSize ?? 0)));

        // Only the columns that are used count against the memory.
        int decoded = 0;
        List<StoredColumn> columns = [];
        List<string> notes = [];
        foreach (var (field, leaf) in TopFields(footer.Schema))
        {
            var pages = new ColumnPages(content, groups, field, leaf);
            if (ParquetTypes.ColumnOf(field, pages, options) is not { } column)
            {
                notes.Add(ColumnSource.LeftOut(field.Name));
                continue;
            }

            Tables.Column Build(ColumnMaker make)
            {
                ColumnSource.CheckSize(rows, Interlocked.Increment(ref decoded), options.Limits);
                return column.Build(make);
            }

            columns.Add(column with { Build = Build });
        }

        return new ColumnSource(columns, rows) { Notes = () => notes };
    }

    /// <summary>
    /// The schema lists a tree depth first, and each group of rows has a chunk for each of its leaves.
    /// </summary>
    private static IEnumerable<(SchemaElement Field, int Leaf)> TopFields(List<SchemaElement> schema)
    {
        int leaves = 0;
        long below = 0;
        foreach (var element in schema.Skip(1))
        {
            if (below == 0)
                yield return (element, leaves);
            below += (element.NumChildren ?? 0) - (below == 0 ? 0 : 1);
            leaves += element.NumChildren is null or 0 ? 1 : 0;
        }
    }
}
