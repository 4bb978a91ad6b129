namespace Influence.Numerics.Transformations;

/// <summary>
/// (x^λ − 1)/λ as a function of u = ln x, accurate where λu is small. .NET's ExpM1 and LogP1 are not.
/// </summary>
internal static class BoxCox
{
    private const double SeriesReach = 0.125;

    // 1/(k + 1)!, and (k + 1)/(k + 2)!.
    private static readonly double[] ValueSeries =
    [
        1,
        1.0 / 2,
        1.0 / 6,
        1.0 / 24,
        1.0 / 120,
        1.0 / 720,
        1.0 / 5040,
        1.0 / 40320,
        1.0 / 362880,
        1.0 / 3628800,
    ];
    private static readonly double[] SlopeSeries =
    [
        1.0 / 2,
        1.0 / 3,
        1.0 / 8,
        1.0 / 30,
        1.0 / 144,
        1.0 / 840,
        1.0 / 5760,
        1.0 / 45360,
        1.0 / 403200,
        1.0 / 3991680,
    ];

    public static double Value(double lambda, double log)
    {
        double x = lambda * log;
        return Math.Abs(x) < SeriesReach ? log * Sum(ValueSeries, x) : (Math.Exp(x) - 1) / lambda;
    }

    /// <summary>The derivative of <see cref="Value"/> by λ.</summary>
    public static double Slope(double lambda, double log)
    {
        double x = lambda * log;
        return Math.Abs(x) < SeriesReach
            ? log * log * Sum(SlopeSeries, x)
            : ((Math.Exp(x) * (x - 1)) + 1) / (lambda * lambda);
    }

    /// <summary>
    /// The logarithms of values + offset, as a centre and each one's distance from it. A narrow range keeps its digits.
    /// </summary>
    public static (double Centre, double[] Deviations) CentredLogs(double[] values, double offset = 0)
    {
        double middle = Math.Clamp(
                Math.Exp(values.Average(value => Math.Log(value + offset))) - offset,
                values.Min(),
                values.Max()
            ),
            unit = middle + offset;
        return (
            offset == 1 && Math.Abs(middle) < 0.5 ? LogOnePlus(middle) : Math.Log(unit),
            Array.ConvertAll(values, value =>
                value + offset < unit / 2 ? Math.Log((value + offset) / unit) : LogOnePlus((value - middle) / unit)
            )
        );
    }

    /// <summary>Kahan's form, in which the rounding of 1 + x cancels.</summary>
    private static double LogOnePlus(double x)
    {
        double sum = 1 + x;
        return sum == 1 ? x : Math.Log(sum) * (x / (sum - 1));
    }

    private static double Sum(double[] series, double x)
    {
        double sum = 0;
        for (int k = series.Length - 1; k >= 0; k--)
            sum = (sum * x) + series[k];
        return sum;
    }
}
