using System.Globalization;
using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Commands;

public class ConclusionsTests
{
    private static readonly JobSpec Cars = new() { Formula = "mpg ~ wt + hp + drat" };
    private static readonly JobSpec Choice = Cars with
    {
        Command = "fragility",
        Fragility = new() { Target = "choice" },
    };

    [Fact]
    public void Analyze_opens_with_each_conclusion_and_its_sets_overturn_them()
    {
        var job = FinishedJob.OfSample("mtcars", Cars);
        var conclusions = job.Result.Conclusions;
        Assert.Equal([null, true, true, false], conclusions.Select(line => line.Belongs));
        Assert.Equal((0, true), (conclusions[3].Significance.UpperBound, conclusions[3].Significance.Proved));
        CoefficientResult Without(FewestRowsResult found, int j) =>
            FinishedJob
                .OfSample("mtcars", Cars with { Command = "diagnose", Drop = found.Rows })
                .Result.Fit.Coefficients[j];
        foreach (var (j, line) in conclusions.Index().Skip(1))
        {
            Assert.True(Without(line.Sign, j).Estimate * line.Estimate < 0);
            Assert.True(Without(line.Significance, j).PValue >= 0.05);
            Assert.InRange(line.Sign.LowerBound, 1, line.Sign.Rows.Count);
        }

        string[] lines = job.Text(ReportFiles.Summary).Split('\n');
        Assert.StartsWith("The fewest of the 32 rows", lines[0]);
        Assert.Equal(["wt", "hp", "drat", "(Intercept)"], lines[2..6].Select(line => line.Trim().Split(' ')[0]));
        string page = job.Text(ReportFiles.Page);
        Assert.InRange(
            page.IndexOf("To flip the sign", StringComparison.Ordinal),
            0,
            page.IndexOf("<h2>Findings", StringComparison.Ordinal)
        );
        Assert.DoesNotContain("dhatRatio", job.Text(ReportFiles.Summary));
    }

    [Fact]
    public void Conclusions_that_the_time_limit_cuts_off_claim_nothing()
    {
        var result = FinishedJob.OfSample("mtcars", Cars, slicesPerStage: 0).Result;
        Assert.All(result.Conclusions, line =>
            Assert.Equal((1, null, false), (line.Sign.LowerBound, line.Sign.UpperBound, line.Sign.Proved))
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("before every coefficient"));
    }

    [Fact]
    public void Choice_names_the_terms_that_select_finds_without_the_rows()
    {
        var found = FinishedJob.OfSample("mtcars", Choice).Result.Fragility;
        Assert.Equal((2, 2, true), (found.LowerBound, found.UpperBound, found.Proved));
        var without = FinishedJob
            .OfSample("mtcars", Cars with { Command = "select", Drop = found.Rows })
            .Result.Select.Best.Terms;
        Assert.Equal(["wt", "hp"], found.Choice.Terms);
        Assert.Equal(without, found.Choice.TermsWithout);
        Assert.Equal(without.Except(found.Choice.Terms), found.Choice.Enter);
        Assert.Equal(found.Choice.Terms.Except(without), found.Choice.Leave);
    }

    [Fact]
    public void Choice_among_one_model_cannot_change()
    {
        var found = FinishedJob.OfSample("mtcars", Choice with { Keep = ["wt", "hp", "drat"] }).Result.Fragility;
        Assert.Equal((null, true), (found.UpperBound, found.Proved));
    }

    [Fact]
    public void Choice_takes_no_coefficient()
    {
        var spec = Choice with
        {
            Fragility = new() { Target = "choice", Coefficient = "wt" },
        };
        Assert.Contains(
            "--coefficient",
            Assert.Throws<BadInputException>(() => FinishedJob.OfSample("mtcars", spec)).Message
        );
    }

    [Theory]
    [InlineData("year", "series", "year")]
    [InlineData("when", "dates", "when")]
    [InlineData("year,month", "months", "year and month")]
    [InlineData("year", "panel", "")]
    [InlineData("id", "series", "")]
    public void Serial_correlation_is_a_finding_only_in_time_order(string header, string kind, string order)
    {
        string Time(int row) =>
            kind switch
            {
                "series" => $"{1950 + row}",
                "dates" => new DateOnly(2020, 1, 1).AddDays(row).ToString("O", CultureInfo.InvariantCulture),
                "months" => $"{2000 + (row / 12)},{1 + (row % 12)}",
                _ => $"{2000 + (row % 10)}",
            };
        var lines = Enumerable
            .Range(0, 60)
            .Select(row => FormattableString.Invariant($"{Math.Sin(row / 5.0):F4},{row * 7 % 11},{Time(row)}"));
        var result = FinishedJob
            .OfText($"y,x,{header}\n{string.Join('\n', lines)}\n", new() { Command = "diagnose", Formula = "y ~ x" })
            .Result;
        Assert.True(result.Tests.DurbinWatsonP < 1e-6);
        string wanted = order == "" ? "serial correlation" : $"serial correlation in the order of {order} (";
        Assert.Equal(order != "", result.Findings.Any(finding => finding.Contains(wanted)));
    }

    [Fact]
    public void Finding_names_the_slope_before_the_level_that_moves_more()
    {
        var lines = Enumerable
            .Range(0, 48)
            .Select(row =>
                FormattableString.Invariant(
                    $"{(row == 5 ? 12 : 0) + Math.Sin(row * row):F4},{Math.Cos(row * 3):F4},s{row % 12}"
                )
            );
        var result = FinishedJob
            .OfText($"y,x,site\n{string.Join('\n', lines)}\n", new() { Command = "diagnose", Formula = "y ~ x + site" })
            .Result;
        Assert.Equal((6, "x"), (result.Diagnose.Standouts[0].Row, result.Diagnose.Standouts[0].Coefficient));
        Assert.Matches(
            "without it, x .*sites5",
            result.Findings.First(finding => finding.StartsWith("Row 6 is an", StringComparison.Ordinal))
        );
    }
}
