using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.Statistics;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Cases;

public class FlagTests
{
    [Fact]
    public void Flags_follow_their_rules() => ForSeeds(15, random =>
        {
            var fit = LinearFit.Of(RandomDesigns.Mixed(random, random.Next(20, 900), 3));
            var (flags, measures) = (new CaseFlags(new CaseTable(fit, 0.05)), RowMeasures.Of(fit));
            double n = fit.RowCount,
                p = fit.Rank;
            double[] dffits = measures.Compute("dffits"),
                leverage = measures.Compute("leverage"),
                covratio = measures.Compute("covratio");
            double[][] dfbetas =
            [
                .. fit.Coefficients.Select(coefficient => measures.Compute($"dfbetas:{coefficient.Name}")),
            ];
            double median = dffits.Median(),
                range =
                    dffits.QuantileCustom(0.75, QuantileDefinition.R7)
                    - dffits.QuantileCustom(0.25, QuantileDefinition.R7);
            for (int row = 0; row < n; row++)
            {
                string[] words = flags.Text(row).Split(' ');
                Assert.Equal(leverage[row] > 2 * p / n, words.Contains("leverage"));
                Assert.Equal(Math.Abs(covratio[row] - 1) > 3 * p / n, words.Contains("covratio"));
                Assert.Equal(Math.Abs(dffits[row]) > 2, words.Contains("dffits:absolute"));
                Assert.Equal(Math.Abs(dffits[row] - median) > 3.5 * range, words.Contains("dffits:internal"));
                Assert.Equal(
                    dfbetas.Any(column => Math.Abs(column[row]) > 2 / Math.Sqrt(n)),
                    words.Contains("dfbetas")
                );
            }
        });

    [Fact]
    public void Remote_cluster_is_beyond_a_gap_and_its_joint_deletion_agrees_with_a_refit()
    {
        var random = new Random(1);
        double[] x = RandomDesigns.Noise(random, 60),
            y = [.. x.Zip(RandomDesigns.Noise(random, 60), (a, b) => a + b)];
        int[] cluster = [5, 17, 40];
        foreach (int row in cluster)
            x[row] += 20;
        var table = new CaseTable(LinearFit.Of(Design.Create(y, [("x", x)])), 0.05);
        var (flags, group) = (new CaseFlags(table), new Standouts(table).Group);
        Assert.Equal(cluster, Enumerable.Range(0, 60).Where(row => flags.Text(row).Contains("leverage:gap")));
        Assert.Equal(cluster, group.Rows);
        Close(new PlainFit(table.Fit.Design.WithoutRows(cluster)).Estimates[1], group.EstimateWithout);
    }

    [Fact]
    public void Clean_data_has_no_influential_row() => ForSeeds(10, random =>
        {
            int rows = random.Next(500, 5000);
            var design = Design.Create(
                RandomDesigns.Noise(random, rows),
                [.. Enumerable.Range(0, 5).Select(j => ($"x{j}", RandomDesigns.Noise(random, rows)))]
            );
            Assert.DoesNotContain(new Standouts(new CaseTable(LinearFit.Of(design), 0.05)).Rows, row => row.Matters);
        });
}
