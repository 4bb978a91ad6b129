using Influence.Numerics.Algebra;

namespace Influence.Numerics.Distributions;

/// <summary>The beta distribution function, to about 12 digits in either tail.</summary>
internal static class IncompleteBeta
{
    private const int MaxTerms = 1_000_000;

    /// <summary>
    /// P(X ≤ x) for X ~ Beta(a, b), with y = 1 − x given exactly. The upper tail is <c>Lower(b, a, y, x)</c>.
    /// </summary>
    public static double Lower(double a, double b, double x, double y)
    {
        if (!(a > 0 && b > 0) || double.IsNaN(x + y))
            return double.NaN;
        if (x <= 0 || y <= 0)
            return x <= 0 ? 0 : 1;
        double shortfall = (a * y) - (b * x);
        return shortfall >= 0 ? BelowMean(a, b, x, y, shortfall) : 1 - BelowMean(b, a, y, x, -shortfall);
    }

    /// <summary>
    /// DiDonato and Morris's (1992) continued fraction, which does not cancel as x nears 1, by Lentz's method.
    /// </summary>
    private static double BelowMean(double a, double b, double x, double y, double shortfall)
    {
        double total = a + b;
        double exponent =
            SaddlePoint.StirlingError(total)
            - SaddlePoint.StirlingError(a)
            - SaddlePoint.StirlingError(b)
            - (a * SaddlePoint.Deviance(-shortfall / a, total * x / a))
            - (b * SaddlePoint.Deviance(shortfall / b, total * y / b));
        double fraction = a * (shortfall + 1) / (a + 1),
            above = fraction,
            below = 0,
            step = 0;
        for (int m = 1; m < MaxTerms && Math.Abs(step - 1) > Vectors.Epsilon; m++)
        {
            double middle = a + (2 * m) - 1,
                shared = m * (b - m) * x / middle;
            double numerator = (a + m - 1) * (total + m - 1) * shared * x / middle;
            double denominator = m + shared + ((a + m) * (shortfall + 1 + (m * (1 + y))) / (middle + 2));
            below = 1 / (denominator + (numerator * below));
            above = denominator + (numerator / above);
            fraction *= step = above * below;
        }

        return Math.Sqrt(a * b / (Math.Tau * total)) / fraction * Math.Exp(exponent);
    }
}
