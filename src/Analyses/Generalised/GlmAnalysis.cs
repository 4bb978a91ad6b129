using Influence.Analyses.Models;
using Influence.Numerics.Generalised;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>Influence in a generalised linear model.</summary>
internal sealed class GlmAnalysis : IAnalysis
{
    private readonly JobContext job;
    private readonly FittedGlm fitted;
    private readonly GlmInput input;
    private readonly Glm glm;
    private readonly RefitSearch? search;

    public GlmAnalysis(JobContext job, FittedGlm fitted)
    {
        (this.job, this.fitted, input, glm) = (job, fitted, fitted.Input, fitted.Glm);
        search = RegressionInfluence.Search(job, glm);
    }

    public IReadOnlyList<Pipeline> Pipelines => search?.Pipelines ?? [];

    public IEnumerable<string> Notices => search?.Notices ?? [];

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        double Distance(double cook) => cook * glm.Names.Length * glm.Tangent.Dispersion;
        var influence = new RegressionInfluence(
            Residuals(),
            glm,
            glm.Names,
            search?.Conclude(outcomes, cancellation),
            Distance
        );
        var (result, opening) = fitted.Conclude(outcomes, cancellation);
        return new(
            result with
            {
                Model = result.Model! with { Deletion = influence.Result() },
            },
            Chapter.Join(opening, new GlmChapter(job, input, glm).Rows(influence))
        );
    }

    private RowSheet Residuals()
    {
        double[] y = input.Problem.Design.Response;
        var sheet = new RowSheet(job)
            .With("fitted", glm.Fitted)
            .With("residual", row => y[row] - glm.Fitted(row))
            .With("linearPredictor", row => glm.Fit.Eta[row])
            .With("pearsonResidual", row => glm.Pearson[row])
            .With("devianceResidual", glm.DevianceResidual)
            .With("rstandard", row => glm.Tangent.Standardize(row, glm.DevianceResidual(row)))
            .With("rstudent", glm.Studentized);
        return input.Problem.Family == Family.Exponential
            ? sheet.With("coxSnell", row => y[row] / glm.Fitted(row))
            : sheet;
    }
}
