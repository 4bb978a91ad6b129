using MathNet.Numerics.RootFinding;

namespace Influence.Numerics.Distributions;

/// <summary>
/// Quantiles from upper tails. Math.NET's own quantiles go wrong far out, where Bonferroni bounds live.
/// </summary>
internal static class TailInverse
{
    private const double LargestLog = 700;

    /// <summary>
    /// The positive x at which a falling tail equals <paramref name="probability"/>, solved on logarithms of both.
    /// </summary>
    public static double Solve(Func<double, double> tail, double probability)
    {
        if (!(probability is > 0 and < 1))
            return probability == 0 ? double.PositiveInfinity
                : probability == 1 ? 0
                : double.NaN;

        double Excess(double logX) => Math.Log(Math.Max(tail(Math.Exp(logX)), double.Epsilon)) - Math.Log(probability);

        double atOne = Excess(0);
        if (double.IsNaN(atOne))
            return double.NaN;
        double near = 0,
            far = atOne > 0 ? 1 : -1;
        while (Excess(far) > 0 == atOne > 0)
        {
            if (Math.Abs(far) >= LargestLog)
                return far > 0 ? double.PositiveInfinity : 0;
            (near, far) = (far, Math.Clamp(2 * far, -LargestLog, LargestLog));
        }

        // Where rounding in the tail keeps Brent's method from its tolerance, its last point is as good as
        // the tail allows.
        _ = Brent.TryFindRoot(Excess, Math.Min(near, far), Math.Max(near, far), 1e-14, 100, out double root);
        return Math.Exp(root);
    }
}
