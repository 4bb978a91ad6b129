using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Robust;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

internal sealed class MEstimateChapter(JobContext job, Psi psi, HuberStep[] path)
{
    private const int MaxCurves = 6;
    private const string PathTitle = "Coefficients as Huber's constant varies";
    private const string Guide =
        "An M-estimate resists outlying responses, but not rows with outlying predictors; --method lts resists both.";

    private readonly double[] constants = Array.ConvertAll(path, step => step.Tuning);

    public Chapter Write(RowSheet sheet, Chapter influence)
    {
        int[] outliers = RobustOutliers.In(sheet);
        const string Reading = "Rows beyond the lines are outliers, and have little weight.";
        var residuals = sheet.Scatter(
            "fitted",
            RobustOutliers.Residual,
            "Robust residuals",
            Reading,
            RobustOutliers.Limits
        );
        var robust = new Chapter
        {
            Sections = [new("The robust fit", Guide, [residuals, PathTable(), PathPlot()])],
            FlaggedRows = [.. sheet.Ranked(RobustOutliers.Residual, outliers).Take(job.Top)],
        };
        return Chapter.Join(new() { Findings = [RobustOutliers.Finding(job, outliers)] }, influence, robust);
    }

    private Grid PathTable()
    {
        Cell[] Line(Coefficient plain, int j) =>
            [plain.Name, .. path.Select(step => step.Estimates[j]), plain.Estimate];
        string[] headings = ["Coefficient", .. constants.Select(Prose.Number), "least squares"];
        return new Grid(PathTitle, headings, [.. job.Fit.Coefficients.Select(Line)]).Summarized(when: !psi.Redescends);
    }

    private Plot PathPlot()
    {
        Curve Moves(Coefficient plain, int j) =>
            new(constants, [.. path.Select(step => (step.Estimates[j] - plain.Estimate) / plain.StdError)])
            {
                Legend = plain.Name,
            };
        var furthest = job
            .Fit.Coefficients.Select(Moves)
            .OrderByDescending(curve => curve.Y.Max(Math.Abs))
            .Take(MaxCurves);
        return new Plot(
            PathTitle,
            "Zero is least squares. A curve that leaves it as the constant falls belongs to a coefficient "
                + "that the large residuals hold in place.",
            "Huber's constant",
            "Move, in standard errors",
            [new Rule(0), .. furthest.Select((curve, series) => curve with { Series = series })]
        );
    }
}
