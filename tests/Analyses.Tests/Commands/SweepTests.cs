using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Commands;

public class SweepTests
{
    private static JobSpec Sweep(string formula) => new() { Command = "sweep", Formula = formula };

    [Theory]
    [InlineData("aicc", 156.427063176593)]
    [InlineData("ebic", 161.448050382900)]
    [InlineData("adjr2", 0.833556080258)]
    public void Criteria_have_their_values_in_R(string criterion, double expected)
    {
        var spec = Sweep("mpg ~ .") with { Criterion = criterion, Keep = ["wt", "qsec", "am"] };
        var selected = FinishedJob.OfSample("mtcars", spec with { Command = "select" }).Result.Select;
        Assert.Equal(expected, selected.BySize[0].Models[0].CriterionValue, 1e-9);
        var swept = FinishedJob.OfSample("mtcars", spec).Result.Sweep;
        Assert.Equal(selected.Best.Terms, swept.Stability.Terms);
        Assert.All(swept.Firmness.Where(term => term.Without is not null), term =>
            Assert.Equal(term.Chosen, term.Difference > 0)
        );
    }

    [Fact]
    public void An_estimated_count_is_called_one_and_leaves_the_other_answers_proved()
    {
        var exact = FinishedJob.OfSample("mtcars", Sweep("mpg ~ .")).Result.Sweep;
        var result = FinishedJob
            .OfSample("mtcars", Sweep("mpg ~ .") with { Sweep = new() { Count = "estimate" } })
            .Result;
        Assert.True(
            result.Sweep is { Proved: false, ModelsProved: true, Smallest.Proved: true, Stability.Proved: true }
        );
        Assert.InRange(
            exact.AcceptableCount,
            result.Sweep.AcceptableEstimate.Lower,
            result.Sweep.AcceptableEstimate.Upper
        );
        Assert.Null(exact.AcceptableEstimate);
        Assert.Contains(result.Findings, finding => finding.StartsWith("About ", StringComparison.Ordinal));
        Assert.Empty(result.Warnings);
        Assert.Equal(-0.424958299562, result.Sweep.Firmness.Single(term => term.Term == "cyl").Difference, 1e-9);
    }

    [Theory]
    [InlineData(1000, true)]
    [InlineData(1e-6, false)]
    public void Under_a_time_limit_the_count_runs_only_if_it_will_finish(double seconds, bool counts)
    {
        var sweep = FinishedJob.OfSample("mtcars", Sweep("mpg ~ .") with { TimeLimit = seconds }).Result.Sweep;
        Assert.Equal((counts, counts), (sweep.Proved, sweep.AcceptableEstimate is null));
    }

    [Fact]
    public void Gasoline_reproduces_Gupta_and_Huangs_example()
    {
        var result = FinishedJob.OfSample("gasoline", Sweep("yield ~ .")).Result;
        Assert.Equal(
            ["Row 10 is influential.", "3 of 14 reduced models are acceptable; the smallest is temp10 + endpoint."],
            result.Findings.Take(2)
        );
        Assert.Equal(5.8917, result.Sweep.BySize.Single(size => size.Columns == 3).Threshold, 1e-4);
        Assert.Equal(
            ["endpoint", "temp10", "gravity", "pressure"],
            result.Sweep.Variables.Select(variable => variable.Term)
        );
    }

    [Fact]
    public void Patnaik_gives_the_papers_threshold()
    {
        var sweep = FinishedJob
            .OfSample("gasoline", Sweep("yield ~ .") with { Sweep = new() { Threshold = "patnaik" } })
            .Result.Sweep;
        Assert.Equal(5.8845, sweep.BySize.Single(size => size.Columns == 3).Threshold, 1e-4);
    }

    [Fact]
    public void Gasoline_without_the_influential_row_has_the_papers_sum_of_squares() =>
        Assert.Equal(
            150.4016,
            FinishedJob.OfSample("gasoline", Sweep("yield ~ temp10 + endpoint") with { Drop = [10] }).Result.Fit.Rss,
            1e-4
        );

    [Fact]
    public void Moore_reproduces_Chatterjee_and_Hadis_table_10()
    {
        var stability = FinishedJob.OfSample("moore", Sweep("y ~ .") with { Criterion = "rms" }).Result.Sweep.Stability;
        Assert.Equal(["x2", "x3", "x5"], stability.Terms);
        Assert.Equal(
            ["17: x2 x4 x5 +x4 -x3", "20: x3 x5 + -x2"],
            stability.Changes.Select(change =>
                $"{change.Rows[0]}: {string.Join(' ', change.Terms)} +{string.Concat(change.Enter)} "
                + $"-{string.Concat(change.Leave)}"
            )
        );
    }

    [Fact]
    public void Rows_keep_their_numbers_when_earlier_ones_are_dropped()
    {
        var result = FinishedJob.OfSample("gasoline", Sweep("yield ~ .") with { Drop = [1, 2] }).Result;
        Assert.Contains(10, result.Diagnose.InfluentialRows);
    }

    [Theory]
    [InlineData("mpg ~ .", 1)]
    [InlineData("mpg ~ factor(cyl) * wt + hp + qsec", 1)]
    [InlineData("mpg ~ 0 + wt + hp + qsec + I(2 * wt)", 1)]
    [InlineData("mpg ~ factor(carb) + wt + hp + qsec + am", 2)]
    [InlineData("mpg ~ wt + hp + qsec + am", 3)]
    public void Models_file_lists_every_model_with_the_sweeps_verdict(string formula, int deleteSize)
    {
        var job = FinishedJob.OfSample(
            "mtcars",
            Sweep(formula) with
            {
                Sweep = new() { AllModels = true, DeleteSize = deleteSize },
            }
        );
        string[] statuses = job.Cells("status", "models.csv");
        Assert.Equal(job.Result.Sweep.ModelCount, job.Cells("terms", "models.csv").Distinct().Count());
        Assert.Equal(job.Result.Sweep.AcceptableCount, statuses.Count(status => status == "acceptable"));
        Assert.Equal(job.Result.Sweep.InferiorCount, statuses.Count(status => status == "inferior"));
    }

    [Fact]
    public void Sweep_too_large_to_finish_says_so_before_it_starts()
    {
        string table = System.Text.Encoding.UTF8.GetString(TestData.Simulate(100, 50));
        Assert.Contains(
            "--keep",
            Assert.Single(
                FinishedJob.OfText(table, Sweep("y ~ .") with { Exhaustive = true }, slicesPerStage: 0).Notices
            )
        );
        Assert.Empty(FinishedJob.OfSample("mtcars", Sweep("mpg ~ .")).Notices);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Sweep_cut_short_says_that_it_is_not_proved(int deleteSize)
    {
        var result = FinishedJob
            .OfSample("mtcars", Sweep("mpg ~ .") with { Sweep = new() { DeleteSize = deleteSize } }, slicesPerStage: 1)
            .Result;
        Assert.True(result.Sweep.AcceptableCount + result.Sweep.InferiorCount < result.Sweep.ModelCount);
        Assert.False(result.Sweep.Proved);
        Assert.Contains(result.Warnings, warning => warning.Contains("not proved"));
    }

    [Theory]
    [InlineData("mpg ~ 0 + factor(cyl) + factor(am) + wt", "fix the first level of factor(am)")]
    [InlineData("mpg ~ cyl + factor(cyl) + wt", "factor(cyl) lacks its aliased columns")]
    public void Reduced_models_that_differ_from_their_formulas_get_one_warning(string formula, string warning) =>
        Assert.Single(
            FinishedJob.OfSample("mtcars", new() { Command = "analyze", Formula = formula }).Result.Warnings,
            sentence => sentence.Contains(warning)
        );

    [Fact]
    public void Perfect_fit_is_refused_by_sweep_and_explained_by_analyze()
    {
        const string Line = "y,x,z\n2,1,5\n4,2,3\n6,3,8\n8,4,1\n10,5,2\n12,6,9\n";
        Assert.Contains(
            "fits perfectly",
            Assert.Throws<BadInputException>(() => FinishedJob.OfText(Line, Sweep("y ~ ."))).Message
        );
        var result = FinishedJob.OfText(Line, new() { Command = "analyze", Formula = "y ~ ." }).Result;
        Assert.Null(result.Sweep);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("The sweep was left out", StringComparison.Ordinal)
        );
    }
}
