using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Commands.Models;

/// <summary>Expected values are from refits with R's glm, and from its sandwich package.</summary>
public class GlmSearchTests
{
    private static readonly JobSpec Births = new()
    {
        Formula = "low ~ age + lwt + race + smoke + ptl + ht + ui",
        Model = new() { Family = "binomial" },
    };

    public static TheoryData<JobSpec, string> Refused =>
        new()
        {
            { Births with { Command = "select", Criterion = "cp" }, "Use bic, aic, aicc or ebic" },
            {
                Births with
                {
                    Command = "sweep",
                    Sweep = new() { DeleteSize = 2 },
                },
                "--delete-size cannot be used with --family binomial"
            },
            {
                Births with
                {
                    Command = "subsets",
                    Subsets = new() { Measure = "wilks" },
                },
                "rank sets by the model's own distance"
            },
            { Births with { Command = "transform" }, "transform cannot be used with --family binomial" },
            { Births with { Command = "select", Formula = "I(0 * low) ~ age" }, "constant" },
        };

    [Theory]
    [MemberData(nameof(Refused))]
    public void What_has_no_meaning_is_refused_by_name(JobSpec spec, string message) =>
        Assert.Contains(message, Assert.Throws<BadInputException>(() => Run(spec)).Message);

    [Fact]
    public void Select_ranks_by_deviance_and_gives_the_criterion_as_R_does()
    {
        var select = Run(Births with { Command = "select" }).Select;
        Assert.Equal(["lwt", "ht"], select.Best.Terms);
        Assert.Equal((true, 9, true), (select.Proved, select.BySize.Count, select.Best.HasEstimate));
        Assert.Equal(221.1420916579, select.Best.Deviance.Value, 8);
        Assert.Equal(236.867332703, select.Best.CriterionValue, 8);
    }

    [Fact]
    public void Criteria_count_the_likelihood_of_counts_and_of_weighted_trials()
    {
        JobSpec spec = new() { Command = "select", Criterion = "aic" };
        var looms = spec with
        {
            Formula = "breaks ~ wool * tension",
            Model = new() { Family = "poisson" },
        };
        Assert.Equal(468.969208941, FinishedJob.OfSample("warpbreaks", looms).Result.Select.Best.CriterionValue, 7);
        const string Trials = "s,n,x,w,z\n1,10,1,1,0\n3,9,2,2,1\n4,8,3,1,0\n8,11,4,3,1\n9,10,5,1,1\n2,7,6,2,0\n";
        var shares = spec with { Formula = "cbind(s, n - s) ~ x + z", Weights = "w", Model = Births.Model };
        Assert.Equal(
            38.8255680796,
            FinishedJob.OfText(Trials, shares).Result.Select.BySize[^1].Models[0].CriterionValue,
            7
        );
    }

    [Fact]
    public void Separated_models_are_ranked_by_their_limit_and_named()
    {
        const string Separated = "y,x,z\n0,1,3\n0,2,1\n0,3,4\n1,4,1\n1,5,5\n1,6,2\n";
        var result = FinishedJob.OfText(Separated, Births with { Command = "select", Formula = "y ~ x + z" }).Result;
        Assert.Equal(["x"], result.Select.Best.Terms);
        Assert.Equal(
            (true, 0, false),
            (result.Select.Proved, result.Select.Best.Deviance, result.Select.Best.HasEstimate)
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("The best model is one of them"));
    }

    [Fact]
    public void A_level_with_no_events_stays_in_every_model_that_is_compared()
    {
        const string Sites = "y,site\n0,a\n0,a\n0,b\n1,b\n0,c\n1,c\n";
        var result = FinishedJob.OfText(Sites, Births with { Command = "select", Formula = "y ~ site" }).Result;
        double[] deviances = [.. result.Select.BySize.Select(size => size.Models[0].Deviance.Value)];
        Assert.Equal(-4 * Math.Log(4.0 / 27), deviances[0], 10);
        Assert.Equal(8 * Math.Log(2), deviances[1], 10);
    }

    [Fact]
    public void Sweep_finds_the_rows_that_change_the_choice_and_says_that_it_has_no_thresholds()
    {
        var result = Run(Births with { Command = "sweep", Formula = "low ~ lwt + race + smoke + ht + ui" });
        Assert.Equal([5, 14, 22, 45, 46, 94], result.Sweep.Stability.Changes.Select(change => change.Rows.Single()));
        Assert.Equal((true, false, 5), (result.Sweep.Proved, result.Sweep.HasThresholds, result.Sweep.Firmness.Count));
        Assert.Contains(result.Findings, finding => finding.Contains("no counterpart"));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("age")]
    public void The_fewest_units_are_confirmed_by_a_run_without_them(string? deleteBy)
    {
        var spec = Births with
        {
            Command = "fragility",
            Fragility = new() { Coefficient = "smoke", Target = "significance" },
        };
        var found = Run(spec with { DeleteBy = deleteBy }).Fragility;
        Assert.Equal((true, deleteBy is null ? 2 : 1), (found.Proved, found.UpperBound));
        var without = Run(Births with { Command = "diagnose", Drop = found.Rows }).Fit;
        Assert.Equal(without.Coefficients.Single(one => one.Name == "smoke").PValue, found.PValueWithout, 8);
        Assert.True(found.PValueWithout > 0.05);
    }

    [Theory]
    [InlineData("logit", "hc0", 0.331962603325)]
    [InlineData("logit", "hc1", 0.335532196313)]
    [InlineData("logit", "hc2", 0.335917844365)]
    [InlineData("probit", "hc3", 0.205009319634)]
    [InlineData("logit", "cr1", 0.362983995166)]
    [InlineData("probit", "cr1", 0.219037229939)]
    [InlineData("logit", "cr3", 0.385101475399)]
    public void Standard_errors_are_those_of_the_sandwich_package(string link, string errors, double expected)
    {
        var spec = Births with
        {
            Command = "diagnose",
            Formula = "low ~ lwt + smoke + ht",
            Model = new() { Family = "binomial", Link = link },
            Errors = errors,
            ClusterBy = errors.StartsWith('c') ? "age" : null,
        };
        var fit = Run(spec).Fit;
        Assert.Equal(errors, fit.Errors);
        Assert.Equal(expected, fit.Coefficients[2].StdError, 1e-7);
    }

    [Fact]
    public void Analyze_has_every_answer_and_the_odds_ratios()
    {
        var job = FinishedJob.OfSample("births", Births with { Formula = "low ~ lwt + smoke + ht", DeleteBy = "age" });
        var result = job.Result;
        Assert.Equal([1, 2, 3], result.Subsets.Where(size => size.Proved).Select(size => size.Sets[0].Groups.Count));
        Assert.Equal(result.Select.Best.Terms, result.Sweep.Stability.Terms);
        Assert.NotEmpty(result.Model.Deletion.Rows);
        var smoking = result.Conclusions.Single(line => line.Coefficient == "smoke").Significance;
        var without = Run(
            Births with
            {
                Command = "diagnose",
                Formula = "low ~ lwt + smoke + ht",
                Drop = smoking.Rows,
            }
        );
        Assert.True(smoking is { Proved: true, UpperBound: > 0 } && without.Fit.Coefficients[2].PValue > 0.05);
        Assert.Contains("Odds ratios, with 95% intervals", job.Text("report.html"));
    }

    [Fact]
    public void Searches_that_are_cut_short_claim_no_proof()
    {
        var result = FinishedJob.OfSample("births", Births with { Command = "sweep" }, slicesPerStage: 1).Result;
        Assert.Equal((false, false), (result.Sweep.Proved, result.Sweep.Stability.Proved));
        result = FinishedJob.OfSample("births", Births with { Command = "select" }, slicesPerStage: 1).Result;
        Assert.False(result.Select.Proved);
        Assert.Contains(result.Select.BySize, size => size.Gap > 0);
        result = FinishedJob.OfSample("births", Births with { Command = "subsets" }, slicesPerStage: 1).Result;
        Assert.DoesNotContain(result.Subsets, size => size.Proved);
    }

    private static JobResult Run(JobSpec spec) => FinishedJob.OfSample("births", spec).Result;
}
