using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Numerics.Robust;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

internal sealed class TrimmedChapter(JobContext job, TrimmedFit trimmed, RobustResult result, RowSheet sheet)
{
    /// <summary>The flag of a row with outlying predictors.</summary>
    public const string Distant = "distant";

    private const int RowsLabelled = 20;
    private const string Residual = RobustOutliers.Residual;
    private const string Guide =
        "Outliers cannot hide each other from a fit that only the better half of the rows decides.";

    private readonly int[] outliers = RobustOutliers.In(sheet);
    private readonly int[] distant = sheet.Flagged(Distant);

    public Chapter Write(FitResult fit, bool isMedian, bool hasSpread)
    {
        string figures =
            $"Scale {Prose.Number(trimmed.Scale)}; the coefficients are least squares on the "
            + $"{Prose.Count(trimmed.Reweighted.RowCount, "row")} that agree with it";
        var opening = ModelOpening.Write(
            job,
            fit,
            isMedian ? "Least median of squares" : "Least trimmed squares",
            figures
        );
        var rows = new Chapter
        {
            Findings = [RobustOutliers.Finding(job, outliers), .. DistanceFindings()],
            Warnings = [.. Warnings(hasSpread)],
            Sections = [new("Outliers and leverage points", Guide, [.. Blocks()])],
            FlaggedRows = [.. sheet.Ranked(Residual, outliers.Union(distant)).Take(RowsLabelled)],
            Attachments = sheet.PerRowFile(),
        };
        return Chapter.Join(opening, rows);
    }

    private IEnumerable<string> DistanceFindings()
    {
        if (result.DistanceCutoff is not { } cutoff)
            yield break;
        yield return distant.Length == 0
            ? "No row has outlying predictors."
            : $"{Prose.Count(distant.Length, "row has", "rows have")} outlying predictors "
                + $"(robust distance over {Prose.Number(cutoff)}): {RobustOutliers.Name(job, distant)}.";
        if (distant.Intersect(outliers).ToArray() is [_, ..] both)
            yield return $"Least squares is pulled most by the rows that are both: {RobustOutliers.Name(job, both)}.";
    }

    private IEnumerable<string> Warnings(bool hasSpread)
    {
        if (result.Complete is false)
            yield return "The time limit came before every start was tried, so a longer search may find a better fit.";
        if (trimmed.Scale == 0)
            yield return "Half of the rows or more fit exactly, "
                + "so the scale is zero and every other row is an outlier.";
        string cause = hasSpread
            ? "half of the rows have predictors on one plane"
            : "no predictor takes enough different values";
        if (result.DistanceCutoff is null)
            yield return $"There are no robust distances, since {cause}.";
    }

    private IEnumerable<Block> Blocks()
    {
        string[] shown = [Residual, "robustDistance", "classicalDistance"];
        yield return sheet.Table("The largest robust residuals", sheet.Top(Residual), shown);
        if (result.DistanceCutoff is { } cutoff)
        {
            yield return sheet.Scatter(
                "robustDistance",
                Residual,
                "Robust residual against distance",
                "Right of the upright line are leverage points: good ones inside the band, and bad ones outside it.",
                [.. RobustOutliers.Limits, new VerticalRule(cutoff)]
            );
            yield return sheet.Scatter(
                "classicalDistance",
                "robustDistance",
                "Robust against classical distance",
                "Rows at the upper left are outliers that the classical distance misses.",
                [new Rule(cutoff), new VerticalRule(cutoff)]
            );
        }

        const string Reading = "Rows beyond the lines are outliers.";
        yield return sheet.ByRow(
            Residual,
            "Robust residuals",
            Reading,
            Cutoffs.RobustResidual,
            -Cutoffs.RobustResidual
        );
        yield return Grid.Of(
            "Coefficients of the search and of least squares on every row",
            ["Coefficient", "Search", "Least squares"],
            job.Fit.Coefficients.Zip(trimmed.RawEstimates),
            line => [line.First.Name, line.Second, line.First.Estimate]
        );
    }
}
