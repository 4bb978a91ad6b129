using Influence.Data.Formats.Stored;
using Influence.Data.Tables;

namespace Influence.Data.Formats.Stata;

internal enum StataType
{
    Whole,
    Real,
    Text,

    /// <summary>A strL: the place of a text that follows the data.</summary>
    LongText,
}

/// <summary>One column of a Stata file, gathered a row at a time.</summary>
internal sealed class StataVariable(string name, (StataType Type, int Size) storage, string format, string labelSet)
{
    private const int DaysOf1960 = -3653;

    // The missing values . and .a to .z are the largest of each type.
    private const int MissingCodes = 27;

    private double[] _numbers = [];
    private string?[] _texts = [];
    private ulong[] _places = [];

    public int Size => storage.Size;

    public void Reserve(int rows)
    {
        if (storage.Type == StataType.Text)
            _texts = new string?[rows];
        else if (storage.Type == StataType.LongText)
            _places = new ulong[rows];
        else
            _numbers = new double[rows];
    }

    public void Read(ByteReader bytes, StataHeader header, int row)
    {
        switch (storage.Type)
        {
            case StataType.Whole:
                int unused = 64 - (8 * Size);
                long whole = (long)bytes.Unsigned(Size) << unused >> unused,
                    largest = (long.MaxValue >> unused) - (header.Version < 113 ? 1 : MissingCodes);
                _numbers[row] = whole > largest ? double.NaN : whole;
                break;
            case StataType.Real:
                double real = Size == sizeof(float) ? BitConverter.Int32BitsToSingle(bytes.Int32()) : bytes.Double();
                _numbers[row] = real < Math.ScaleB(1.0, Size == sizeof(float) ? 127 : 1023) ? real : double.NaN;
                break;
            case StataType.Text:
                _texts[row] = header.Text(Size);
                break;
            default:
                _places[row] = bytes.Unsigned(Size);
                break;
        }
    }

    public StoredColumn ToColumn(Dictionary<string, Dictionary<double, string>> labels, LongStrings longStrings) =>
        storage.Type switch
        {
            StataType.Text => StoredColumn.OfText(name, _texts),
            StataType.LongText => StoredColumn.OfText(name, longStrings.At(_places)),
            _ => new(name, make =>
                Numeric(make, labels.GetValueOrDefault(labelSet)) with
                {
                    IsSinglePrecision = storage is (StataType.Real, sizeof(float)),
                }
            ),
        };

    /// <summary>Weeks, months, quarters and years stay the counts that Stata holds.</summary>
    private Column Numeric(ColumnMaker make, Dictionary<double, string>? labels) =>
        format.Replace("%-", "%") switch
        {
            ['%', 't', 'd', ..] or ['%', 'd', ..] => make.Dates(_numbers, origin: DaysOf1960),
            ['%', 't', 'c' or 'C', ..] => make.Dates(_numbers, 1000 * ColumnMaker.SecondsInDay, DaysOf1960),
            _ => labels is null ? make.Numbers(_numbers) : make.Labelled(_numbers, labels),
        };
}
