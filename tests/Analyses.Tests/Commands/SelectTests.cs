using System.Text;
using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Commands;

public class SelectTests
{
    private static JobSpec Select(string formula) => new() { Command = "select", Formula = formula };

    [Fact]
    public void Moore_without_three_rows_reproduces_Chatterjee_and_Hadis_table_10() =>
        Assert.Equal(
            ["x3", "x5"],
            FinishedJob
                .OfSample("moore", Select("y ~ .") with { Criterion = "rms", Drop = [1, 7, 20] })
                .Result.Select.Best.Terms
        );

    // From R: BIC(m), AIC(m) and coef(m) for m <- lm(mpg ~ wt + qsec + am, mtcars).
    [Theory]
    [InlineData("bic", 161.4481)]
    [InlineData("aic", 154.1194)]
    public void Best_model_comes_with_the_criterion_and_coefficients_of_R(string criterion, double expected)
    {
        var best = FinishedJob.OfSample("mtcars", Select("mpg ~ .") with { Criterion = criterion }).Result.Select.Best;
        Assert.Equal(["wt", "qsec", "am"], best.Terms);
        Assert.Equal(expected, best.CriterionValue, 1e-4);
        Assert.Equal(-3.916504, best.Coefficients[1].Estimate, 1e-6);
    }

    [Fact]
    public void Seed_changes_the_folds_and_nothing_else()
    {
        Contracts.Results.SelectedModel Best(int seed) =>
            FinishedJob.OfSample("mtcars", Select("mpg ~ .") with { Seed = seed }).Result.Select.Best;
        Assert.Equal(Best(1).CrossValidationError, Best(1).CrossValidationError);
        Assert.NotEqual(Best(1).CrossValidationError, Best(2).CrossValidationError);
        Assert.Equal(Best(1).Press, Best(2).Press, 1e-9);
    }

    [Fact]
    public void Time_limit_that_is_not_reached_changes_nothing() =>
        Assert.Equal(
            FinishedJob.OfSample("mtcars", Select("mpg ~ .") with { Top = 3 }).Text("summary.txt"),
            FinishedJob.OfSample("mtcars", Select("mpg ~ .") with { Top = 3, TimeLimit = 100 }).Text("summary.txt")
        );

    [Fact]
    public void Search_cut_short_gives_true_gaps()
    {
        string table = Encoding.UTF8.GetString(TestData.Simulate(60, 30));
        var exact = FinishedJob.OfText(table, Select("y ~ .")).Result.Select;
        var result = FinishedJob.OfText(table, Select("y ~ .") with { TimeLimit = 100 }, slicesPerStage: 1).Result;
        Assert.False(result.Select.Proved);
        Assert.Contains(result.Warnings, warning => warning.Contains("not proved"));
        Assert.Equal(exact.BySize.Count, result.Select.BySize.Count);
        Assert.All(result.Select.BySize.Zip(exact.BySize), pair =>
            Assert.InRange(pair.Second.Models[0].Rss, pair.First.LowerBound, pair.First.Models[0].Rss)
        );
    }

    [Theory]
    [InlineData("y,x\n1,1\n1,2\n1,4\n", "bic", null, "constant")]
    [InlineData("y,x\n1,1\n2,2\n4,4\n", "cp", null, "Cp needs")]
    [InlineData("y,x\n1,1\n3,2\n4,4\n", "bic", 0, "--max-terms")]
    public void Selection_that_cannot_be_made_says_why(string table, string criterion, int? maxTerms, string cause)
    {
        var spec = Select("y ~ x") with
        {
            Criterion = criterion,
            Keep = ["x"],
            Select = new() { MaxTerms = maxTerms },
        };
        var error = Assert.Throws<BadInputException>(() => FinishedJob.OfText(table, spec));
        Assert.Contains(cause, error.Message);
    }
}
