using System.Text;
using Influence.Data.Formats.Stored;
using Influence.Data.Tables;

namespace Influence.Data.Formats.Spss;

/// <summary>One column of an SPSS file, gathered a case at a time.</summary>
/// <param name="shortName">Its name in eight bytes.</param>
/// <param name="slot">Its first slot.</param>
/// <param name="width">The bytes of a string, or zero for numbers.</param>
/// <param name="format">The type of its print format.</param>
/// <param name="hasMissingRange">Whether its first two missing values are the ends of a range.</param>
internal sealed class SpssVariable(byte[] shortName, int slot, int width, int format, bool hasMissingRange)
{
    // Dates count seconds from 14 October 1582.
    private const int DaysOfOrigin = -141_428;

    private readonly List<double> _numbers = [];
    private readonly List<string> _texts = [];

    public string ShortName { get; } = Encoding.Latin1.GetString(shortName).TrimEnd(' ', '\0');

    public string Name { get; set; } = "";

    /// <summary>Where the parts of its string lie in a case.</summary>
    public List<(int Slot, int Width)> Segments { get; } = [(slot, width)];

    public List<byte[]> Missing { get; } = [];

    public List<(byte[] Code, byte[] Label)> Labels { get; set; } = [];

    public void Add(byte[] record, ByteReader file, StringPool strings)
    {
        int start = slot * SpssCases.SlotSize;
        if (width == 0)
            _numbers.Add(Number(record.AsSpan(start, SpssCases.SlotSize), file));
        else
            _texts.Add(Text(Segments.Count == 1 ? record.AsSpan(start, width) : Joined(record), strings));
    }

    public StoredColumn ToColumn(ByteReader file, StringPool strings)
    {
        Dictionary<T, string> LabelsBy<T>(Func<byte[], T> read)
            where T : notnull =>
            Labels
                .DistinctBy(entry => read(entry.Code))
                .ToDictionary(entry => read(entry.Code), entry => Text(entry.Label, strings));
        if (width == 0)
        {
            double[] codes = [.. Missing.Select(code => Number(code, file))];
            return new(Name, make => Numeric(make, codes, LabelsBy(code => Number(code, file))));
        }

        string[] missing = [.. Missing.Select(code => Text(code, strings))];
        string?[] cells = [.. _texts.Select(text => missing.Contains(text) ? null : text)];
        var labels = LabelsBy(code => Text(code, strings));
        return labels.Count == 0 ? StoredColumn.OfText(Name, cells) : new(Name, make => make.Labelled(cells, labels));
    }

    private static double Number(ReadOnlySpan<byte> bytes, ByteReader file) =>
        BitConverter.UInt64BitsToDouble(file.Unsigned(bytes));

    private static string Text(ReadOnlySpan<byte> bytes, StringPool strings) => strings.Decode(bytes.TrimEnd(" \0"u8));

    private byte[] Joined(byte[] record) =>
        [.. Segments.SelectMany(part => new ArraySegment<byte>(record, part.Slot * SpssCases.SlotSize, part.Width))];

    private Column Numeric(ColumnMaker make, double[] missing, Dictionary<double, string> labels)
    {
        bool IsMissing(double value) =>
            value == SpssCases.SystemMissing
            || missing.Contains(value)
            || (hasMissingRange && value >= missing[0] && value <= missing[1]);
        double[] values = [.. _numbers.Select(value => IsMissing(value) ? double.NaN : value)];
        return format switch
        {
            // DATE; DATETIME, ADATE and JDATE; MOYR, QYR and WKYR; EDATE, SDATE and YMDHMS.
            20 or (>= 22 and <= 24) or (>= 28 and <= 30) or 38 or 39 or 41 => make.Dates(
                values,
                ColumnMaker.SecondsInDay,
                DaysOfOrigin
            ),

            // TIME, which is a length of time as often as a time of day. MTIME and DTIME are seconds too.
            21 => make.Durations(values),
            _ => labels.Count == 0 ? make.Numbers(values) : make.Labelled(values, labels),
        };
    }
}
