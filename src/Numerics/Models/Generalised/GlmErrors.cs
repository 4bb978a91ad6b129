using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Generalised;

/// <summary>
/// Wald's tests with the standard errors that the design asks for. The sandwich is that of the weighted least-squares
/// problem at the estimate, with Pearson's residuals (Zeileis 2006).
/// </summary>
internal static class GlmErrors
{
    /// <summary>Infinite, for a z test, unless the dispersion is estimated.</summary>
    public static double Degrees(Glm glm) =>
        glm.Problem.Family.EstimatesDispersion
            ? glm.Problem.Design.Clusters?.Count - 1 ?? glm.Degrees
            : double.PositiveInfinity;

    public static Coefficient[] Tests(Glm glm)
    {
        double[] errors =
            glm.Problem.Design.Errors == ErrorKind.Classical
                ? glm.Tangent.StdErrors
                : Array.ConvertAll(Variances(glm), Sandwich.StdError);
        return [.. glm.Names.Select((name, j) => Inference.Test(name, glm.Estimates[j], errors[j], Degrees(glm)))];
    }

    /// <summary>By other than classical errors: NaN where undefined, and 0 where zero to rounding.</summary>
    public static double[] Variances(Glm glm)
    {
        double[] rounding = Sandwich.Rounding(glm.Tangent.Columns, glm.Pearson, glm.Problem.Design.Clusters);
        return [.. Estimate(glm).Zip(rounding, (variance, least) => variance <= least ? 0 : variance)];
    }

    private static double[] Estimate(Glm glm)
    {
        var (design, columns, n) = (glm.Problem.Design, glm.Tangent.Columns, (double)glm.RowCount);
        double groups = design.Clusters?.Count ?? n;
        static double[] Diagonal(double[][] covariance) => Array.ConvertAll(covariance, row => row[^1]);
        double[] Scaled(double scale) =>
            Diagonal(
                Sandwich.Of(
                    columns.Q,
                    columns.InverseRows,
                    glm.Pearson,
                    design.Clusters,
                    glm.Degrees > 0 && groups > 1 ? scale : double.NaN
                )
            );
        return design.Errors switch
        {
            ErrorKind.Hc0 => Scaled(1),
            ErrorKind.Hc2 => Diagonal(Sandwich.WithLeverage(columns, glm.Pearson, Math.Sqrt)),
            ErrorKind.Hc3 => Diagonal(Sandwich.WithLeverage(columns, glm.Pearson, complement => complement)),
            ErrorKind.Cr3 when groups > 1 => Jackknife(glm, design.Clusters!),
            _ => Scaled(groups / (groups - 1) * (n - 1) / glm.Degrees),
        };
    }

    /// <summary>Undefined if the fit without some cluster has no estimate.</summary>
    private static double[] Jackknife(Glm glm, Grouping clusters)
    {
        var variances = new double[glm.Names.Length];
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            var refit = glm.Without(clusters.RowsOf(cluster).ToArray());
            for (int j = 0; j < variances.Length; j++)
                variances[j] += Math.Pow(refit.Estimate(j) - glm.Estimates[j], 2);
        }

        return variances.Scaled((clusters.Count - 1.0) / clusters.Count);
    }
}
