using Influence.Analyses.Fit;
using Influence.Analyses.Models;
using Influence.Contracts.Results;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>The opening of a report on the submodels of a model that has no estimate itself.</summary>
internal sealed class GlmWithoutEstimate(JobContext job, GlmInput input) : JobModel(job)
{
    private readonly double deviance = LeastDeviance.Of(input.Problem).Deviance;

    public override IRefittable Model => throw SeparationWarnings.Failure(Job, input.Problem, input.Fit);

    public override IEnumerable<IAnalysis> Rows() => [];

    public override IModelChoice Choice(SelectSettings settings) =>
        new LikelihoodChoice(new GlmSubmodels(input.Problem), settings);

    public override Grid? Readings(FittedModel best) => RatioTable.Of(Job, (Glm)best, " in the best model");

    public override ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var fit = input.Fit;
        var result = FitResults.Of(Job, [], fit.Factors.Kept) with
        {
            P = fit.Basis.Count + fit.Factors.AbsorbedRank,
            Deviance = deviance,
        };
        string figures = double.IsNaN(deviance)
            ? "The fit of all the terms did not converge"
            : $"With all the terms the deviance approaches {Prose.Number(deviance)}";
        string cause = fit.Status == FitStatus.Separated ? "separates some rows" : "has no estimate";
        string warning =
            $"The full model {cause}, so it has no coefficients. "
            + "Such a model is ranked by the least deviance that it approaches.";
        var opening = ModelOpening.Write(Job, result, GlmChapter.Title(Job, input.Problem), figures);
        return new(
            new JobResult { Fit = result },
            Chapter.Join(opening, new() { Warnings = [.. input.Warnings, warning] })
        );
    }
}
