using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Commands;

public class FragilityTests
{
    private const string Arms =
        "arm,dose,twice,site,y\nno,1,2,a,1\nno,2,4,b,2\nno,3,6,c,3\nyes,1,2,b,5\nyes,2,4,c,7\nyes,4,8,a,6\n";

    private static JobSpec Ask(string formula, string coefficient, string target = "sign") =>
        new()
        {
            Command = "fragility",
            Formula = formula,
            Fragility = new() { Coefficient = coefficient, Target = target },
        };

    [Fact]
    public void The_answer_is_said_plainly_and_the_path_ends_at_the_refit()
    {
        var result = FinishedJob.OfSample("stars", Ask("light ~ temperature", "temperature")).Result;
        Assert.Equal("Removing 2 of 47 rows flips the sign of temperature; no single row can.", result.Findings[0]);
        Assert.Equal(result.Fragility.Rows, result.Fragility.Path.Select(step => step.Row).Order());
        Assert.Equal(result.Fragility.EstimateWithout, result.Fragility.Path[^1].Estimate);
    }

    [Fact]
    public void A_coefficient_that_is_not_significant_needs_no_removal()
    {
        var result = FinishedJob.OfSample("stars", Ask("light ~ temperature", "temperature", "significance")).Result;
        Assert.Equal((0, 0, true), (result.Fragility.UpperBound, result.Fragility.LowerBound, result.Fragility.Proved));
        Assert.Contains("not significant at the 0.05 level to begin with", result.Findings[0]);
    }

    [Fact]
    public void Groups_that_do_not_overlap_cannot_be_flipped()
    {
        var job = FinishedJob.OfText(Arms, Ask("y ~ arm", "arm"));
        Assert.Equal(("armyes", true), (job.Result.Fragility.Coefficient, job.Result.Fragility.Proved));
        Assert.Contains("\"upperBound\": null", job.Text("result.json"));
        Assert.StartsWith("No removal from the 6 rows flips the sign", job.Result.Findings[0]);
    }

    [Fact]
    public void Time_running_out_leaves_honest_bounds()
    {
        var spec = Ask("sr ~ pop15 + pop75 + dpi + ddpi", "pop15");
        var (early, whole) = (
            FinishedJob.OfSample("savings", spec, slicesPerStage: 2).Result.Fragility,
            FinishedJob.OfSample("savings", spec).Result.Fragility
        );
        Assert.Equal((false, true), (early.Proved, whole.Proved));
        Assert.InRange(whole.LowerBound, early.LowerBound, early.UpperBound.Value);
    }

    [Theory]
    [InlineData("y ~ dose", "dos", "\"dose\"")]
    [InlineData("y ~ dose + twice", "twice", "earlier columns explain it")]
    [InlineData("y ~ site", "site", "such as \"siteb\"")]
    [InlineData("y ~ dose", "", "--coefficient")]
    public void A_name_without_an_estimate_is_explained(string formula, string name, string explanation) =>
        Assert.Contains(
            explanation,
            Assert.Throws<BadInputException>(() => FinishedJob.OfText(Arms, Ask(formula, name))).Message
        );
}
