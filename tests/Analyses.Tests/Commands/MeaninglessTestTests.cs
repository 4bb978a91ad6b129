using System.Text.RegularExpressions;
using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;

namespace Influence.Analyses.Tests.Commands;

/// <summary>Tests that can be computed but mean nothing, and what the report says of them.</summary>
public class MeaninglessTestTests
{
    private static readonly JobSpec DifferenceInDifferences = new()
    {
        Command = "diagnose",
        Formula = "y ~ law | state + year",
        ClusterBy = "state",
    };

    [Fact]
    public void One_treated_state_counts_as_one_cluster_and_the_warning_names_the_coefficient()
    {
        var result = Run(States(count: 40, treated: 1), DifferenceInDifferences);

        // The treated state has 39/40 of the sum of squares, and each other 1/(39 · 40).
        Assert.Equal(
            1 / (Math.Pow(39.0 / 40, 2) + (39 / Math.Pow(39 * 40, 2))),
            result.Fit.Coefficients[0].EffectiveClusters.Value,
            1e-9
        );
        Assert.Contains(result.Warnings, warning => warning.Contains("1.1 for law") && !warning.Contains("cr3"));
    }

    [Fact]
    public void Half_of_many_states_treated_count_in_full_and_get_no_warning()
    {
        var result = Run(States(count: 40, treated: 20), DifferenceInDifferences);

        Assert.Equal(40, result.Fit.Coefficients[0].EffectiveClusters.Value, 1e-9);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("clusters"));
    }

    [Theory]
    [InlineData("cr2")]
    [InlineData("cr3")]
    public void The_errors_that_are_advised_for_few_treated_states_are_wider(string errors)
    {
        string csv = States(count: 40, treated: 4);
        var (plain, advised) = (
            Run(csv, DifferenceInDifferences),
            Run(csv, DifferenceInDifferences with { Errors = errors })
        );

        Assert.Contains(plain.Warnings, warning =>
            warning.Contains("for law") && warning.Contains("--errors cr2 or cr3")
        );
        Assert.True(advised.Fit.Coefficients[0].StdError > plain.Fit.Coefficients[0].StdError);
    }

    [Theory]
    [InlineData("y ~ law | state + year", null)]
    [InlineData("y ~ law + factor(state) + factor(year)", null)]
    [InlineData("I(y > 0.5) ~ factor(state)", "binomial")]
    public void A_variance_that_is_zero_by_construction_gives_no_test(string formula, string? family)
    {
        var spec = DifferenceInDifferences with
        {
            Command = "analyze",
            Formula = formula,
            Model = new() { Family = family },
        };
        var result = Run(States(count: 2, treated: 1), spec);

        int j = formula.Contains('|') ? 0 : 1;
        Assert.Equal(
            (double.NaN, double.NaN),
            (result.Fit.Coefficients[j].StdError, result.Fit.Coefficients[j].PValue)
        );
        Assert.Null(result.Conclusions[j].Significance);
        Assert.Contains(result.Warnings, warning =>
            warning.Contains(result.Fit.Coefficients[j].Name) && warning.Contains("zero by construction")
        );
    }

    [Fact]
    public void A_small_variance_beside_a_large_response_keeps_its_test()
    {
        string csv = States(count: 40, treated: 20);
        var shifted = DifferenceInDifferences with { Formula = "I(y + 1e9) ~ law | state + year" };

        Assert.Equal(
            Run(csv, DifferenceInDifferences).Fit.Coefficients[0].StdError,
            Run(csv, shifted).Fit.Coefficients[0].StdError,
            1e-6
        );
    }

    [Fact]
    public void Sampling_weights_in_a_logit_are_warned_of_and_the_advice_takes_their_scale_out()
    {
        var spec = new JobSpec
        {
            Command = "select",
            Formula = "I(y > 0.5) ~ year + law",
            Weights = "survey weight",
            Model = new() { Family = "binomial" },
        };
        string csv = States(count: 40, treated: 20);
        var inflated = Run(csv, spec);
        string warning = Assert.Single(inflated.Warnings, warning => warning.Contains("sampling weights"));
        Assert.Contains("--errors hc1", warning);

        var mended = Run(
            csv,
            spec with
            {
                Errors = "hc1",
                Weights = Regex.Match(warning, "--weights ['\"](.*?)['\"]").Groups[1].Value,
            }
        );

        Assert.Equal(2, inflated.Select.Best.Terms.Count);
        Assert.Empty(mended.Select.Best.Terms);
        Assert.InRange(mended.Fit.Coefficients[1].Statistic, -3, 3);
        Assert.DoesNotContain(mended.Warnings, warning => warning.Contains("sampling weights"));
    }

    [Fact]
    public void Weights_that_are_the_trials_of_proportions_get_no_warning()
    {
        var spec = new JobSpec
        {
            Command = "diagnose",
            Formula = "share ~ dose",
            Weights = "trials",
            Model = new() { Family = "binomial" },
        };

        var result = Run("share,dose,trials\n0.1,1,10\n0.25,2,20\n0.5,3,10\n0.8,4,30\n", spec);

        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("sampling weights"));
    }

    [Fact]
    public void A_refit_that_does_not_converge_is_named_and_spoils_the_proof()
    {
        var spec = new JobSpec
        {
            Command = "fragility",
            Formula = "y ~ x",
            Model = new() { Family = "poisson", Link = "identity" },
            Fragility = new() { Coefficient = "x" },
        };

        var result = Run("y,x\n11,0\n0,1\n0,2\n0,3\n1,4\n0,5\n0,6\n3,7\n5,8\n0,9\n", spec);

        Assert.Equal((1, false), (result.Fragility.LowerBound, result.Fragility.Proved));
        Assert.Contains(result.Warnings, warning => warning.Contains("without row 1 the fit"));
    }

    private static JobResult Run(string csv, JobSpec spec) => FinishedJob.OfText(csv, spec).Result;

    /// <summary>Ten years of noise in each state, of which the first few have a law in the last five.</summary>
    private static string States(int count, int treated)
    {
        var random = new Random(3);
        var lines =
            from state in Enumerable.Range(0, count)
            from year in Enumerable.Range(0, 10)
            let law = state < treated && year >= 5 ? 1 : 0
            select FormattableString.Invariant(
                $"{state},{year},{law},{random.NextDouble():F4},{random.Next(5_000, 60_000)}"
            );
        return string.Join('\n', lines.Prepend("state,year,law,y,survey weight"));
    }
}
