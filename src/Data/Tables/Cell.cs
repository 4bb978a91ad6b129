using System.Globalization;

namespace Influence.Data.Tables;

/// <summary>What the text of one cell means, on any machine.</summary>
internal static class Cell
{
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool IsMissing(ReadOnlySpan<char> cell) => cell is "" or "NA" or "NaN";

    /// <summary>Reads a number, which may be infinite but is never NaN.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value)
    {
        if (TryParseShortDecimal(cell, out value))
            return true;
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return !double.IsNaN(value);
        value = cell.StartsWith('-') ? double.NegativeInfinity : double.PositiveInfinity;
        return cell is "Inf" or "+Inf" or "-Inf" or "inf" or "+inf" or "-inf";
    }

    /// <summary>Whether a number is a code such as 007 or a long serial number, which a double could not give back as a label.</summary>
    public static bool IsCode(ReadOnlySpan<char> cell) =>
        cell.Length > 1 && (cell[0] == '0' || cell.Length > ExactDigits) && !cell.ContainsAnyExceptInRange('0', '9');

    /// <summary>The usual case, done quickly: digits and scale are both exact doubles, so their quotient is correctly rounded.</summary>
    private static bool TryParseShortDecimal(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        bool negative = cell.StartsWith('-');
        if (negative)
            cell = cell[1..];
        if (cell.Length > ExactDigits)
            return false;

        long digits = 0;
        int point = -1;
        for (int i = 0; i < cell.Length; i++)
        {
            if (char.IsAsciiDigit(cell[i]))
                digits = digits * 10 + (cell[i] - '0');
            else if (cell[i] == '.' && point < 0)
                point = i;
            else
                return false;
        }

        value = (negative ? -(double)digits : digits) / PowersOfTen[point < 0 ? 0 : cell.Length - 1 - point];
        return cell.Length > (point < 0 ? 0 : 1);
    }
}
