using Influence.Analyses.Models;
using Influence.Contracts.Results;
using Influence.Numerics;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;
using Influence.Numerics.Selection.Likelihood;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>A generalised linear model with all its terms.</summary>
internal sealed class GlmModel(JobContext job, GlmInput input, Glm glm)
    : RegressionModel(job, glm, "glm", GlmChapter.Title(job, input.Problem))
{
    public const string LikelihoodDistance = "likelihoodDistance";

    private readonly GlmChapter chapter = new(job, input, glm);

    public override string Distance => LikelihoodDistance;

    public override string? ChoiceObstacle =>
        LikelihoodChoice.Obstacle(glm.Names.Count)
        ?? (input.LacksLevels ? "It needs the rows that were left out, which select and sweep keep." : null);

    protected override FitResult Fit => base.Fit with { Deviance = glm.Fit.Deviance };

    protected override ModelResult Result =>
        base.Result with
        {
            Glm = new()
            {
                Family = input.Problem.Family.Name,
                Link = input.Problem.Link.Name,
                Dispersion = glm.Tangent.Dispersion,
                PearsonChiSquare = glm.PearsonChiSquare,
                Ratios = RatioTable.Applies(input.Problem.Link) ? Array.ConvertAll(glm.Estimates, Math.Exp) : null,
            },
        };

    protected override string Figures => chapter.Figures;

    protected override Func<double, double> DistanceOfCook => cook => cook * glm.Names.Count * glm.Tangent.Dispersion;

    /// <summary>
    /// A model with no estimate is refused, unless its submodels are wanted, since some of those may have one.
    /// </summary>
    public static JobModel Of(JobContext job)
    {
        bool comparesTerms = Commands.ComparesTerms(job.Spec);
        var input = GlmInput.Read(job, comparesTerms);
        var (problem, fit, _, _) = input;
        if (!comparesTerms)
            return fit.Status == FitStatus.Converged
                ? new GlmModel(job, input, new(problem, fit))
                : throw SeparationWarnings.Failure(job, problem, fit);
        double[] response = problem.Design.Response;
        bool spansConstant = problem.Design.HasIntercept || problem.Design.Absorbed.Count > 0;
        if (spansConstant && problem.Family.Side(response[0]) != 0 && Array.TrueForAll(response, y => y == response[0]))
            throw new BadInputException("The response is constant, so every model fits it equally well.");
        return Glm.IfEstimable(problem, fit) is { } glm
            ? new GlmModel(job, input, glm)
            : new GlmWithoutEstimate(job, input);
    }

    public override Grid? Readings(FittedModel best) => RatioTable.Of(Job, (Glm)best, " in the best model");

    protected override Chapter Opening(Chapter usual) => chapter.Opening(usual);

    protected override RowSheet Residuals()
    {
        double[] y = input.Problem.Design.Response;
        var sheet = new RowSheet(Job)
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

    protected override (ModelResult, Chapter) Explain(
        RegressionInfluence influence,
        Chapter usual,
        CancellationToken cancellation
    ) => (Result, Chapter.Join(usual, new() { Sections = [chapter.Residuals(influence.Sheet)] }));
}
