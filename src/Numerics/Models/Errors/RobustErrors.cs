using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Errors;

/// <summary>
/// A coefficient's heteroscedasticity-consistent standard errors (White 1980; MacKinnon and White 1985).
/// </summary>
internal sealed record RobustErrors(double Hc0, double Hc1, double Hc2, double Hc3)
{
    /// <summary>
    /// One for each coefficient; undefined where zero to rounding. HC2 and HC3 are undefined for one that rests on a
    /// row of leverage 1.
    /// </summary>
    public static RobustErrors[] Of(LinearFit fit)
    {
        var deletions = fit.Deletions;
        double[] sums = Parallelism.SumChunks(fit.RowCount, (first, rows) => Sum(fit, deletions, first, rows));
        double[] rounding = Sandwich.Rounding(fit, fit.Residuals, null);
        RobustErrors OfCoefficient(bool restsOnOneRow, int j)
        {
            if (fit.ResidualDegrees == 0 || sums[3 * j] <= rounding[j])
                return new(double.NaN, double.NaN, double.NaN, double.NaN);
            double hc0 = Math.Sqrt(sums[3 * j]);
            double hc1 = hc0 * Math.Sqrt((double)fit.RowCount / fit.ResidualDegrees);
            return restsOnOneRow
                ? new(hc0, hc1, double.NaN, double.NaN)
                : new(hc0, hc1, Math.Sqrt(sums[(3 * j) + 1]), Math.Sqrt(sums[(3 * j) + 2]));
        }

        return [.. deletions.RestOnOneRow(fit).Select(OfCoefficient)];
    }

    // With c a column of X(X′X)⁻¹ and u = e/(1 − h), the three variances are Σ(ce)², Σ(ce)(cu) and Σ(cu)².
    private static double[] Sum(LinearFit fit, RowDeletions deletions, int first, int rows)
    {
        var sums = new double[3 * fit.Rank];
        double[] sensitivities = new double[Parallelism.BlockRows],
            plain = new double[sensitivities.Length],
            deleted = new double[sensitivities.Length],
            predicted = new double[sensitivities.Length];
        foreach (var (start, count) in Parallelism.Blocks(first, rows))
        {
            for (int i = 0; i < count; i++)
                predicted[i] = deletions.Complement[start + i] == 0 ? 0 : deletions.Predicted[start + i];
            for (int j = 0; j < fit.Rank; j++)
            {
                fit.Expand(fit.InverseRows[j], start, sensitivities.AsSpan(0, count));
                Array.Clear(plain);
                Array.Clear(deleted);
                Vectors.AddProduct(plain.AsSpan(0, count), sensitivities, fit.Residuals.AsSpan(start));
                Vectors.AddProduct(deleted.AsSpan(0, count), sensitivities, predicted);
                sums[3 * j] += Vectors.SumOfSquares(plain);
                sums[(3 * j) + 1] += Vectors.Dot(plain, deleted);
                sums[(3 * j) + 2] += Vectors.SumOfSquares(deleted);
            }
        }

        return sums;
    }
}
