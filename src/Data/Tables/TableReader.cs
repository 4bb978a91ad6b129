using Influence.Data.Formats;
using Influence.Data.Formats.Delimited;
using Influence.Data.Formats.Parquet;
using Influence.Data.Formats.R;
using Influence.Data.Formats.Spss;
using Influence.Data.Formats.Stata;
using Influence.Data.Formats.Stored;
using Influence.Numerics;

namespace Influence.Data.Tables;

/// <summary>Reads a file of any known format into a table.</summary>
internal static class TableReader
{
    // The first to recognize a file reads it, so plain text, which has no signature, comes last.
    private static readonly ITableFormat[] Formats =
    [
        new ExcelFormat(),
        new ParquetFormat(),
        new StataFormat(),
        new SpssFormat(),
        new RFormat(),
        new UnreadFormats(),
        new TextFormat(),
    ];

    /// <summary>Reads the file. The table may open it again, when a column is first needed.</summary>
    /// <param name="open">Gives a fresh seekable stream over the same bytes at each call.</param>
    /// <param name="options">What the user has settled.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="BadInputException">The file is not a table.</exception>
    public static Table Read(Func<Stream> open, ReadOptions options, CancellationToken cancellation)
    {
        var content = Content.Of(open, options.Limits, cancellation);
        var source = Array.Find(Formats, format => format.Recognizes(content.Start))!.InspectNoting(content, options);
        if (options.Sheet is not null && !source.MayHoldSeveralTables)
            throw new BadInputException(
                "--sheet is for Excel workbooks and .RData files, and this file is neither. Leave the option out."
            );
        try
        {
            return source is RecordSource records
                ? new RecordTable(records, Header.Find(records, options), options, cancellation).Read()
                : ((ColumnSource)source).ToTable(content, options);
        }
        catch (BadInputException error) when (source.Notes().Any())
        {
            // The cause may be a choice made for the user, such as the sheet.
            throw new BadInputException(string.Join(' ', source.Notes().Prepend(error.Message)));
        }
    }
}
