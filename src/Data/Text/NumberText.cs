using System.Globalization;

namespace Influence.Data.Text;

/// <summary>Writes numbers as R does in the names of terms and levels.</summary>
internal static class NumberText
{
    /// <summary>A whole number with all its digits, as an id is written; any other as R writes it.</summary>
    public static string AsCode(double value) =>
        double.IsInteger(value) && Math.Abs(value) < 1e18
            ? ((long)value).ToString(CultureInfo.InvariantCulture)
            : Format(value);

    /// <summary>A whole number with all its digits; any other with as many as it takes to read it back.</summary>
    public static string Exact(double value) =>
        double.IsInteger(value) ? AsCode(value) : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Up to 15 digits, in fixed notation unless scientific is shorter: 0.5, 10000, 1e+05.</summary>
    public static string Format(double value) => Format(value, penalty: 0);

    /// <summary>The same, where scientific must be shorter by more than a penalty: R's option scipen.</summary>
    public static string Format(double value, int penalty)
    {
        if (!double.IsFinite(value))
            return value > 0 ? "Inf"
                : value < 0 ? "-Inf"
                : "NaN";
        if (value == 0)
            return "0";
        var invariant = CultureInfo.InvariantCulture;
        string[] parts = value.ToString("E14", invariant).Split('E');
        string digits = parts[0].TrimEnd('0');
        int exponent = int.Parse(parts[1], invariant),
            decimals = digits.Length - 1 - digits.IndexOf('.') - exponent;
        string scientific = string.Create(invariant, $"{digits.TrimEnd('.')}e{exponent:+00;-00}");
        string plain = value.ToString(string.Create(invariant, $"F{Math.Max(0, decimals)}"), invariant);
        return plain.Length - scientific.Length <= penalty ? plain : scientific;
    }
}
