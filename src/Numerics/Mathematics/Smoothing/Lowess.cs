namespace Influence.Numerics.Smoothing;

/// <summary>
/// Cleveland's (1979) robust locally weighted regression, with R's span of two thirds, as a curve for plots.
/// </summary>
internal static class Lowess
{
    public const int MaxPoints = 2000;
    private const int FewestPoints = 8;
    private const int Knots = 30;
    private const int Passes = 3;

    /// <summary>
    /// The smooth at quantiles of x, from evenly spaced points where there are many; null where there are too few.
    /// </summary>
    public static (double[] X, double[] Y)? Curve(IReadOnlyList<double> xs, IReadOnlyList<double> ys)
    {
        int count = Math.Min(xs.Count, MaxPoints);
        int[] used =
        [
            .. Enumerable
                .Range(0, count)
                .Select(step => (int)((long)step * xs.Count / count))
                .Where(index => double.IsFinite(xs[index] + ys[index])),
        ];
        double[] x = Array.ConvertAll(used, index => xs[index]),
            y = Array.ConvertAll(used, index => ys[index]);
        Array.Sort(x, y);
        double[] knots =
            x.Length < FewestPoints
                ? []
                : [.. Enumerable.Range(0, Knots).Select(knot => x[knot * (x.Length - 1) / (Knots - 1)]).Distinct()];
        if (knots.Length < 3)
            return null;

        double[] robustness = Array.ConvertAll(x, _ => 1.0),
            fitted = [];
        for (int pass = 0; pass < Passes; pass++)
        {
            fitted = Array.ConvertAll(knots, knot => LocalLine(x, y, robustness, knot));
            Downweight(x, y, knots, fitted, robustness);
        }

        return (knots, fitted);
    }

    private static double LocalLine(double[] x, double[] y, double[] robustness, double at)
    {
        int first = 0,
            window = 2 * x.Length / 3;
        while (first + window < x.Length && at - x[first] > x[first + window] - at)
            first++;
        double reach = 1.0001 * Math.Max(at - x[first], x[first + window - 1] - at),
            total = 0,
            sx = 0,
            sy = 0,
            sxx = 0,
            sxy = 0;
        for (int i = first; i < first + window; i++)
        {
            double u = reach > 0 ? (x[i] - at) / reach : 0,
                cube = 1 - Math.Abs(u * u * u),
                weight = robustness[i] * cube * cube * cube;
            (total, sx, sy, sxx, sxy) = (
                total + weight,
                sx + (weight * u),
                sy + (weight * y[i]),
                sxx + (weight * u * u),
                sxy + (weight * u * y[i])
            );
        }

        double spread = sxx - (sx * sx / total),
            slope = spread > 1e-8 * total ? (sxy - (sx * sy / total)) / spread : 0;
        return (sy - (slope * sx)) / total;
    }

    private static void Downweight(double[] x, double[] y, double[] knots, double[] fitted, double[] robustness)
    {
        var misses = new double[x.Length];
        for (int i = 0, knot = 0; i < x.Length; i++)
        {
            while (x[i] > knots[knot + 1])
                knot++;
            misses[i] = Math.Abs(
                y[i]
                    - double.Lerp(
                        fitted[knot],
                        fitted[knot + 1],
                        (x[i] - knots[knot]) / (knots[knot + 1] - knots[knot])
                    )
            );
        }

        double[] sorted = [.. misses];
        Array.Sort(sorted);
        double scale = 6 * sorted[x.Length / 2];
        for (int i = 0; i < x.Length && scale > 0; i++)
            robustness[i] = misses[i] < scale ? Math.Pow(1 - Math.Pow(misses[i] / scale, 2), 2) : 1e-9;
    }
}
