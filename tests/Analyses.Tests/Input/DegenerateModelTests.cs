using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Results;
using Influence.Numerics;

namespace Influence.Analyses.Tests.Input;

public class DegenerateModelTests
{
    private const string Csv = """
        y,a,b,twice,five,p,q,lone,line
        3.1,1,4,2,5,1,0,0,6
        4.7,2,1,4,5,0,1,0,5
        9.2,3,7,6,5,1,0,0,13
        7.9,4,2,8,5,0,1,0,10
        13.4,5,8,10,5,1,0,0,18
        11.2,6,3,12,5,0,1,1,15
        16.8,7,6,14,5,0,1,0,20
        15.1,8,5,16,5,1,0,0,21
        """;

    [Theory]
    [InlineData("y ~ a + b + twice", "y ~ a + b", "twice")]
    [InlineData("y ~ a + five + b", "y ~ a + b", "five")]
    [InlineData("y ~ a + p + q", "y ~ a + p", "q")]
    public void Redundant_column_is_named_and_changes_nothing(string formula, string without, string aliased)
    {
        foreach (string command in new[] { "diagnose", "sweep" })
        {
            var fit = Run(command, formula).Result.Fit;
            Assert.Equal([aliased], fit.Aliased);
            Assert.Equal(Run(command, without).Result.Fit.Rss, fit.Rss, 1e-10);
        }

        Assert.Equal(Run("sweep", without).Result.Sweep.ModelCount, Run("sweep", formula).Result.Sweep.ModelCount);
    }

    [Fact]
    public void Small_part_of_a_single_precision_total_is_aliased_and_is_still_chosen_with_its_own_values()
    {
        var random = new Random(1);
        string Row(int row)
        {
            float large = 1000 + (1000 * random.NextSingle()),
                small = random.NextSingle();
            return FormattableString.Invariant(
                $"{small + (0.1 * random.NextDouble())},{(double)(large + small)},{(double)large},{(double)small}"
            );
        }

        string csv = string.Join('\n', Enumerable.Range(0, 60).Select(Row).Prepend("y,total,large,small"));
        JobResult Result(string command, string formula) =>
            FinishedJob.OfText(csv, new() { Command = command, Formula = formula }).Result;
        var chosen = Result("select", "y ~ .");

        Assert.Equal(["small"], chosen.Fit.Aliased);
        Assert.Equal(["small"], chosen.Select.Best.Terms);
        Assert.Equal(1, chosen.Select.Best.Rss / Result("diagnose", "y ~ small").Fit.Rss, 1e-6);
        Assert.Equal(Result("diagnose", "y ~ total + large").Fit.Rss, Result("diagnose", "y ~ .").Fit.Rss);
    }

    [Theory]
    [InlineData("y ~ I(a * 1e9) + I(b / 1e9)")]
    [InlineData("y ~ I(a + 1e6) + I(b - 1e6)")]
    [InlineData("I(y + 1e6) ~ a + b")]
    public void Scale_and_offset_do_not_matter(string formula)
    {
        Assert.Equal(Run("diagnose", "y ~ a + b").Numbers("cook"), Run("diagnose", formula).Numbers("cook"), (a, b) =>
            Math.Abs(a - b) < 1e-7
        );
        var (plain, moved) = (Run("sweep", "y ~ a + b").Result.Sweep, Run("sweep", formula).Result.Sweep);
        Assert.Equal((plain.AcceptableCount, plain.InfluentialCount), (moved.AcceptableCount, moved.InfluentialCount));
    }

    [Fact]
    public void Row_with_leverage_one_has_no_deletion_measures()
    {
        var job = Run("diagnose", "y ~ a + lone");
        Assert.Equal(1, job.Numbers("leverage")[5], 1e-12);
        Assert.Equal("", job.Cells("cook")[5]);
        Assert.True(Run("sweep", "y ~ a + lone").Result.Sweep.Proved);
    }

    [Theory]
    [InlineData("y ~ 1", 1)]
    [InlineData("y ~ 0 + a + b", 2)]
    public void Leverages_sum_to_the_rank(string formula, int rank) =>
        Assert.Equal(rank, Run("diagnose", formula).Numbers("leverage").Sum(), 1e-12);

    [Theory]
    [InlineData("line ~ a + b", "perfect|exact")]
    [InlineData("five ~ a + b", "perfect|exact|constant")]
    [InlineData("y ~ factor(a)", "degrees of freedom|needs at least 10 rows")]
    [InlineData("y ~ factor(a) * b", "degrees of freedom|needs at least 10 rows")]
    public void Fit_without_error_is_explained(string formula, string pattern)
    {
        Assert.Matches(pattern, Explanation("diagnose", formula));
        Assert.Matches(pattern, Explanation("sweep", formula));
    }

    [Fact]
    public void Sweep_needs_neither_an_intercept_nor_terms()
    {
        Assert.True(Run("sweep", "y ~ 0 + a + b").Result.Sweep.Proved);
        Assert.True(Run("sweep", "y ~ 1").Result.Sweep.Proved);
    }

    private static FinishedJob Run(string command, string formula) =>
        FinishedJob.OfText(Csv, new() { Command = command, Formula = formula });

    private static string Explanation(string command, string formula)
    {
        try
        {
            return string.Join(' ', Run(command, formula).Result.Warnings);
        }
        catch (BadInputException refusal)
        {
            return refusal.Message;
        }
    }
}
