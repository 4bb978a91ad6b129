using Influence.Analyses.Fit;
using Influence.Analyses.Models;
using Influence.Contracts.Results;
using Influence.Data.Text;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

internal sealed class GlmChapter(JobContext job, GlmInput input, Glm glm)
{
    private const double OverdispersionLevel = 1e-3;

    private readonly Family family = input.Problem.Family;

    /// <summary>The plot that every regression with leverages shows.</summary>
    public static Plot LeverageAgainstResidual(RowSheet sheet)
    {
        const string Reading = "Rows far to the right and far from zero move the fit most.";
        return sheet.Scatter("leverage", "rstandard", "Leverage against residual", Reading, new Rule(0));
    }

    public Chapter Rows(RegressionInfluence influence) =>
        Chapter.Join(
            new RegressionInfluenceChapter(job, influence).Write(),
            new() { Sections = [Residuals(influence.Sheet)] }
        );

    public Chapter Opening(FitResult fit, GlmResult result)
    {
        string outcome = job.Model.Responses is [{ Levels: [_, var success] }]
            ? $", for the chance of {Spelling.Quote(success)}"
            : "";
        string dispersion = family.EstimatesDispersion ? $", dispersion {Prose.Number(result.Dispersion)}" : "";
        var opening = ModelOpening.Write(
            job,
            fit,
            $"{Prose.Capitalize(result.Family)} regression with the {result.Link} link{outcome}",
            $"Deviance {Prose.Number(fit.Deviance)} on {Prose.Count(glm.Degrees, "degree")} of freedom{dispersion}",
            family.EstimatesDispersion ? "t" : "z"
        );
        bool showsRatios = family == Family.Exponential || Commands.Find(job.Spec.Command) == Commands.Analyze;
        Block[] ratios = result.Ratios is null
            ? []
            : [RatioTable.Of(job, glm, fit.Coefficients).Summarized(showsRatios)];
        return Chapter.Join(
            opening.Extended([.. AppliedChapter.Sentences(fit), .. ratios]),
            new() { Warnings = [.. input.Warnings, .. DispersionWarnings()] }
        );
    }

    private Section Residuals(RowSheet sheet)
    {
        var trend = sheet.Scatter(
            "linearPredictor",
            "devianceResidual",
            "Residuals against the linear predictor",
            "A trend suggests another link or a missing term. Small counts form curved bands.",
            new Rule(0)
        );
        Block[] times = family == Family.Exponential ? [CoxSnellPlot(sheet["coxSnell"])] : [];
        return new(
            "Residuals",
            "Whether the link and the variance suit the data.",
            [trend, LeverageAgainstResidual(sheet), .. times]
        );
    }

    private Plot CoxSnellPlot(Func<int, double> residual)
    {
        var expected = new double[glm.RowCount];
        var (left, sum) = (glm.RowCount, 0.0);
        foreach (int row in Enumerable.Range(0, glm.RowCount).OrderBy(residual))
            expected[row] = sum += 1.0 / left--;
        return new(
            "Cox–Snell residuals",
            "If the times are exponential, the points follow the line.",
            "Expected exponential order statistic",
            "coxSnell",
            [new Rule(0, 1), new RowPoints(row => expected[row], residual)]
        );
    }

    private IEnumerable<string> DispersionWarnings()
    {
        bool isBinary = family == Family.Binomial && Array.TrueForAll(input.Problem.Design.Response, y => y is 0 or 1);
        bool assumesVariance = !family.EstimatesDispersion && input.Problem.Design.Errors == ErrorKind.Classical;
        bool isTestable = assumesVariance && !isBinary && glm.Degrees > 0;
        if (double.IsNaN(glm.Tangent.Dispersion))
        {
            yield return "The model fits perfectly, so the dispersion, tests and deletion measures are undefined.";
        }
        else if (isTestable && ChiSquare.Tail(glm.PearsonChiSquare, glm.Degrees) < OverdispersionLevel)
        {
            yield return $"The response varies {Prose.Number(glm.PearsonChiSquare / glm.Degrees)} times as much as "
                + $"the {family.Name} family allows, so standard errors are too small and Cook's distances too large. "
                + GlmInput.DispersionAdvice(job, family);
        }
    }
}
