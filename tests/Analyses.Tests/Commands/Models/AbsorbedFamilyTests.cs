using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Results;
using Influence.Numerics;
using static Influence.Analyses.Tests.Harness.FlaggedJobs;

namespace Influence.Analyses.Tests.Commands.Models;

/// <summary>What a report says where effects, families and robust errors meet.</summary>
public class AbsorbedFamilyTests
{
    private const string Poisson = "--family poisson --cluster-by site";

    [Theory]
    [InlineData("select", "y ~ a + c | site", "depends on its units", true)]
    [InlineData("diagnose", "y ~ a + c | site", "depends on its units", false)]
    [InlineData("select", "I(50 * count) ~ a + c | site", "keeps too many terms", true)]
    [InlineData("diagnose", "I(50 * count) ~ a + c | site", "times as much", false)]
    public void Clusters_mend_the_tests_and_not_the_criterion(
        string command,
        string formula,
        string warning,
        bool isGiven
    ) => Assert.Equal(isGiven, Run(command, formula, Poisson).Warnings.Any(one => one.Contains(warning)));

    [Fact]
    public void A_slope_that_separates_is_named_as_the_cause()
    {
        const string Formula = "I((count + 1) * (d > 0)) ~ a + as.numeric(d == 0) | site",
            Cause = "separation leaves no estimate for as.numeric(d == 0)";
        var asked = Spec("fragility", Formula, Poisson);
        asked.Fragility.Coefficient = "as.numeric(d == 0)";

        Assert.Contains(Run("diagnose", Formula, Poisson).Warnings, warning => warning.Contains(Cause));
        Assert.Contains(Cause, Assert.Throws<BadInputException>(() => FinishedJob.OfText(SiteTable, asked)).Message);
    }

    [Fact]
    public void An_event_study_whose_reference_has_no_treated_rows_says_what_it_is_measured_from()
    {
        var warnings = Run("diagnose", "y ~ i(d, row < 17, ref = 0) | site + d", "--drop 1").Warnings;
        var spec = Spec("diagnose", "y ~ i(d, row < 17, ref = 0) | site + d", "");
        spec.Drop = [1, 5, 9, 13];

        Assert.DoesNotContain(warnings, warning => warning.Contains("measured from"));
        Assert.Contains(FinishedJob.OfText(SiteTable, spec).Result.Warnings, warning => warning.Contains("fixes d::3"));
    }

    [Fact]
    public void Only_errors_that_the_model_has_are_advised() =>
        Assert.Contains(Run("diagnose", "y ~ a", "--method huber --cluster-by site").Warnings, warning =>
            warning.Contains("--errors cr3 is safer.")
        );

    [Fact]
    public void A_sweep_that_skips_a_group_does_not_speak_for_it() =>
        Assert.Contains(
            Run("sweep", "I(9 * a + c) ~ a + I(e * (row < 5)) | site", "--delete-by site").Findings,
            finding => finding.Contains("that was not skipped")
        );

    private static JobResult Run(string command, string formula, string flags) =>
        FinishedJob.OfText(SiteTable, Spec(command, formula, flags)).Result;
}
