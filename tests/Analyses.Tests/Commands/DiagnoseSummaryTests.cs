using System.Text;
using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Commands;

public class DiagnoseSummaryTests
{
    private static JobSpec Diagnose(string formula, DiagnoseOptions options = null) =>
        new()
        {
            Command = "diagnose",
            Formula = formula,
            Diagnose = options ?? new(),
        };

    [Fact]
    public void Gesell_has_an_outlier_and_a_row_on_which_the_slope_rests()
    {
        var result = FinishedJob.OfSample("gesell", Diagnose("score ~ age")).Result;
        Assert.Equal(
            [(18, false, true), (19, true, false)],
            result.Diagnose.Standouts.Select(row => (row.Row, row.Outlier, row.HighLeverage))
        );
        Assert.Equal(["age"], result.Diagnose.Standouts[0].ChangesSignificance);
        Assert.InRange(result.Tests.Outlier.LowerBound, 0.041, result.Tests.Outlier.UpperBound);
        Assert.Equal(0.0423, result.Tests.Outlier.UpperBound, 4);
    }

    [Fact]
    public void Giant_stars_mask_each_other()
    {
        var findings = FinishedJob.OfSample("stars", Diagnose("light ~ temperature")).Result.Findings;
        Assert.Contains(findings, finding =>
            finding.StartsWith("Rows 11, 20, 30 and 34 lie far", StringComparison.Ordinal)
            && finding.Contains("changes sign")
        );
    }

    [Fact]
    public void Chatterjee_and_Hadis_table_9_is_reproduced()
    {
        var table = FinishedJob.OfSample("moore", Diagnose("y ~ .")).Result.Diagnose.WithoutTerm;
        Assert.Equal(
            [(17, 17), (17, 17), (17, 17), (2, 1), (17, 17)],
            table.Select(line => (line.Leverage[0].Row, line.Cook[0].Row))
        );
        Assert.Equal((3, 20), (table[3].Leverage[1].Row, table[3].Cook[1].Row));
    }

    // Shapiro-Francia is from its formula in R; Durbin-Watson's p is from 200,000 simulated responses.
    [Fact]
    public void Savings_tests_agree_with_R()
    {
        var tests = FinishedJob.OfSample("savings", Diagnose("sr ~ pop15 + pop75 + dpi + ddpi")).Result.Tests;
        Assert.Equal(0.9850896519723, tests.ShapiroFrancia.Statistic, 1e-11);
        Assert.Equal(0.683417007033, tests.ShapiroFrancia.PValue, 1e-10);
        Assert.Equal(0.778, tests.DurbinWatsonP, 0.006);
    }

    [Fact]
    public void Large_clean_data_names_no_row_and_says_what_is_left_out()
    {
        var job = FinishedJob.OfText(Encoding.UTF8.GetString(TestData.Simulate(12_000, 3)), Diagnose("y ~ ."));
        Assert.Equal(["No row is influential."], job.Result.Findings);
        Assert.Contains("The Shapiro-Francia test is left out above 5,000 rows.", job.Result.Tests.LeftOut);
        Assert.Equal(Enumerable.Range(1, 12_000).Select(row => (double)row), job.Numbers("row"));
    }

    [Fact]
    public void Chosen_measures_coefficients_predictions_and_rows_are_reported()
    {
        var job = FinishedJob.OfSample(
            "gesell",
            Diagnose(
                "score ~ age",
                new()
                {
                    Measures = ["Hadi", "partialCook"],
                    Focus = ["age"],
                    Predict = ["age=40"],
                    Downweight = [18],
                }
            )
        );
        Assert.EndsWith(
            "dfbetas:age,hadi,partialCook:(Intercept),partialCook:age,focusCook,predictionCook",
            job.Text("cases.csv").Split('\n')[0]
        );
        Assert.Equal(job.Numbers("partialCook:age")[17], job.Result.Diagnose.Focus[0].Value, 1e-12);
        Assert.Equal(18, job.Result.Diagnose.Prediction[0].Row);
        var without = FinishedJob.OfSample("gesell", Diagnose("score ~ age") with { Drop = [18] }).Result.Fit;
        Assert.Equal(
            without.Coefficients[1].Estimate,
            Assert.Single(job.Result.Diagnose.WeightPaths).Estimates[^1],
            1e-12
        );
    }

    [Theory]
    [InlineData("none", "")]
    [InlineData("parquet", "cases.parquet")]
    public void Per_row_file_has_the_chosen_format(string format, string name) =>
        Assert.Equal(
            name,
            FinishedJob
                .OfSample("gesell", Diagnose("score ~ age", new() { Cases = format }))
                .Files.SingleOrDefault(file => file.StartsWith("cases", StringComparison.Ordinal), "")
        );

    [Fact]
    public void Bad_options_name_themselves()
    {
        (DiagnoseOptions, string)[] cases =
        [
            (new() { Measures = ["hady"] }, "hadi"),
            (new() { Cases = "xml" }, "--cases"),
            (new() { Focus = ["agee"] }, "--focus"),
            (new() { Predict = ["age"] }, "--predict"),
            (new() { Downweight = [22] }, "--downweight"),
        ];
        Assert.All(cases, bad =>
            Assert.Contains(
                bad.Item2,
                Assert
                    .Throws<BadInputException>(() => FinishedJob.OfSample("gesell", Diagnose("score ~ age", bad.Item1)))
                    .Message
            )
        );
    }

    [Fact]
    public void Tiny_and_degenerate_tables_give_a_report()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            int rows = random.Next(1, 10),
                levels = random.Next(1, 5);
            string Line(int _) => $"{random.Next(4)},{random.Next(levels)},{random.Next(2)}\n";
            string csv = "y,a,b\n" + string.Concat(Enumerable.Range(0, rows).Select(Line));
            string[] formulas = ["y ~ a + b", "y ~ a", "y ~ 1", "y ~ 0 + a", "y ~ 0 + a + b", "y ~ a * b"];
            string formula = random.GetItems(formulas, 1)[0];
            var spec = Diagnose(
                formula,
                new()
                {
                    Measures = ["all"],
                    Predict = ["1"],
                    Downweight = [1],
                }
            );
            Assert.Equal(rows, FinishedJob.OfText(csv, spec).Cells("hadi").Length);
        }
    }
}
