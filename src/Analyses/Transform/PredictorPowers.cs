using Influence.Contracts.Results;
using Influence.Numerics.Transformations;

namespace Influence.Analyses.Transform;

/// <summary>Box and Tidwell's powers of the predictors.</summary>
/// <param name="Found">Each predictor that can take a power, with its test.</param>
/// <param name="Results">The same as result keys.</param>
/// <param name="Formula">The model with the suggested powers; null where all are 1.</param>
internal sealed record PredictorPowers(PredictorPower[] Found, PredictorPowerResult[] Results, string? Formula)
{
    /// <summary>Null where there is no predictor, or nothing left to explain.</summary>
    public static PredictorPowers? Of(JobContext job, FormulaText text, CancellationToken cancellation)
    {
        var design = job.Model.Design;
        if (design.Terms.Count == 0 || job.Fit.IsPerfect)
            return null;
        var columns = text.Powerable().Select(term => term.FirstColumn);
        PredictorPower[] found = [.. BoxTidwell.Of(job.Fit, columns, job.Spec.Alpha, cancellation)];
        PredictorPowerResult Result(PredictorPower predictor) =>
            new()
            {
                Term = design.ColumnNames[predictor.Column],
                Test = ConstructedTest.Describe(predictor.Test, predictor.QuickPower),
                Power = predictor.Power,
                StdError = predictor.StdError,
                Suggested = predictor.Suggested,
            };
        var powers = found.Where(one => one.Suggested != 1).ToDictionary(one => one.Column, one => one.Suggested);
        return new(found, Array.ConvertAll(found, Result), powers.Count == 0 ? null : text.WithPredictors(powers));
    }
}
