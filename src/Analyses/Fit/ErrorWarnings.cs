using Influence.Contracts.Results;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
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

    public static IEnumerable<string> Of(FittedModel model, FitResult result, bool allowsCr2) =>
        model.Inference.IsClassical
            ? []
            : Undefined(model.Inference, result)
                .Concat(
                    model.Design.Clusterings.MinBy(one => one.Count) is { } clusters
                        ? OnClusters(model.Design, clusters, result, allowsCr2)
                        : []
                );

    private static IEnumerable<string> Undefined(Inference inference, FitResult result)
    {
        if (result.N <= result.P || !result.Coefficients.Any(one => double.IsNaN(one.StdError)))
            yield break;
        string[] Having(Predicate<double> variance) =>
            [
                .. result
                    .Coefficients.Zip(inference.Variances)
                    .Where(one => variance(one.Second))
                    .Select(one => one.First.Name),
            ];
        if (Having(variance => variance < 0) is [_, ..] negative)
        {
            yield return $"There is no standard error and no test for {Prose.Some(negative)}: the two-way variance is "
                + "negative, as it can be with few clusters. Cluster by one of the two.";
        }
        if (Having(variance => variance == 0) is [_, ..] zero)
        {
            string cause = result.Clusters is null
                ? "the rows that bear on it are fitted exactly"
                : "the fit leaves no cluster a say in it, as with one treated cluster and one other";
            yield return $"There is no {result.Errors} standard error and no test for {Prose.Some(zero)}: "
                + $"the variance is zero by construction, since {cause}.";
        }

        if (Having(double.IsNaN) is [_, ..] lost)
        {
            var (unit, other) = result.Clusters is null ? ("row", "hc1") : ("cluster", "cr1");
            string cause = inference.HasFailedRefit ? "since the fit does not converge" : "which cannot be estimated";
            bool areFew = result
                .Coefficients.Where(one => lost.Contains(one.Name))
                .All(one => one.EffectiveClusters < FewestForJackknife);
            yield return $"The {result.Errors} standard error is undefined for {Prose.Some(lost)}, "
                + $"{cause} without some one {unit}. --errors {other} gives one"
                + (areFew ? ", which cannot be trusted on so few effective clusters." : ".");
        }
    }

    private static IEnumerable<string> OnClusters(Design design, Grouping clusters, FitResult result, bool allowsCr2)
    {
        // The intercept, and the dummies or trends of the clusters themselves, are spoken of only where there is
        // nothing else.
        int Standing(CoefficientResult one) =>
            design.RoleOf(one.Name) switch
            {
                CoefficientRole.Intercept => 2,
                CoefficientRole.Level when design.TermOf(one.Name)!.ColumnCount >= clusters.Count - 1 => 1,
                _ => 0,
            };
        var foremost = result.Coefficients.GroupBy(Standing).MinBy(group => group.Key);
        var tested = (foremost ?? Enumerable.Empty<CoefficientResult>())
            .Where(one => !double.IsNaN(one.StdError))
            .ToArray();
        CoefficientResult[] thin =
        [
            .. tested.Where(one => one.EffectiveClusters < FewEffectiveClusters).OrderBy(one => one.EffectiveClusters),
        ];
        double fewest = thin.FirstOrDefault()?.EffectiveClusters ?? FewEffectiveClusters;

        // Satterthwaite's degrees of freedom allow for all but the fewest.
        if (design.Errors == ErrorKind.Cr2 && fewest >= FewestForJackknife)
            yield break;
        string risk =
            fewest < FewestForJackknife
                ? $"No clustered test can be trusted on fewer than {FewestForJackknife}: "
                    + "even noise often looks significant."
                : "Clustered errors may then be too small."
                    + (
                        design is { Errors: ErrorKind.Cr1, Clusterings.Count: 1 }
                            ? $" --errors {(allowsCr2 ? "cr2 or " : "")}cr3 is safer."
                            : ""
                    );

        static string Counted(CoefficientResult one) =>
            $"{Prose.Number(Math.Round(one.EffectiveClusters!.Value, 1))} for {one.Name}";
        if (thin.Length > 0)
        {
            yield return "There are few clusters in effect. "
                + $"The {Prose.Number(clusters.Count)} clusters of {clusters.Name} are worth this many equal ones: "
                + $"{Prose.Some([.. thin.Select(Counted)])}. {risk}";
        }
        else if (clusters.Count < FewClusters && tested.Length > 0)
        {
            yield return $"There are few clusters: {clusters.Name} has only {clusters.Count}. {risk}";
        }
    }
}
