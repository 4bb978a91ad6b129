using Influence.Numerics.Absorbing;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Errors;

/// <summary>Covariances of coefficients that assume less than the classical one. Each is a lower triangle.</summary>
internal static class Sandwich
{
    // What the residuals of an iterated fit, or of one with several effects, may be off by, as a share of their length.
    private const double ResidualRounding = 1e-11;

    /// <summary>
    /// The covariance that the fit's design asks for. It is NaN wherever it is undefined, and a variance that is zero
    /// to rounding is exactly 0.
    /// </summary>
    public static double[][] Of(LinearFit fit)
    {
        double[][] covariance = Estimate(fit);
        foreach (var (j, rounding) in Rounding(fit, fit.Residuals, fit.Design.Clusters).Index())
            covariance[j][j] = covariance[j][j] <= rounding ? 0 : covariance[j][j];
        return covariance;
    }

    /// <summary>
    /// The variance that rounding alone can give each coefficient. A cluster's score is c′e over its rows, for c a row
    /// of (X′X)⁻¹X′. So errors in c and in e add at most their lengths times the other's, in the largest cluster.
    /// </summary>
    public static double[] Rounding(LinearFit fit, double[] residuals, Grouping? clusters)
    {
        double[] squares = Array.ConvertAll(residuals, residual => residual * residual);
        double longest = Math.Sqrt((clusters?.Sums(squares) ?? squares).Max());
        double largestShare = (clusters?.Sums(null).Max() ?? 1) / fit.RowCount;
        double error = ((fit.SpanRounding + ResidualRounding) * longest) + Math.Sqrt(fit.RssFloor * largestShare);
        return Array.ConvertAll(fit.InverseRows, row => error * error * Vectors.SumOfSquares(row));
    }

    /// <summary>The root of a variance. One that is zero or negative gives no standard error, and so no test.</summary>
    public static double StdError(double variance) => variance > 0 ? Math.Sqrt(variance) : double.NaN;

    private static double[][] Estimate(LinearFit fit)
    {
        var (n, clusters) = ((double)fit.RowCount, fit.Design.Clusters);
        double[][] Scaled(double scale) =>
            Of(fit.Q, fit.InverseRows, fit.Residuals, clusters, fit.ResidualDegrees > 0 ? scale : double.NaN);
        return fit.Design.Errors switch
        {
            ErrorKind.Hc0 => Scaled(1),
            ErrorKind.Hc1 => Scaled(n / fit.ResidualDegrees),
            ErrorKind.Hc2 => WithLeverage(fit, fit.Residuals, Math.Sqrt),
            ErrorKind.Hc3 => WithLeverage(fit, fit.Residuals, complement => complement),
            _ when clusters!.Count < 2 => Scaled(double.NaN),
            ErrorKind.Cr1 => Scaled(clusters.Count / (clusters.Count - 1.0) * (n - 1) / (n - ChargedParameters(fit))),
            _ => Jackknife(fit, clusters),
        };
    }

    /// <summary>R⁻¹(Σss′)R⁻ᵀ times a scale, where s is the sum of q·e over a cluster, or is one row's.</summary>
    public static double[][] Of(
        IReadOnlyList<double[]> q,
        double[][] inverseRows,
        double[] residuals,
        Grouping? clusters,
        double scale
    )
    {
        double[] Scores(int j)
        {
            AmbientCancellation.Check();
            var scores = new double[residuals.Length];
            Vectors.AddCombination(scores, inverseRows[j].AsSpan(j), q, 0, j);
            for (int row = 0; row < scores.Length; row++)
                scores[row] *= residuals[row];
            return clusters?.Sums(scores) ?? scores;
        }

        double[][] covariance = Triangle.Gram([.. Enumerable.Range(0, inverseRows.Length).Select(Scores)]);
        Array.ForEach(covariance, row => Vectors.Scale(row, scale));
        return covariance;
    }

    /// <summary>
    /// With each residual over a function of its 1 − h. A coefficient that rests on a row of leverage 1 has no such
    /// error, since that residual says nothing.
    /// </summary>
    public static double[][] WithLeverage(LinearFit fit, double[] residuals, Func<double, double> divisor)
    {
        double[] complement = fit.Deletions.Complement;
        double[] inflated = [.. residuals.Zip(complement, (e, left) => left == 0 ? 0 : e / divisor(left))];
        double[][] covariance = Of(fit.Q, fit.InverseRows, inflated, null, 1);
        bool[] restsOnOneRow = fit.Deletions.RestOnOneRow(fit);
        for (int j = 0; j < covariance.Length; j++)
            covariance[j][j] = restsOnOneRow[j] ? double.NaN : covariance[j][j];
        return covariance;
    }

    /// <summary>
    /// K, with the effects that are nested in the clusters counted as one: fixest's and reghdfe's rule.
    /// </summary>
    private static int ChargedParameters(LinearFit fit)
    {
        var design = fit.Design;
        Grouping[] nested = [.. design.Absorbed.Where(effect => effect.IsNestedIn(design.Clusters!))];
        if (nested.Length == 0)
            return fit.ParameterCount;
        int rank =
            nested.Length == design.Absorbed.Count ? fit.AbsorbedRank
            : nested is [var only] ? only.Count
            : new EffectSpace(nested, null).Rank;
        return fit.ParameterCount - rank + 1;
    }

    private static double[][] Jackknife(LinearFit fit, Grouping clusters)
    {
        double[] Change(int cluster)
        {
            AmbientCancellation.Check();
            double[] change = fit.SetDeletion.Without(clusters.RowsOf(cluster).ToArray()).Estimates;
            Vectors.AddScaled(change, -1, fit.Estimates);
            return change;
        }

        double[][] changes =
            fit.RowCount > Parallelism.ChunkRows
                ? Parallelism.Map(clusters.Count, Change)
                : [.. Enumerable.Range(0, clusters.Count).Select(Change)];
        double[][] covariance = Triangle.Zero(fit.Rank);
        foreach (double[] change in changes)
            covariance.AddSquare((clusters.Count - 1.0) / clusters.Count, change);
        return covariance;
    }
}
