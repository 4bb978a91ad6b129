using Influence.Numerics.Algebra;

namespace Influence.Numerics.Distributions;

/// <summary>
/// The chi-square distribution, by its upper tail. NaN where the degrees of freedom are not positive.
/// </summary>
internal static class ChiSquare
{
    private const int MaxTerms = 1_000_000;

    public static double Tail(double value, double degrees)
    {
        if (!(degrees > 0) || double.IsNaN(value))
            return double.NaN;
        if (value <= 0 || double.IsPositiveInfinity(value))
            return value <= 0 ? 1 : 0;
        double a = degrees / 2,
            x = value / 2;
        double scale =
            Math.Sqrt(a / Math.Tau)
            * Math.Exp(-SaddlePoint.StirlingError(a) - (a * SaddlePoint.Deviance((x - a) / a, x / a)));
        return x < a + 1 ? 1 - (scale * LowerSeries(a, x)) : scale / UpperFraction(a, x);
    }

    /// <summary>The value that is exceeded with probability <paramref name="alpha"/>.</summary>
    public static double Critical(double alpha, double degrees) =>
        TailInverse.Solve(value => Tail(value, degrees), alpha);

    private static double LowerSeries(double a, double x)
    {
        double term = 1 / a,
            sum = term;
        for (int k = 1; term > Vectors.Epsilon * sum / 16; k++)
            sum += term *= x / (a + k);
        return sum;
    }

    /// <summary>Legendre's continued fraction, by Lentz's method.</summary>
    private static double UpperFraction(double a, double x)
    {
        double fraction = x - a + 1,
            above = fraction,
            below = 0,
            step = 0;
        for (int k = 1; k < MaxTerms && Math.Abs(step - 1) > Vectors.Epsilon; k++)
        {
            double numerator = k * (a - k),
                denominator = x - a + 1 + (2 * k);
            below = 1 / (denominator + (numerator * below));
            above = denominator + (numerator / above);
            fraction *= step = above * below;
        }

        return fraction;
    }
}
