using System.Globalization;

namespace Influence.Numerics.Transformations;

/// <summary>Powers that are easy to explain.</summary>
internal static class RoundPower
{
    private static readonly double[] Ladder = [-3, -2, -1, -0.5, -1.0 / 3, 1.0 / 3, 0.5, 2.0 / 3, 1.5, 2, 2.5, 3];

    /// <summary>
    /// Within the interval: no transformation, or else the logarithm, or else the nearest common power, or else
    /// the fewest digits.
    /// </summary>
    public static double Suggest(double estimate, double lower, double upper)
    {
        // An exact fit leaves an interval of no width, which rounding may have put beside the true power.
        double rounding = 1e-9 * Math.Max(1, Math.Abs(estimate));
        (lower, upper) = (lower - rounding, upper + rounding);
        double[] choices = [1, 0, .. Ladder.OrderBy(power => Math.Abs(power - estimate))];
        return choices.FirstOrDefault(power => lower <= power && power <= upper, Within(estimate, lower, upper));
    }

    /// <summary>The value, rounded to the fewest digits that keep it within the interval.</summary>
    public static double Within(double value, double lower, double upper) =>
        Enumerable
            .Range(0, 15)
            .Select(decimals =>
                double.Parse(value.ToString($"E{decimals}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            )
            .Prepend(0)
            .FirstOrDefault(rounded => lower <= rounded && rounded <= upper, value);
}
