using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Residuals;

/// <summary>
/// Score tests for non-constant variance (Breusch and Pagan 1979; Cook and Weisberg 1983): half the sum of squares that
/// a regression explains in v = e²/mean(e²) − 1. Each is null where there is nothing to regress on.
/// </summary>
/// <param name="OnFitted">Against the fitted values.</param>
/// <param name="OnPredictors">Against the model's weighted columns.</param>
/// <param name="Studentized">Koenker's (1981) form of the second, which does not assume normal errors.</param>
internal sealed record VarianceScore(TestOutcome? OnFitted, TestOutcome? OnPredictors, TestOutcome? Studentized)
{
    private const double Negligible = 1e-10;

    public static VarianceScore Of(LinearFit fit)
    {
        int n = fit.RowCount,
            p = fit.Rank;
        double[] sums = Parallelism.SumChunks(n, (start, count) => Sum(fit, start, count));
        var (vv, f, ff, fv) = (sums[^4], sums[^3], sums[^2], sums[^1]);
        double spread = ff - (f * f / n);
        var onFitted =
            Vectors.SumOfSquares(fit.Effects.AsSpan(fit.Design.HasIntercept ? 1 : 0)) > fit.RssFloor && spread > 0
                ? ChiSquared(fv * fv / spread / 2, 1)
                : null;

        // A constant joins the columns, unless they span it already.
        ReadOnlySpan<double> onV = sums.AsSpan(0, p),
            onOne = sums.AsSpan(p, p);
        double outside = n - Vectors.SumOfSquares(onOne),
            shared = Vectors.Dot(onV, onOne);
        bool spanned = outside <= Negligible * n;
        double explained = Vectors.SumOfSquares(onV) + (spanned ? 0 : shared * shared / outside);
        int degrees = spanned ? p - 1 : p;
        return degrees == 0
            ? new(onFitted, null, null)
            : new(
                onFitted,
                ChiSquared(explained / 2, degrees),
                vv > Negligible * n ? ChiSquared(n * explained / vv, degrees) : null
            );
    }

    private static TestOutcome ChiSquared(double statistic, int degrees) =>
        new(statistic, ChiSquare.Tail(statistic, degrees), degrees);

    // Q′v, Q′1, and then v′v, Σf, f′f and f′v, with f the fitted values less the first of them.
    private static double[] Sum(LinearFit fit, int first, int rows)
    {
        double Fitted(int row) => fit.Design.Response[row] - (fit.Residuals[row] / fit.Factors.RootWeight(row));
        int p = fit.Rank;
        double origin = Fitted(0),
            scale = fit.RowCount / fit.Rss;
        double[] sums = new double[(2 * p) + 4],
            v = new double[Parallelism.BlockRows],
            ones = [.. Enumerable.Repeat(1.0, v.Length)];
        foreach (var (start, count) in Parallelism.Blocks(first, rows))
        {
            for (int i = 0; i < count; i++)
            {
                double f = Fitted(start + i) - origin;
                v[i] = (scale * fit.Residuals[start + i] * fit.Residuals[start + i]) - 1;
                sums[^4] += v[i] * v[i];
                sums[^3] += f;
                sums[^2] += f * f;
                sums[^1] += f * v[i];
            }

            for (int j = 0; j < p; j++)
            {
                sums[j] += Vectors.Dot(fit.Q[j].AsSpan(start, count), v);
                sums[p + j] += Vectors.Dot(fit.Q[j].AsSpan(start, count), ones);
            }
        }

        return sums;
    }
}
