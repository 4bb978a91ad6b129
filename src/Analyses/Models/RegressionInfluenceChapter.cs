using Influence.Numerics.Fitting;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

internal sealed class RegressionInfluenceChapter(JobContext job, RegressionInfluence influence)
{
    private const int RowsLabelled = 5;
    private const string OneStepGuide =
        "One step from the full fit towards the fit without each row. "
        + "It can understate the rows that matter most; --exact refits.";
    private const string ExactGuide =
        "The model was refitted without each row. "
        + "cook is the one-step approximation, and cookExact comes from the refit.";

    private readonly RowSheet sheet = influence.Sheet;
    private readonly bool isExact = influence.Refits is not null;

    /// <summary>The plot that every regression with leverages shows.</summary>
    public static Plot LeverageAgainstResidual(RowSheet sheet)
    {
        const string Reading = "Rows far to the right and far from zero move the fit most.";
        return sheet.Scatter("leverage", "rstandard", "Leverage against residual", Reading, new Rule(0));
    }

    /// <summary>Warns of the rows that a sheet flags as having leverage 1.</summary>
    public static Chapter LeverageOne(RowSheet sheet) =>
        sheet.Flagged(RegressionInfluence.LeverageOne) is [_, ..] alone
            ? new()
            {
                Warnings = [$"Leverage is 1 in {sheet.Job.NameRows(alone)}, so deletion measures are undefined there."],
            }
            : Chapter.Empty;

    public Chapter Write()
    {
        var large = influence.Top.Where(row => sheet[influence.Measure](row) > influence.CookCutoff);
        var main = new Chapter
        {
            Findings = [.. influence.Top.Take(1).Select(Strongest), .. influence.Misleading.Take(1).Select(Misleading)],
            Sections = [new("Influential rows", isExact ? ExactGuide : OneStepGuide, [.. Blocks()])],
            FlaggedRows = [.. large.Take(RowsLabelled)],
            Attachments = sheet.PerRowFile(),
        };
        return Chapter.Join(LeverageOne(sheet), influence.Refits?.Shortfalls() ?? Chapter.Empty, main);
    }

    private string Strongest(int row)
    {
        double[] change = influence.Change(row);
        double[] sizes = Array.ConvertAll(influence.InErrors(change), Math.Abs);
        CoefficientRole Role(int j) => job.ModelIfBuilt?.Design.RoleOf(influence.Names[j]) ?? CoefficientRole.Slope;
        int most = CoefficientRoles.MostMoved(sizes.Length, Role, j => sizes[j]);
        double estimate = influence.Model.Estimates[most];
        string cook =
            $"{(isExact ? "exact" : "one-step")} Cook's distance {Prose.Number(sheet[influence.Measure](row))}";
        return $"Row {job.RowName(row)} has the most influence ({cook}): without it {influence.Names[most]} "
            + $"moves by {Prose.Number(Math.Round(sizes[most], 2))} standard errors, "
            + $"from {Prose.Number(estimate)} to {(isExact ? "" : "about ")}{Prose.Number(estimate - change[most])}.";
    }

    private string Misleading(int worst) =>
        $"The one-step value misleads for {job.NameRows(influence.Misleading)}: "
        + $"it puts Cook's distance for row {job.RowName(worst)} at {Prose.Number(sheet["cook"](worst))}, "
        + $"and the refit at {Prose.Number(sheet["cookExact"](worst))}.";

    private IEnumerable<Block> Blocks()
    {
        string[] shown = ["leverage", "rstandard", "robustResidual", "cook", "cookExact", "likelihoodDistance"];
        yield return sheet.Table("The most influential rows", influence.Top, shown);
        yield return sheet.ByRow(
            influence.Measure,
            "Cook's distance",
            "How far all the coefficients move without the row. The line is 4/n; look for rows well clear of the rest.",
            influence.CookCutoff
        );
        if (sheet.Has("likelihoodDistance"))
        {
            const string Reading = "How much worse all the rows are fitted by the estimate made without this one.";
            yield return sheet.ByRow("likelihoodDistance", "Likelihood distance", Reading);
        }

        if (!isExact)
            yield break;
        string[] compared = ["cook", "cookExact", "likelihoodDistanceOneStep", "likelihoodDistance"];
        yield return sheet.Table("Where one step misleads", influence.Misleading.Take(job.Top), compared);
        const string Above = "Above the line, the one-step value understates the row's influence.";
        yield return sheet.Scatter("cook", "cookExact", "Exact against one-step", Above, new Rule(0, 1));
    }
}
