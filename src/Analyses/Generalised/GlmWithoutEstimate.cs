using Influence.Analyses.Models;
using Influence.Contracts.Results;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>The opening of a report on the submodels of a model that has no estimate itself.</summary>
internal sealed class GlmWithoutEstimate(JobContext job, GlmInput input, GlmFit fit) : IAnalysis
{
    private readonly double deviance = Infimum.Of(input.Problem).Deviance;

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var (family, link) = (input.Problem.Family.Name, input.Problem.Link.Name);
        var result = ModelOpening.Fit(job, [], fit.Factors.Kept) with { P = fit.Basis.Count, Deviance = deviance };
        string figures = double.IsNaN(deviance)
            ? "The fit of all the terms did not converge"
            : $"With all the terms the deviance approaches {Prose.Number(deviance)}";
        string cause = fit.Status == FitStatus.Separated ? "separates some rows" : "has no estimate";
        string warning =
            $"The full model {cause}, so it has no coefficients. "
            + "Such a model is ranked by the least deviance that it approaches.";
        var opening = ModelOpening.Write(
            job,
            result,
            $"{Prose.Capitalize(family)} regression with the {link} link",
            figures
        );
        return new(
            new JobResult { Fit = result },
            Chapter.Join(opening, new() { Warnings = [.. input.Warnings, warning] })
        );
    }
}
