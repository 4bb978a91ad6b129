using Influence.Contracts.Results;
using Influence.Numerics.Collinearity;
using Influence.Reports.Documents;

namespace Influence.Analyses.Diagnose;

internal static class CollinearityChapter
{
    private const double HighVif = 10;
    private const double HighIndex = 30;
    private const double LargeChange = 2;
    private const double LargeShare = 0.5;
    private const int MaxNamed = 5;
    private const string Guide =
        "A VIF over 10, or a condition index over 30 that holds most of the variance of two or more coefficients, "
        + "marks a near dependence among the columns.";

    public static Chapter Of(JobContext job, CollinearityResult? result)
    {
        if (result is null)
            return Chapter.Empty;

        bool hasIndices = !double.IsNaN(result.ConditionNumber);
        return new()
        {
            Findings = [.. Inflated(result), .. Findings(job, result)],
            Warnings =
                hasIndices ? []
                : job.Fit.Rank <= ConditionIndices.MaxColumns
                    ? ["Condition indices are left out: the time limit came first."]
                : [$"Condition indices are left out above {ConditionIndices.MaxColumns} columns."],
            Sections = [new("Collinearity", Guide, [Inflation(result), .. hasIndices ? Indices(job, result) : []])],
        };
    }

    public static Chapter OfInflation(CollinearityResult? result) =>
        result is null
            ? Chapter.Empty
            : new()
            {
                Findings = [.. Inflated(result)],
                Sections =
                [
                    new(
                        "Collinearity",
                        "A VIF over 10 marks a near dependence among the columns, as the fit weights them.",
                        [Inflation(result)]
                    ),
                ],
            };

    private static Grid Inflation(CollinearityResult result) =>
        Grid.Of("Variance inflation", ["Term", "Columns", "VIF", "Inflation of a standard error"], result.Vif, term =>
            [term.Name, term.Degrees, term.Value, term.Adjusted]
        );

    private static IEnumerable<Block> Indices(JobContext job, CollinearityResult result)
    {
        string Shares(IEnumerable<double> proportions)
        {
            var large = job.Fit.Coefficients.Zip(proportions).Where(share => share.Second >= LargeShare);
            return string.Join(", ", large.Select(share => $"{share.First.Name} {Prose.Number(share.Second)}"));
        }

        yield return Grid.Of(
            "Condition indices",
            ["Index", "Variance proportions of 0.5 or more"],
            result.ConditionIndices,
            line => [line.Index, Shares(line.Proportions)]
        );
        yield return Grid.Of(
            $"Rows that change the condition number, now {Prose.Number(result.ConditionNumber)}",
            ["Row", "Without it", "Collinearity"],
            result.Rows,
            row => [job.NumberedCell(row.Row), row.ConditionNumberWithout, row.Effect]
        );
        if (result.RowsComplete is false)
            yield return new Paragraph("With so many columns, only the rows of highest leverage were tried.");
    }

    private static IEnumerable<string> Inflated(CollinearityResult result)
    {
        string[] high =
        [
            .. result.Vif.Where(term => term.Adjusted * term.Adjusted > HighVif).Select(term => term.Name),
        ];
        if (high.Length > 0)
        {
            string named = Prose.Some(high, MaxNamed) + (high.Length > MaxNamed ? " terms" : "");
            yield return $"Collinearity inflates the standard errors of {named}, "
                + $"by up to {Prose.Number(result.Vif.Max(term => term.Adjusted))} times.";
        }
    }

    private static IEnumerable<string> Findings(JobContext job, CollinearityResult result)
    {
        if (result.Rows is not [var first, ..])
            yield break;
        var (with, without) = (result.ConditionNumber, first.ConditionNumberWithout);
        if (Math.Max(with, without) >= Math.Max(HighIndex, LargeChange * Math.Min(with, without)))
        {
            yield return $"Row {job.RowName(job.RowOf(first.Row))} {first.Effect} collinearity: "
                + $"without it the condition number goes from {Prose.Number(with)} to {Prose.Number(without)}.";
        }
    }
}
