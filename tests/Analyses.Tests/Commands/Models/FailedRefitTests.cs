using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Results;
using static Influence.Analyses.Tests.Harness.FlaggedJobs;

namespace Influence.Analyses.Tests.Commands.Models;

/// <summary>An iteration that ends at a singular point shows no loss of rank, and so rules nothing out.</summary>
public class FailedRefitTests
{
    [Fact]
    public void A_row_without_which_Hubers_scale_vanishes_can_still_be_in_the_top_set()
    {
        double[] y = [0, 0, 0, 0, 0, 0, 0, 3, -2, -1, 5, -4, -3, 9];

        var found = Run(y, "subsets", "y ~ x", "--method huber --size 3").Subsets[0];

        // The first of all triples by R's MASS::rlm.
        Assert.Equal([10, 12, 13], found.Sets[0].Rows);
        Assert.Empty(found.RankDeficient);
        Assert.False(found.Proved);
    }

    [Fact]
    public void A_curve_whose_refit_runs_off_is_not_proved_to_keep_its_sign()
    {
        const string Curve = "y ~ a * x / (b + x)";
        double[] y = [1, 2.1, 2.9, 4.1, 5, 6.1, 6.9, 5.5, 9.6];

        var found = Run(y, "fragility", Curve, "--start a=30,b=30 --coefficient b").Fragility;
        var without = Run(y, "diagnose", Curve, "--start a=-50,b=-50 --drop 8").Fit.Coefficients[1];

        Assert.True(found.Estimate * without.Estimate < 0);
        Assert.Equal(1, found.LowerBound);
    }

    private static JobResult Run(double[] y, string command, string formula, string flags)
    {
        var lines = y.Select((value, row) => FormattableString.Invariant($"{row + 1},{value}\n"));
        return FinishedJob.OfText("x,y\n" + string.Concat(lines), Spec(command, formula, flags)).Result;
    }
}
