using Influence.Numerics.Algebra;

namespace Influence.Numerics.Transformations;

internal static class Roots
{
    /// <summary>
    /// A zero between two points where the function differs in sign, by the Illinois method with bisection as
    /// a safeguard. Unlike Math.NET's solvers it takes infinite values, and never stops because the function's
    /// own scale is small.
    /// </summary>
    public static double Between(Func<double, double> function, double from, double to, double tolerance = 0)
    {
        double low = Math.Min(from, to),
            high = Math.Max(from, to),
            atLow = function(low),
            atHigh = function(high),
            checkedWidth = high - low;
        var (best, least) = Math.Abs(atLow) <= Math.Abs(atHigh) ? (low, Math.Abs(atLow)) : (high, Math.Abs(atHigh));
        tolerance = Math.Max(tolerance, 4 * Vectors.Epsilon * Math.Max(Math.Abs(low), Math.Abs(high)));
        bool rises = atLow < atHigh;
        for (int step = 1, side = 0; least != 0 && high - low > 2 * tolerance; step++)
        {
            bool stalled = step % 4 == 0 && high - low > checkedWidth / 2;
            checkedWidth = step % 4 == 0 ? high - low : checkedWidth;
            double share =
                stalled || !double.IsFinite(atLow - atHigh) || atLow == atHigh ? 0.5 : atLow / (atLow - atHigh);
            double x = Math.Min(Math.Max(low + (share * (high - low)), low + tolerance), high - tolerance),
                value = function(x);
            if (!(Math.Abs(value) > least))
                (best, least) = (x, Math.Abs(value));
            if (value < 0 == rises)
                (low, atLow, atHigh, side) = (x, value, side < 0 ? atHigh / 2 : atHigh, -1);
            else
                (high, atHigh, atLow, side) = (x, value, side > 0 ? atLow / 2 : atLow, 1);
        }

        return low <= best && best <= high ? best : (low + high) / 2;
    }
}
