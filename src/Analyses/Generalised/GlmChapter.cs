using Influence.Analyses.Models;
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

    public string Figures =>
        $"Deviance {Prose.Number(glm.Fit.Deviance)} on {Prose.Count(glm.Degrees, "degree")} of freedom"
        + (family.EstimatesDispersion ? $", dispersion {Prose.Number(glm.Tangent.Dispersion)}" : "");

    public static string Title(JobContext job, GlmProblem problem) =>
        $"{Prose.Capitalize(problem.Family.Name)} regression with the {problem.Link.Name} link"
        + (
            job.Model.Responses is [{ Levels: [_, var success] }]
                ? $", for the chance of {Spelling.Quote(success)}"
                : ""
        );

    public Chapter Opening(Chapter usual)
    {
        bool showsRatios = family == Family.Exponential || Commands.Find(job.Spec.Command) == Commands.Analyze;
        return Chapter.Join(
            RatioTable.Of(job, glm) is { } ratios ? usual.Extended(ratios.Summarized(showsRatios)) : usual,
            new() { Warnings = [.. input.Warnings, .. DispersionWarnings(), .. WeightWarnings.Of(job, input.Problem)] }
        );
    }

    public Section Residuals(RowSheet sheet)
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
            [trend, RegressionInfluenceChapter.LeverageAgainstResidual(sheet), .. times]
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
        bool isClassical = input.Problem.Design.Errors == ErrorKind.Classical;
        bool isTestable = !family.EstimatesDispersion && !isBinary && glm.Degrees > 0;
        if (double.IsNaN(glm.Tangent.Dispersion))
        {
            yield return "The model fits perfectly, so the dispersion, tests and deletion measures are undefined.";
        }
        else if (isTestable && ChiSquare.Tail(glm.PearsonChiSquare, glm.Degrees) < OverdispersionLevel)
        {
            if (isClassical)
            {
                yield return $"The response varies {Prose.Number(glm.PearsonChiSquare / glm.Degrees)} times as much as "
                    + $"the {family.Name} family allows, so standard errors are too small "
                    + $"and Cook's distances too large. {GlmInput.DispersionAdvice(job, family)}";
            }

            if (Commands.ChoosesModel(job.Spec))
                yield return "With an overdispersed response, a criterion keeps too many terms whatever the errors.";
        }
    }
}
