using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Commands;

public class PanelTests
{
    private const string BeerTax = "rate ~ beertax | state + year";
    private const string Demand = "log(packs) ~ log(income) | year | log(price) ~ salestax + tax";

    private static readonly JobSpec Clustered = new()
    {
        Command = "diagnose",
        Formula = BeerTax,
        ClusterBy = "state",
    };

    [Theory]
    [InlineData(null, 0.129399190351)]
    [InlineData("pop", 0.0608037069829)]
    public void Cr2_has_the_p_value_of_Rs_clubSandwich(string? weights, double expected)
    {
        var job = FinishedJob.OfSample("fatalities", Clustered with { Errors = "cr2", Weights = weights });
        Assert.Equal(expected, job.Result.Fit.Coefficients[0].PValue, 1e-9);
    }

    [Fact]
    public void A_state_takes_its_own_trend_along_and_the_slope_is_still_reported()
    {
        double[] Without(string formula) =>
            FinishedJob
                .OfSample("fatalities", Clustered with { Formula = formula, DeleteBy = "state" })
                .Numbers("without:beertax", "groups.csv");
        var pairs = Without("rate ~ beertax | state[year] + year")
            .Zip(Without("rate ~ beertax + factor(state):year | state + year"))
            .ToArray();
        Assert.Equal(48, pairs.Length);
        Assert.All(pairs, pair => Assert.InRange(pair.First - pair.Second, -1e-8, 1e-8));
    }

    [Fact]
    public void The_beer_tax_has_its_published_estimate_and_clustered_error()
    {
        var fit = FinishedJob.OfSample("fatalities", Clustered).Result.Fit;
        var beertax = Assert.Single(fit.Coefficients);
        Assert.Equal((-0.640, 0.357), (Math.Round(beertax.Estimate, 3), Math.Round(beertax.StdError, 3)));
        Assert.Equal((55, 54, "cr1", 48), (fit.P, fit.Absorbed.Rank, fit.Errors, fit.Clusters.Count));
        Assert.Equal(beertax.PValue, fit.FTest.PValue, 12);
    }

    [Fact]
    public void Row_measures_that_are_not_about_the_slopes_are_those_of_the_model_with_dummies()
    {
        var spec = new JobSpec
        {
            Command = "diagnose",
            Formula = BeerTax,
            Weights = "pop",
            Diagnose = new() { Measures = ["all"] },
        };
        var absorbed = FinishedJob.OfSample("fatalities", spec);
        var written = FinishedJob.OfSample(
            "fatalities",
            spec with
            {
                Formula = "rate ~ beertax + state + factor(year)",
            }
        );
        string[] columns = absorbed.Text("cases.csv").Split('\n')[0].Split(',')[3..];
        string[] own = ["flags", "cook", "cookLevel", "deltaEic", "deltaSic", "jackknifeDistance"];

        Assert.All(columns.Except(own), column =>
            Assert.All(written.Numbers(column).Zip(absorbed.Numbers(column)), pair =>
                Assert.True(Tolerance.Allows(pair.First, pair.Second, 1e-7, 1e-10), column)
            )
        );
        Assert.Equal(written.Result.Fit.AdjustedRSquared.Value, absorbed.Result.Fit.AdjustedRSquared.Value, 12);
        Assert.Contains(absorbed.Result.Warnings, warning =>
            warning.StartsWith("blusResidual was left out", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Analyze_deletes_the_clusters_by_itself_and_the_file_has_the_refits()
    {
        var spec = Clustered with { Command = "analyze", Formula = Demand };
        var job = FinishedJob.OfSample("cigarettes", spec, slicesPerStage: 10);
        var withoutAlabama = FinishedJob.OfSample("cigarettes", Clustered with { Formula = Demand, Drop = [1, 49] });

        Assert.Equal(("AL", "UT"), (job.Cells("group", "groups.csv")[0], job.Result.Groups.Top[0].Group));
        Assert.Equal(
            withoutAlabama.Result.Fit.Coefficients[1].Estimate,
            job.Numbers("without:log(price)", "groups.csv")[0],
            10
        );
        Assert.Contains(job.Result.Warnings, warning => warning.Contains("With instruments, a fit minimises no loss"));
    }

    [Fact]
    public void Select_and_sweep_report_as_with_kept_dummies_and_say_that_thresholds_are_classical()
    {
        const string Slopes = "rate ~ drinkage + miles + beertax";
        var spec = Clustered with { Formula = $"{Slopes} | year", Criterion = "adjr2" };
        var absorbed = FinishedJob.OfSample("fatalities", spec with { Command = "select" }).Result.Select;
        var dummies = spec with { Command = "select", Formula = $"{Slopes} + factor(year)", Keep = ["factor(year)"] };
        var written = FinishedJob.OfSample("fatalities", dummies).Result.Select;
        var swept = FinishedJob.OfSample(
            "fatalities",
            spec with
            {
                Command = "sweep",
                Sweep = new() { AllModels = true },
            }
        );

        Assert.Equal(written.BySize.Select(size => size.Columns), absorbed.BySize.Select(size => size.Columns));
        Assert.Equal(written.Best.CriterionValue, absorbed.Best.CriterionValue, 12);
        Assert.Equal(written.Best.Coefficients[1].StdError, absorbed.Best.Coefficients[0].StdError, 12);
        Assert.Equal(
            ("the effects alone", "7"),
            (swept.Cells("terms", "models.csv")[0], swept.Cells("columns", "models.csv")[0])
        );
        Assert.Contains("F thresholds are classical by definition", swept.Text("summary.txt"));
    }

    [Fact]
    public void With_instruments_the_fitted_values_include_an_offset()
    {
        var spec = Clustered with { Formula = "packs ~ offset(income) | year | price ~ tax" };
        var job = FinishedJob.OfSample("cigarettes", spec);
        Assert.Equal(116.486282348633, job.Numbers("fitted")[0] + job.Numbers("residual")[0], 9);
    }

    [Fact]
    public void Groups_that_the_time_limit_did_not_reach_are_empty_and_said_to_be()
    {
        var job = FinishedJob.OfSample("fatalities", Clustered with { DeleteBy = "state" }, slicesPerStage: 0);
        Assert.False(job.Result.Groups.Complete);
        Assert.All(job.Cells("cook", "groups.csv"), Assert.Empty);
        Assert.Contains(job.Result.Warnings, warning => warning.Contains("after 0 of 48 groups"));
    }

    [Fact]
    public void A_search_for_groups_that_is_cut_short_claims_only_what_it_proved()
    {
        var spec = Clustered with
        {
            Command = "fragility",
            DeleteBy = "state",
            Fragility = new() { Coefficient = "beertax" },
        };
        var found = FinishedJob.OfSample("fatalities", spec, slicesPerStage: 100).Result.Fragility;
        var refit = FinishedJob.OfSample("fatalities", Clustered with { Drop = found.Rows }).Result.Fit.Coefficients[0];

        Assert.InRange(found.LowerBound, 2, 4);
        Assert.Equal((5, false, 5), (found.UpperBound, found.Proved, found.Groups.Count));
        Assert.Equal((refit.Estimate, refit.StdError), (found.EstimateWithout, found.Path[^1].StdError));
        Assert.True(refit.Estimate > 0);
    }

    [Fact]
    public void Four_giants_reverse_the_slope_of_the_stars()
    {
        var asked = new FragilityOptions { Coefficient = "temperature", Target = "reversal" };
        var result = FinishedJob
            .OfSample(
                "stars",
                new()
                {
                    Command = "fragility",
                    Formula = "light ~ temperature",
                    Fragility = asked,
                }
            )
            .Result;

        Assert.StartsWith(
            "Removing 4 of 47 rows makes temperature significant with the opposite sign",
            result.Findings[0]
        );
        Assert.Equal([11, 20, 30, 34], result.Fragility.Rows);
        Assert.True(result.Fragility is { Proved: true, EstimateWithout: > 0, PValueWithout: < 0.05 });
    }

    [Fact]
    public void The_path_to_a_flipped_sign_has_the_chosen_errors()
    {
        var spec = new JobSpec
        {
            Command = "diagnose",
            Formula = "light ~ temperature",
            Errors = "hc3",
        };
        var asked = spec with
        {
            Command = "fragility",
            Fragility = new() { Coefficient = "temperature" },
        };
        var first = FinishedJob.OfSample("stars", asked).Result.Fragility.Path[0];
        Assert.Equal(
            FinishedJob.OfSample("stars", spec with { Drop = [first.Row] }).Result.Fit.Coefficients[1].PValue,
            first.PValue
        );
    }

    [Theory]
    [InlineData("year", "", "The 7 clusters of year are worth")]
    [InlineData("drinkage", "", "for beertax")]
    [InlineData("state", "pop", "for beertax")]
    public void Few_or_unequal_clusters_get_a_warning(string clusters, string weights, string warning)
    {
        var spec = Clustered with { ClusterBy = clusters, Weights = weights == "" ? null : weights };
        Assert.Contains(warning, Assert.Single(FinishedJob.OfSample("fatalities", spec).Result.Warnings));
    }

    [Fact]
    public void The_first_stage_F_is_the_squared_t_of_one_instrument_and_warns_when_weak()
    {
        var both = FinishedJob
            .OfSample("fatalities", Clustered with { Formula = "rate ~ unemp | state | beertax ~ miles" })
            .Result;
        var first = FinishedJob
            .OfSample("fatalities", Clustered with { Formula = "beertax ~ unemp + miles | state" })
            .Result;

        Assert.Equal(Math.Pow(first.Fit.Coefficients[1].Statistic, 2), Assert.Single(both.Fit.FirstStages).F, 9);
        Assert.StartsWith("The instruments are weak for beertax", both.Warnings[0]);
    }

    [Theory]
    [InlineData("rate ~ 1 | beertax + unemp ~ miles", "", "too few instruments: 1 for 2 endogenous columns")]
    [InlineData("rate ~ 1 | year | beertax ~ year", "", "the other instruments explain year")]
    [InlineData(BeerTax, """, "errors": "cr3" """, "--errors cr3 needs clusters")]
    [InlineData(BeerTax, """, "errors": "hc1", "clusterBy": "state" """, "--errors hc1 has no clusters")]
    [InlineData(BeerTax, """, "clusterBy": "state,year", "errors": "cr2" """, "cr2")]
    [InlineData(BeerTax, """, "command": "transform" """, "transform does not support absorbed effects")]
    [InlineData(BeerTax, """, "command": "select", "deleteBy": "state" """, "select does not support --delete-by")]
    [InlineData("rate ~ 1 | beertax ~ miles", """, "command": "sweep" """, "sweep cannot be used with instruments")]
    [InlineData(BeerTax, """, "model": { "method": "huber" }""", "absorbed effects cannot be used with --method huber")]
    [InlineData(
        BeerTax,
        """, "command": "subsets", "subsets": { "measure": "wilks" }""",
        "--measure wilks with absorbed effects"
    )]
    [InlineData(BeerTax, """, "diagnose": { "predict": ["1"] }""", "--predict is not supported")]
    [InlineData(
        "rate ~ 1 | beertax ~ miles",
        """, "diagnose": { "measures": ["hadi"] }""",
        "hadi is not supported with instruments"
    )]
    public void What_cannot_be_done_is_refused_by_name(string formula, string more, string refusal)
    {
        var spec = JobJson.Read($$"""{ "formula": "{{formula}}" {{more}} }""");
        spec.Command = spec.Command == "analyze" ? "diagnose" : spec.Command;
        Assert.Contains(
            refusal,
            Assert.Throws<BadInputException>(() => FinishedJob.OfSample("fatalities", spec)).Message
        );
    }
}
