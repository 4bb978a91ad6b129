using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Residuals;

/// <summary>
/// The test for serial correlation. Its two-sided p-value is from the beta with d's exact mean and variance (Durbin
/// and Watson 1971).
/// </summary>
internal static class DurbinWatson
{
    // Above this the design changes d's variance by under 3p parts in n, and that part is left out.
    private const int MaxRowsForExactVariance = 100_000;

    public static double Statistic(LinearFit fit) => SquaredSteps(fit.Residuals) / fit.Rss;

    public static TestOutcome Test(LinearFit fit)
    {
        // d = e′Ae/e′e, with A = D′D for the differences D. Its moments need only the traces of MA and (MA)²,
        // for M = I − QQ′.
        int n = fit.RowCount,
            p = fit.Rank;
        double statistic = Statistic(fit),
            degrees = fit.ResidualDegrees;
        double trace = (2.0 * (n - 1)) - fit.Q.Sum(SquaredSteps),
            squareTrace = (6.0 * n) - 8;
        if (n <= MaxRowsForExactVariance)
        {
            var applied = new double[n];
            for (int j = 0; j < p; j++)
            {
                double[] q = fit.Q[j];
                for (int i = 0; i < n; i++)
                    applied[i] = (2 * q[i]) - q[Math.Max(i - 1, 0)] - q[Math.Min(i + 1, n - 1)];
                squareTrace -= 2 * Vectors.SumOfSquares(applied);
                for (int k = 0; k <= j; k++)
                    squareTrace += (k == j ? 1 : 2) * Math.Pow(Vectors.Dot(applied, fit.Q[k]), 2);
            }
        }

        double mean = trace / degrees,
            variance = 2 * (squareTrace - (trace * mean)) / (degrees * (degrees + 2));
        double total = (mean * (4 - mean) / variance) - 1,
            a = total * mean / 4,
            b = total - a,
            x = statistic / 4;
        return new TestOutcome(
            statistic,
            variance > 1e-12
                ? 2 * Math.Min(IncompleteBeta.Lower(a, b, x, 1 - x), IncompleteBeta.Lower(b, a, 1 - x, x))
                : double.NaN
        );
    }

    private static double SquaredSteps(double[] values) => Parallelism.SumChunks(values.Length - 1, (first, rows) =>
        {
            double sum = 0;
            var steps = new double[Parallelism.BlockRows];
            foreach (var (start, count) in Parallelism.Blocks(first, rows))
            {
                Vectors.SetSum(steps.AsSpan(0, count), values.AsSpan(start + 1), -1, values.AsSpan(start));
                sum += Vectors.SumOfSquares(steps.AsSpan(0, count));
            }

            return [sum];
        })[0];
}
