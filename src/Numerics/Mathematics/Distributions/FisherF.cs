using MathNet.Numerics;

namespace Influence.Numerics.Distributions;

/// <summary>
/// The central and noncentral F distributions, by their upper tails. NaN where the degrees of freedom are not positive.
/// </summary>
internal static class FisherF
{
    public static double Tail(double f, double numerator, double denominator)
    {
        double odds = numerator * Math.Max(f, 0) / denominator;
        return IncompleteBeta.Lower(denominator / 2, numerator / 2, 1 / (1 + odds), 1 / (1 + (1 / odds)));
    }

    /// <summary>P(F ≤ f).</summary>
    public static double Distribution(double f, double numerator, double denominator) =>
        Tail(1 / Math.Max(f, 0), denominator, numerator);

    /// <summary>The value that is exceeded with probability <paramref name="alpha"/>.</summary>
    public static double Critical(double alpha, double numerator, double denominator) =>
        TailInverse.Solve(f => Tail(f, numerator, denominator), alpha);

    /// <summary>
    /// A Poisson mixture of central tails, summed outward from the largest weight. The noncentrality is R's <c>ncp</c>.
    /// </summary>
    public static double NoncentralTail(double f, double numerator, double denominator, double noncentrality)
    {
        double mean = noncentrality / 2;
        int mode = (int)mean;
        double modeWeight =
            mode == 0 ? Math.Exp(-mean) : Math.Exp((mode * Math.Log(mean)) - mean - SpecialFunctions.GammaLn(mode + 1));
        double Component(int j) => Tail(f * numerator / (numerator + (2 * j)), numerator + (2 * j), denominator);

        double sum = 0,
            weight = modeWeight;
        for (int j = mode; weight > 1e-17 * sum; weight *= mean / ++j)
            sum += weight * Component(j);
        weight = modeWeight;
        for (int j = mode - 1; j >= 0 && weight > 1e-17 * modeWeight; j--)
        {
            weight *= (j + 1) / mean;
            sum += weight * Component(j);
        }

        return sum;
    }

    public static double NoncentralCritical(double alpha, double numerator, double denominator, double noncentrality) =>
        TailInverse.Solve(f => NoncentralTail(f, numerator, denominator, noncentrality), alpha);

    /// <summary>
    /// Patnaik's (1949) approximation to <see cref="NoncentralCritical"/>: a central F with the same first two moments.
    /// </summary>
    public static double PatnaikCritical(double alpha, double numerator, double denominator, double noncentrality)
    {
        double mean = numerator + noncentrality;
        return mean / numerator * Critical(alpha, mean * mean / (numerator + (2 * noncentrality)), denominator);
    }
}
