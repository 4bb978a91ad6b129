using Influence.Contracts.Options;
using Influence.Contracts.Results;
using Influence.Numerics.Cases;

namespace Influence.Grains.Schedules;

/// <summary>The rows on which a result says that something rests, for each command and kind of model.</summary>
internal static class RowsNamed
{
    // A cutoff of 4/n flags a share of any data by chance, so a row must also move the fit by so many standard errors.
    private const double ClearMove = 0.5;

    /// <summary>Null where the job looks at no rows.</summary>
    public static int[]? In(JobResult result) => Find(result)?.Distinct().ToArray();

    private static IEnumerable<int>? Find(JobResult result) =>
        result switch
        {
            // D-hat's test alone flags a share of any data too.
            { Diagnose: { } diagnose } => (diagnose.Standouts ?? [])
                .Where(row => row.Influential)
                .Select(row => row.Row),
            { Model: { Deletion: { } deletion } model } => Deleted(deletion, model, result.Fit),
            { Model.Robust: { } robust } => robust.Outliers,
            { Model.Layers: { } layers } => layers.Take(1).SelectMany(layer => layer.Rows),
            { Fragility: { } fragility } => fragility.Rows,
            { Subsets: { } sizes } => sizes.SelectMany(size => size.Sets.Take(1)).SelectMany(set => set.Rows),
            { Sweep: { } sweep } => sweep.Stability.Changes.SelectMany(change => change.Rows),
            { Transform.Deletion: { } deletion } => deletion.DecisiveRows,
            _ => null,
        };

    /// <summary>
    /// A measure other than Cook's distance has no cutoff, and the report names the row that leads it.
    /// </summary>
    private static IEnumerable<int> Deleted(DeletionResult deletion, ModelResult model, FitResult? fit)
    {
        var strong =
            fit is not null && deletion.Measure is "cook" or "cookExact"
                ? deletion.Rows.Where(row => row.Value > CookCutoff(fit, model.Multivariate?.Responses.Count ?? 1))
                : deletion.Rows.Take(1);
        return
        [
            .. strong.Select(row => row.Row),
            .. deletion.Failures.Select(failure => failure.Row),
            .. model.Robust?.Outliers ?? [],
        ];
    }

    /// <summary>
    /// Cook's distance is the squared move in standard errors, divided by the number of coefficients.
    /// </summary>
    private static double CookCutoff(FitResult fit, int responses) =>
        Math.Max(
            new Cutoffs(fit.N, fit.P, JobOptions.Common.Alpha.Default).JointCook(responses).Upper,
            ClearMove * ClearMove / fit.Coefficients.Count
        );
}
