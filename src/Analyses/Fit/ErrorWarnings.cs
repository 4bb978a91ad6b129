using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fit;

/// <summary>Says which coefficients have robust or clustered errors that are undefined, or not to be trusted.</summary>
internal static class ErrorWarnings
{
    private const int FewClusters = 30;

    // Under this many, a clustered test at 5% begins to reject clearly more often.
    private const double FewEffectiveClusters = 15;

    // Under this many, the jackknife may lose the coefficient with one cluster, and mends nothing.
    private const double FewestForJackknife = 3;

    /// <param name="design">The model.</param>
    /// <param name="result">Its fit.</param>
    /// <param name="variances">The coefficients' variances: NaN where undefined, and 0 where zero to rounding.</param>
    public static IEnumerable<string> Of(Design design, FitResult result, Func<double[]> variances) =>
        design.Errors == ErrorKind.Classical
            ? []
            : Undefined(result, variances)
                .Concat(design.Clusters is { } clusters ? OnClusters(design, clusters, result) : []);

    private static IEnumerable<string> Undefined(FitResult result, Func<double[]> variances)
    {
        if (result.N <= result.P || !result.Coefficients.Any(one => double.IsNaN(one.StdError)))
            yield break;
        var lacking = result
            .Coefficients.Zip(variances())
            .Where(one => double.IsNaN(one.First.StdError))
            .ToLookup(one => one.Second == 0, one => one.First.Name);
        if (lacking[true].ToArray() is [_, ..] zero)
        {
            string cause = result.Clusters is null
                ? "the rows that bear on it are fitted exactly"
                : "the fit leaves no cluster a say in it, as with one treated cluster and one other";
            yield return $"There is no {result.Errors} standard error and no test for {Prose.Some(zero)}: "
                + $"the variance is zero by construction, since {cause}.";
        }

        if (lacking[false].ToArray() is [_, ..] lost)
        {
            yield return $"The {result.Errors} standard error is undefined for {Prose.Some(lost)}, "
                + $"which cannot be estimated without some one {(result.Clusters is null ? "row" : "cluster")}.";
        }
    }

    private static IEnumerable<string> OnClusters(Design design, Grouping clusters, FitResult result)
    {
        // The intercept and the levels of a large factor are spoken of only where there is nothing else.
        var foremost = result.Coefficients.GroupBy(one => design.RoleOf(one.Name)).MinBy(role => role.Key);
        var tested = (foremost ?? Enumerable.Empty<CoefficientResult>())
            .Where(one => !double.IsNaN(one.StdError))
            .ToArray();
        CoefficientResult[] thin =
        [
            .. tested.Where(one => one.EffectiveClusters < FewEffectiveClusters).OrderBy(one => one.EffectiveClusters),
        ];
        double fewest = thin.FirstOrDefault()?.EffectiveClusters ?? FewEffectiveClusters;
        string risk =
            fewest < FewestForJackknife
                ? "No clustered test can be trusted on so few: even noise often looks significant."
                : "Clustered errors may then be too small."
                    + (design.Errors == ErrorKind.Cr1 ? " --errors cr3 is safer." : "");

        static string Counted(CoefficientResult one) =>
            $"{Prose.Number(Math.Round(one.EffectiveClusters!.Value, 1))} for {one.Name}";
        if (thin.Length > 0)
        {
            yield return "There are few clusters in effect. "
                + $"The {Prose.Number(clusters.Count)} of {clusters.Name} are worth this many equal ones: "
                + $"{Prose.Some([.. thin.Select(Counted)])}. {risk}";
        }
        else if (clusters.Count < FewClusters && tested.Length > 0)
        {
            yield return $"There are few clusters: {clusters.Name} has only {clusters.Count}. {risk}";
        }
    }
}
