using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Sweeps.Rows;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;
using static Influence.Numerics.Tests.Sweeps.SweepCases;

namespace Influence.Numerics.Tests.Sweeps;

public class RowSweepTests
{
    [Theory]
    [InlineData(nameof(LaneWidth.Bits512))]
    [InlineData(nameof(LaneWidth.Bits256))]
    [InlineData(nameof(LaneWidth.Bits128))]
    [InlineData(nameof(LaneWidth.Scalar))]
    public void Kernel_of_every_width_agrees_with_refits(string width) => ForSeeds(12, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(22, 45), random.Next(1, 7));
            var settings = RandomSettings(random, design) with
            {
                Exhaustive = true,
                Width = Enum.Parse<LaneWidth>(width),
            };
            PlainSweep.AssertAgrees(design, settings, Sliced(design, settings, random));
        });

    [Fact]
    public void Pruned_sweep_agrees_with_refits() => ForSeeds(40, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(22, 45), random.Next(1, 7));
            var settings = RandomSettings(random, design);
            PlainSweep.AssertAgrees(design, settings, Sliced(design, settings, random));
        });

    [Fact]
    public void Rows_beyond_one_block_agree_with_refits() => ForSeeds(3, random =>
        {
            var design = RandomDesigns.Mixed(random, RowKernel.BlockRows + 37, 4);
            var settings = RandomSettings(random, design) with { Exhaustive = true };
            PlainSweep.AssertAgrees(design, settings, Sliced(design, settings, random));
        });

    [Fact]
    public void Ties_go_to_the_earlier_terms_and_rows() => ForSeeds(10, random =>
        {
            var design = RandomDesigns.Tied(random, 5);
            var settings = RandomSettings(random, design) with { Exhaustive = random.Next(2) == 0 };
            PlainSweep.AssertAgrees(design, settings, Sliced(design, settings, random));
        });

    [Theory]
    [InlineData(null)]
    [InlineData(0.9999)]
    [InlineData(0.9999999999)]
    public void Pruning_and_partitioning_change_no_digit(double? correlation) => ForSeeds(25, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(2) == 0 ? 45 : 400, random.Next(8, 13), correlation);
            var settings = RandomSettings(random, design);
            var expected = Sweep.Run(design, settings with { Exhaustive = true, BatchColumns = null });
            Assert.Equal(Digits(expected), Digits(Sliced(design, settings, random)));
        });

    [Fact]
    public void A_gross_outlier_costs_no_accuracy_without_it() => ForSeeds(5, random =>
        {
            var design = RandomDesigns.Mixed(random, 30, 5);
            design.Response[7] = 1e9;
            var settings = new SweepSettings { Top = 30 };
            var summary = Sliced(design, settings, random);
            var without = summary.Changes.FirstOrDefault(change => change.Rows[0] == 7)?.Terms ?? summary.Chosen;
            Assert.Equal(Sliced(design.WithoutRows([7]), settings, random).Chosen, without);
        });

    [Fact]
    public void Row_with_leverage_one_is_skipped()
    {
        var random = new Random(1);
        double[] lone = [1, .. new double[19]];
        var design = Design.Create(
            RandomDesigns.Noise(random, 20),
            [("x", RandomDesigns.Noise(random, 20)), ("lone", lone)]
        );
        var summary = Sliced(design, new SweepSettings(), random);
        Assert.Equal(1, summary.SkippedCount);
        Assert.DoesNotContain(summary.Changes, change => change.Rows.Contains(0));
        Assert.True(double.IsNaN(summary.Models.Single(model => model.Terms.Contains(1)).Press));
    }

    [Fact]
    public void Unfinished_sweep_counts_only_what_it_decided()
    {
        var design = RandomDesigns.Mixed(new Random(2), 60, 12);
        var settings = new SweepSettings { Exhaustive = true, BatchColumns = 4 };
        var summary = Sliced(design, settings, new Random(1), step => step.Name == "sweep" ? 2 : int.MaxValue);
        Assert.True(summary is { Proved: false, StabilityProved: false, ChosenProved: true });
        Assert.InRange(summary.AcceptableCount + summary.InferiorCount, 1, 2 * 6 * 16);
        Assert.Equal(BestSubsets.Find(design).Best.Terms, summary.Chosen);
    }

    [Fact]
    public void Kernel_allocates_nothing_for_each_model()
    {
        var random = new Random(3);
        var design = Design.Create(
            RandomDesigns.Noise(random, 40),
            [.. Enumerable.Range(0, 18).Select(j => ($"x{j}", RandomDesigns.Noise(random, 40)))]
        );
        var problem = new SweepProblem(LinearFit.Of(design), new SweepSettings { Exhaustive = true });
        var sweep = new RowSweep(problem, new(() => new(problem)), new(() => new(problem)));
        var known = sweep.Run(Branch.Root, sweep.Empty, SliceClock.AfterReadings(long.MaxValue)).Found;
        long before = GC.GetAllocatedBytesForCurrentThread();
        long models = sweep.Run(Branch.Root, known, SliceClock.AfterReadings(long.MaxValue)).Work;
        Assert.Equal(1 << 18, models);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 * models);
    }
}
