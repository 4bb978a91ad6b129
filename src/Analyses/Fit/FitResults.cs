using Influence.Contracts.Results;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Analyses.Fit;

/// <summary>A fit and its coefficients as result keys.</summary>
internal static class FitResults
{
    /// <summary>
    /// Any regression's, with its sums of squares undefined, for the model to fill in those that it has.
    /// </summary>
    public static FitResult Of(JobContext job, FittedModel model)
    {
        var (design, effects) = (model.Design, model.Tangent.Factors.Absorbed);
        return Of(job, []) with
        {
            P = model.RowCount - model.Tangent.Degrees,
            Aliased = [.. design.ColumnNames.Except(model.Names)],
            Coefficients = Coefficients(model),
            Errors = model.Inference.IsClassical ? null : design.Errors.Key(),
            Clusters = design.Clusters is { } clusters ? Of(clusters) : null,
            SecondClusters = design.Clusterings is [_, var second] ? Of(second) : null,
            Absorbed = effects is null
                ? null
                : new()
                {
                    Effects = [.. design.Absorbed.Select(Of)],
                    Rank = effects.Rank,
                    Singletons = effects.Complement.Count(complement => complement == 0),
                    WithinRSquared = double.NaN,
                },
        };
    }

    /// <summary>The same from the coefficients alone, and the columns that are not aliased if some may be.</summary>
    public static FitResult Of(JobContext job, IEnumerable<Coefficient> coefficients, IEnumerable<int>? kept = null)
    {
        var (results, names) = (Coefficients(coefficients), job.Model.Design.ColumnNames);
        return new()
        {
            Formula = job.Model.Formula,
            N = job.Model.RowNumbers.Length,
            P = results.Length,
            Rss = double.NaN,
            Sigma = double.NaN,
            RSquared = double.NaN,
            Deviance = double.NaN,
            Aliased = kept is null ? [] : [.. Enumerable.Range(0, names.Count).Except(kept).Select(j => names[j])],
            Coefficients = results,
        };
    }

    public static GroupingResult Of(Grouping groups) => new() { Name = groups.Name, Count = groups.Count };

    /// <summary>Other estimates under the names of a model's.</summary>
    public static EstimateResult[] Named(IEnumerable<string> names, IEnumerable<double> estimates) =>
        [.. names.Zip(estimates, (name, estimate) => new EstimateResult { Name = name, Estimate = estimate })];

    public static CoefficientResult[] Coefficients(IEnumerable<Coefficient> coefficients) =>
        [
            .. coefficients.Select(one => new CoefficientResult
            {
                Name = one.Name,
                Estimate = one.Estimate,
                StdError = one.StdError,
                Statistic = one.Statistic,
                PValue = one.PValue,
            }),
        ];

    private static CoefficientResult[] Coefficients(FittedModel model)
    {
        double[]? effective = model.Design.Clusters is null ? null : EffectiveClusters.Of(model);
        CoefficientResult WithClusters(CoefficientResult result, int j) =>
            result with
            {
                EffectiveClusters = effective?[j],
                Degrees = model.Design.Errors == ErrorKind.Cr2 ? model.Inference.DegreesOf(j) : null,
            };
        return [.. Coefficients(model.Inference.Tests).Select(WithClusters)];
    }
}
