using Influence.Data.Formats.Stored;

namespace Influence.Data.Formats.Stata;

/// <summary>Stata's .dta files, from format 108 (Stata 6) on, as "help dta" describes them.</summary>
internal sealed class StataFormat : ITableFormat
{
    // The older formats have no signature: a version, an order of bytes and the file's type.
    public bool Recognizes(ReadOnlySpan<byte> start) =>
        start.StartsWith("<stata_dta>"u8) || start is [>= 102 and <= 115, 1 or 2, 1, ..];

    public TableSource Inspect(Content content, ReadOptions options) =>
        Content.Decode("a Stata file", () => Read(content, options));

    private static ColumnSource Read(Content content, ReadOptions options)
    {
        using var bytes = new ByteReader(content);
        var header = new StataHeader(bytes, options);
        var variables = header.Variables;
        bytes.Counted(header.RowCount, variables.Sum(variable => (double)variable.Size));
        foreach (var variable in variables)
            variable.Reserve(header.RowCount);

        header.Tag("<data>"u8);
        for (int row = 0; row < header.RowCount; row++)
        {
            foreach (var variable in variables)
                variable.Read(bytes, header, row);
        }

        header.Tag("</data><strls>"u8);
        var longStrings = new LongStrings(bytes, header);
        header.Tag("</strls><value_labels>"u8);
        var labels = ReadLabels(bytes, header);
        header.Tag("</value_labels>"u8);
        bytes.Accept("</stata_dta>"u8);
        return new([.. variables.Select(variable => variable.ToColumn(labels, longStrings))], header.RowCount)
        {
            HasUnreadBytes = bytes.HasMoreThan(ByteReader.Padding),
        };
    }

    private static Dictionary<string, Dictionary<double, string>> ReadLabels(ByteReader bytes, StataHeader header)
    {
        const int Padding = 3;
        Dictionary<string, Dictionary<double, string>> sets = [];
        while (header.HasTags ? bytes.Accept("<lbl>"u8) : !bytes.IsAtEnd)
        {
            bytes.Skip(sizeof(int));
            var labels = sets[header.Text(header.NameSize)] = [];
            bytes.Skip(Padding);
            int count = (int)bytes.Counted(bytes.Int32(), 2 * sizeof(int)),
                textSize = bytes.Int32();
            int[] offsets = [.. Enumerable.Range(0, count).Select(_ => bytes.Int32())],
                codes = [.. Enumerable.Range(0, count).Select(_ => bytes.Int32())];
            var text = bytes.Take(textSize);
            for (int i = 0; i < count; i++)
                labels[codes[i]] = header.Strings.Decode(ByteReader.UpToZero(text[offsets[i]..]));
            header.Tag("</lbl>"u8);
        }

        return sets;
    }
}
