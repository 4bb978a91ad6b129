using Influence.Numerics.Fitting;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;
using static Influence.Numerics.Tests.Sweeps.SweepCases;

namespace Influence.Numerics.Tests.Sweeps;

public class SetSweepTests
{
    [Theory]
    [InlineData(2, 26, 16)]
    [InlineData(3, 18, 8)]
    public void Every_model_without_every_set_agrees_with_refits(int size, int rows, int cases) =>
        ForSeeds(cases, random =>
        {
            var design = RandomDesigns.Mixed(random, rows, random.Next(1, 7 - size));
            var settings = RandomSettings(random, design) with { DeleteSize = size, Exhaustive = random.Next(4) == 0 };
            PlainSweep.AssertAgrees(design, settings, Sliced(design, settings, random));
        });

    [Fact]
    public void Ties_go_to_the_earlier_terms_and_sets() => ForSeeds(5, random =>
        {
            var design = RandomDesigns.Tied(random, 4);
            var settings = RandomSettings(random, design) with { DeleteSize = 2 };
            PlainSweep.AssertAgrees(design, settings, Sliced(design, settings, random));
        });

    [Theory]
    [InlineData(2, null)]
    [InlineData(2, 0.99999999)]
    [InlineData(3, null)]
    public void Pruning_and_partitioning_change_no_digit(int size, double? correlation) => ForSeeds(8, random =>
        {
            var design = RandomDesigns.Mixed(random, size == 2 ? 60 : 28, 12 - (2 * size), correlation);
            var settings = RandomSettings(random, design) with { DeleteSize = size };
            Assert.Equal(
                Digits(Sweep.Run(design, settings with { Exhaustive = true })),
                Digits(Sliced(design, settings, random))
            );
        });

    [Fact]
    public void Mistyped_predictor_costs_no_accuracy()
    {
        var random = new Random(1);
        var design = Design.Create(
            RandomDesigns.Noise(random, 22),
            [.. Enumerable.Range(0, 5).Select(j => ($"x{j}", RandomDesigns.Noise(random, 22)))]
        );
        design.Columns[1][4] = 999_999;
        var settings = new SweepSettings { DeleteSize = 2 };
        PlainSweep.AssertAgrees(design, settings, Sweep.Run(design, settings));
    }

    [Fact]
    public void Sets_that_hold_a_whole_level_are_skipped()
    {
        var random = new Random(1);
        var design = Design.Create(
            RandomDesigns.Noise(random, 12),
            [("x", RandomDesigns.Noise(random, 12)), ("rare", [0, 1, 0, 1, .. new double[8]])]
        );
        Assert.Equal(1, Sweep.Run(design, new SweepSettings { DeleteSize = 2 }).SkippedCount);
        Assert.Equal(10, Sweep.Run(design, new SweepSettings { DeleteSize = 3 }).SkippedCount);
    }
}
