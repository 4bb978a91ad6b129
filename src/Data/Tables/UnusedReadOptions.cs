using Influence.Data.Formats;
using Influence.Data.Formats.Delimited;
using Influence.Data.Formats.Parquet;
using Influence.Data.Formats.Stored;

namespace Influence.Data.Tables;

/// <summary>The options of reading that a file's format has no use for.</summary>
internal static class UnusedReadOptions
{
    /// <summary>Inspects the file, and adds a note for each such option that was given.</summary>
    public static TableSource InspectNoting(this ITableFormat format, Content content, ReadOptions options)
    {
        var source = format.Inspect(content, options);
        (bool IsUnused, string Flag, string Why)[] cases =
        [
            (options.Separator is not null && format is not TextFormat, "--separator", "is not a text file"),
            (options.Encoding is not null && format is ExcelFormat or ParquetFormat, "--encoding", "declares its own"),
            (options.Skip is not null && source is ColumnSource, "--skip", "has no lines above its names"),
            (options.NoHeader && source is ColumnSource, "--no-header", "stores the names of its columns"),
        ];
        var notes = cases
            .Where(one => one.IsUnused)
            .Select(one => $"{one.Flag} was ignored, since the file {one.Why}.");
        return source with { Notes = () => source.Notes().Concat(notes) };
    }
}
