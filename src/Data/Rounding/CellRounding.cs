namespace Influence.Data.Rounding;

/// <summary>How far each cell of a column may be from the number that it stands for, as its digits show.</summary>
internal sealed class CellRounding
{
    private const int SingleBits = 24;

    // Any decimal this short passes for a 32-bit number, and none longer than DoubleDigits survives a double.
    private const int SingleDigits = 7;
    private const int DoubleDigits = 15;

    // The error of a print with DoubleDigits, as a share of the value.
    private const double DoublePrint = 1e-14;

    // Digits prove single precision when the odds against chance are 2^20, a million to one.
    private const double BitsOfProof = 20;

    // Prices and instruments count in binary fractions, but in none as small as this.
    private const double FinerThanAnyUnit = 1.0 / 4096;

    // Whole numbers that vary less are counts, codes or years, which are exact.
    private const double LeastRangeOfAmounts = 5000;

    // A long sum in 32 bits may be off by several last bits. That is grounds for a warning, but not for aliasing.
    private const int LastBitsOfLongSum = 4;

    private readonly bool _couldBeSingle;
    private readonly bool _isPrinted;
    private readonly int _mostDigits;
    private readonly int _lastPlace = int.MaxValue;

    /// <param name="cells">The column in the rows that are judged.</param>
    /// <param name="isDeclaredSingle">Whether the file stores it in 32 bits.</param>
    public CellRounding(double[] cells, bool isDeclaredSingle)
    {
        double[] values = Array.FindAll(cells, value => double.IsFinite(value) && value != 0);
        if (values.Length == 0)
            return;
        _couldBeSingle = !Array.TrueForAll(values, IsSmallWhole) && Array.TrueForAll(values, CouldBeSingle);
        IsSingle = _couldBeSingle && (isDeclaredSingle || ProvesSingle(values));

        foreach (double value in values)
        {
            var (digits, lastPlace) = IsSingle ? ShortPrintOf(value) : PrintOf(value, DoubleDigits);
            (_mostDigits, _lastPlace) = (Math.Max(_mostDigits, digits), Math.Min(_lastPlace, lastPlace));
            if (_mostDigits == DoubleDigits)
                return;
        }

        _isPrinted = !Array.TrueForAll(values, double.IsInteger) || values.Max() - values.Min() >= LeastRangeOfAmounts;
    }

    /// <summary>Whether the file declares, or the digits prove, that the column was rounded to 32 bits.</summary>
    public bool IsSingle { get; }

    public bool IsRounded(Precision precision) => HasBits(precision) || HasDigits(precision);

    /// <summary>
    /// The most that a cell may be off. At 32 bits that is a whole last bit, since the arithmetic that made the cell
    /// was rounded too.
    /// </summary>
    public double Of(double value, Precision precision) =>
        !double.IsFinite(value)
            ? 0
            : (HasBits(precision) ? LastBit(value) + Math.Abs(value - (float)value) : 0)
                + (HasDigits(precision) ? LastDigit(value) / 2 : 0)
                + (IsSingle && precision == Precision.Printed ? LastBitsOfLongSum * LastBit(value) : 0);

    private bool HasBits(Precision precision) => precision == Precision.Single ? IsSingle : _couldBeSingle;

    private bool HasDigits(Precision precision) => precision == Precision.Printed && _isPrinted;

    /// <summary>A column is printed with a fixed number either of decimals or of significant digits.</summary>
    private double LastDigit(double value) =>
        Math.Pow(10, value == 0 ? _lastPlace : Math.Max(_lastPlace, FirstPlace(value) - _mostDigits + 1));

    /// <summary>The spacing of 32-bit numbers near a value.</summary>
    public static double LastBit(double value) => value == 0 ? 0 : Math.ScaleB(1, Math.ILogB(value) + 1 - SingleBits);

    private static bool IsExactlySingle(double value) =>
        Math.Abs(value - (float)value) <= DoublePrint * Math.Abs(value);

    /// <summary>Whether a value is a 32-bit number, or one printed with as many digits as it has.</summary>
    private static bool CouldBeSingle(double value) =>
        IsExactlySingle(value)
        || (
            float.IsNormal((float)value)
            && Math.Abs(value - (float)value)
                <= (Math.Pow(10, PrintOf(value, DoubleDigits).LastPlace) / 2) + (DoublePrint * Math.Abs(value))
        );

    /// <summary>Adds up how unlikely it is that cells of any other origin would all pass for 32-bit numbers.</summary>
    private static bool ProvesSingle(double[] values)
    {
        double finest = values.Min(value => FillsAllBits(value) ? LastBit(value) : double.MaxValue),
            bits = 0;

        // Among shorter prints, some cells are 32-bit numbers by chance. Their bits tell only if all the cells are.
        bool areExact = Array.TrueForAll(values, IsExactlySingle);
        HashSet<double> seen = [];
        foreach (double value in values)
        {
            double more =
                IsSmallWhole(value) || IsExactlySingle(value) != areExact ? 0 : BitsAgainstChance(value, finest);
            if (more > 0 && seen.Add(value) && (bits += more) >= BitsOfProof)
                return true;
        }

        return false;
    }

    private static double BitsAgainstChance(double value, double finest)
    {
        // A long decimal is the print of a 32-bit number as seldom as its last digit is smaller than their spacing.
        double spacing = LastBit(value);
        if (!IsExactlySingle(value))
        {
            var (digits, lastPlace) = PrintOf(value, DoubleDigits);
            return digits <= SingleDigits ? 0 : Math.Log2(spacing / Math.Pow(10, lastPlace));
        }

        // Multiples of one unit, such as 0.25, fill all the bits at one size only. Rounded numbers do so at every size.
        return !FillsAllBits(value) ? 0
            : spacing <= FinerThanAnyUnit ? BitsOfProof
            : Math.Log2(spacing / finest);
    }

    private static bool FillsAllBits(double value) =>
        IsExactlySingle(value) && int.IsOddInteger(BitConverter.SingleToInt32Bits((float)value));

    /// <summary>Whether it is among the whole numbers that 32 bits hold without a gap.</summary>
    private static bool IsSmallWhole(double value) => double.IsInteger(value) && Math.Abs(value) <= 1 << SingleBits;

    private static int FirstPlace(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    /// <summary>The decimal that a 32-bit number was read from, if that was short, and else its own print.</summary>
    private static (int Digits, int LastPlace) ShortPrintOf(double value)
    {
        var print = PrintOf(value, SingleDigits - 1);
        double unit = Math.Pow(10, print.LastPlace);
        return (float)(Math.Round(value / unit) * unit) == (float)value ? print : PrintOf(value, DoubleDigits);
    }

    /// <summary>
    /// The significant digits of a value rounded to at most so many, and the power of ten of the last.
    /// </summary>
    private static (int Digits, int LastPlace) PrintOf(double value, int digits)
    {
        int lastPlace = FirstPlace(value) - digits + 1;
        double scaled = Math.Abs(lastPlace < 0 ? value * Math.Pow(10, -lastPlace) : value / Math.Pow(10, lastPlace));
        for (long whole = (long)Math.Round(scaled); digits > 1 && whole % 10 == 0; whole /= 10)
            (digits, lastPlace) = (digits - 1, lastPlace + 1);
        return (digits, lastPlace);
    }
}
