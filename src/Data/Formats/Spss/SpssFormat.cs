using Influence.Data.Formats.Stored;
using Influence.Data.Text;

namespace Influence.Data.Formats.Spss;

/// <summary>SPSS's system files, .sav and .zsav, as GNU PSPP's manual describes them.</summary>
internal sealed class SpssFormat : ITableFormat
{
    public bool Recognizes(ReadOnlySpan<byte> start) =>
        (start.StartsWith("$FL2"u8) || start.StartsWith("$FL3"u8)) && start.Length > 68 && start[65] == 0;

    public TableSource Inspect(Content content, ReadOptions options) =>
        Content.Decode("an SPSS file", () => Read(content, options));

    private static ColumnSource Read(Content content, ReadOptions options)
    {
        using var bytes = new ByteReader(content);
        var dictionary = new SpssDictionary(bytes, options);
        var variables = dictionary.Variables;
        using var cases = new SpssCases(bytes, dictionary, content);
        byte[] record = new byte[dictionary.SlotCount * SpssCases.SlotSize];
        int rows = 0;
        while (rows != dictionary.RowCount && cases.Read(record))
        {
            ColumnSource.CheckSize(++rows, variables.Count, options.Limits);
            if (dictionary.Compression != 0)
                content.Expansion.Charge((long)sizeof(double) * variables.Count);
            foreach (var variable in variables)
                variable.Add(record, bytes, dictionary.Strings);
        }

        // A file that was written as a stream does not state its rows.
        if (rows < dictionary.RowCount)
            throw ByteReader.CutShort();
        string[] notes = dictionary.Weights is { Name: var weights }
            ?
            [
                $"SPSS weights this file by {Spelling.Quote(weights)}. "
                    + $"Here rows are weighted only with --weights {Spelling.Argument(weights)}.",
            ]
            : [];
        return new(variables.ConvertAll(variable => variable.ToColumn(bytes, dictionary.Strings)), rows)
        {
            Notes = () => notes,
            HasUnreadBytes = cases.HasMore(),
        };
    }
}
