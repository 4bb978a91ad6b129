using Influence.Analyses.Fit;
using Influence.Analyses.Models;
using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>
/// A job's generalised linear model with all its terms: what its analyses share, and the first of them.
/// </summary>
internal sealed class FittedGlm : IAnalysis
{
    private readonly JobContext job;

    private FittedGlm(JobContext job, GlmInput input, Glm glm)
    {
        (this.job, Input, Glm) = (job, input, glm);
        Tests = GlmErrors.Tests(glm);
    }

    public GlmInput Input { get; }

    public Glm Glm { get; }

    public Coefficient[] Tests { get; }

    public FastRefits Refits => field ??= new(Glm);

    /// <summary>Reads the job's model, with the standard errors that it asks for.</summary>
    public static GlmInput Read(JobContext job, bool keepsEveryLevel = false)
    {
        var input = GlmInput.Read(job, keepsEveryLevel);
        var design = input.Problem.Design.WithErrors(job.Model.Design.Errors, job.Model.Design.Clusters);
        return input with { Problem = input.Problem with { Design = design } };
    }

    /// <summary>Refuses a model that has no estimate.</summary>
    public static FittedGlm Of(JobContext job)
    {
        var input = Read(job);
        var fit = new GlmFit(input.Problem);
        return fit.Status == FitStatus.Converged
            ? new(job, input, new Glm(input.Problem, fit))
            : throw GlmFailure.Of(job, input.Problem, fit.Status);
    }

    /// <summary>The fit, or what can be said of a model that has no estimate while some of its submodels may.</summary>
    public static IAnalysis OrLimit(JobContext job, GlmInput input)
    {
        var fit = new GlmFit(input.Problem);
        return Glm.IfEstimable(input.Problem, fit) is { } glm
            ? new FittedGlm(job, input, glm)
            : new GlmWithoutEstimate(job, input, fit);
    }

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var (design, link) = (Input.Problem.Design, Input.Problem.Link);
        var fit = ModelOpening.Fit(job, Tests, Glm.Fit.Factors.Kept) with
        {
            Deviance = Glm.Fit.Deviance,
            Coefficients = FitAnalysis.Results(Tests, Glm.Tangent.Factors, design.Clusters),
            Errors = design.Errors == ErrorKind.Classical ? null : design.Errors.Key(),
            Clusters = design.Clusters is { } clusters ? FitAnalysis.Result(clusters) : null,
        };
        GlmResult own = new()
        {
            Family = Input.Problem.Family.Name,
            Link = link.Name,
            Dispersion = Glm.Tangent.Dispersion,
            PearsonChiSquare = Glm.PearsonChiSquare,
            Ratios = RatioTable.Applies(link) ? Array.ConvertAll(Glm.Estimates, Math.Exp) : null,
        };
        var opening = new GlmChapter(job, Input, Glm).Opening(fit, own);
        return new(
            new JobResult
            {
                Fit = fit,
                Model = new() { Kind = "glm", Glm = own },
            },
            Chapter.Join(
                opening,
                new()
                {
                    Warnings =
                    [
                        .. ErrorWarnings.Of(design, fit, () => GlmErrors.Variances(Glm)),
                        .. WeightWarnings.Of(job, Input.Problem),
                    ],
                }
            )
        );
    }
}
