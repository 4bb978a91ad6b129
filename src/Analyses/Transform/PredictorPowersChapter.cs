using Influence.Contracts.Results;
using Influence.Numerics.Transformations;
using Influence.Reports.Documents;

namespace Influence.Analyses.Transform;

internal static class PredictorPowersChapter
{
    private const int MaxPlots = 12;
    private const string Guide =
        "Box and Tidwell's test adds x ln x for each predictor, with the response as it is. "
        + "Only the powers of those that pass are iterated.";

    public static Chapter Of(JobContext job, PredictorPowers powers)
    {
        var results = powers.Results;
        string[] headings = ["Predictor", "t", "p", "One-step power", "Iterated", "Std. error", "Suggested"];
        var table = Grid.Of("Box-Tidwell powers of the predictors", headings, results, Line).Summarized();
        Plot Illustrate(PredictorPower one) =>
            ConstructedTestsChapter.Illustrate(
                job,
                $"Power of {job.Model.Design.ColumnNames[one.Column]}",
                "x ln x",
                one.Test
            );
        var plots = powers
            .Found.OrderByDescending(one => Math.Abs(one.Test.Statistic))
            .Take(MaxPlots)
            .Select(Illustrate);
        return new()
        {
            Findings = [.. Findings(results)],
            Warnings = [.. Warnings(results, job.Spec.Alpha)],
            Sections = [new("Powers of the predictors", Guide, [table, .. Untested(job, results), .. plots])],
        };
    }

    private static Cell[] Line(PredictorPowerResult one)
    {
        static Cell IfDefined(double value) => double.IsNaN(value) ? new Cell("") { IsNumber = true } : value;
        var suggested = new Cell(FormulaText.Power(one.Suggested)) { IsNumber = true, SortKey = one.Suggested };
        var test = one.Test;
        return
        [
            one.Term,
            test.Statistic,
            test.PValue,
            test.QuickPower,
            IfDefined(one.Power),
            IfDefined(one.StdError),
            suggested,
        ];
    }

    private static IEnumerable<string> Findings(PredictorPowerResult[] results)
    {
        var bent = results.Where(one => one.Suggested != 1);
        if (
            bent.Select(one => $"the power {FormulaText.Power(one.Suggested)} of {one.Term}").ToArray() is [_, ..] asked
        )
            yield return $"With the response as it is, the predictors ask for {Prose.Some(asked)}.";
    }

    private static IEnumerable<string> Warnings(PredictorPowerResult[] results, double alpha)
    {
        string[] unsettled =
        [
            .. results.Where(one => one.Test.PValue <= alpha && double.IsNaN(one.Power)).Select(one => one.Term),
        ];
        if (unsettled.Length == 0)
            yield break;
        yield return $"The Box-Tidwell iteration did not settle for {Prose.Some(unsettled)}. "
            + "The fit bends in a way that no power follows; try a square term.";
    }

    private static IEnumerable<Block> Untested(JobContext job, PredictorPowerResult[] results)
    {
        string[] passed = [.. job.Model.Design.Terms.Select(term => term.Name).Except(results.Select(one => one.Term))];
        if (passed.Length == 0)
            yield break;
        string text =
            $"No power was tested for {Prose.Some(passed)}. A power takes a positive predictor with three values "
            + "or more that is in no other term, and one spare row for each.";
        yield return new Paragraph(text) { InSummary = true };
    }
}
