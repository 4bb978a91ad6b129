using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Extremes;

/// <summary>The fewest rows beside codes and heavy weights, held to arithmetic without rounding.</summary>
public class ExtremeFragilityTests
{
    private const int LargestEnumerated = 3;
    private const double Alpha = 0.2;

    [Theory]
    [InlineData(FragilityTarget.Sign)]
    [InlineData(FragilityTarget.Significance)]
    public void The_search_and_the_quick_look_hold_the_enumerated_truth(FragilityTarget target) =>
        ForSuitableSeeds(80, atLeast: 50, random =>
        {
            var design = ExtremeDesigns.PlainOrPanel(
                random,
                10,
                random.Next(1, 4),
                signal: target == FragilityTarget.Sign ? 0.5 : 1.5
            );
            var (fit, full) = (LinearFit.Of(design), new ExactFit(design));
            int j = design.HasIntercept ? 1 : 0;
            bool Overturns(int[] rows)
            {
                var refit = new ExactFit(design, rows);
                double estimate = Math.Sign(full.Estimates[j]) * refit.Estimates[j];
                return !refit.LosesRank
                    && (
                        target == FragilityTarget.Sign
                            ? estimate < 0
                            : estimate <= refit.StdError(j) * StudentT.TwoSidedCritical(Alpha, refit.ResidualDegrees)
                    );
            }

            var sets = Enumerable
                .Range(0, LargestEnumerated + 1)
                .SelectMany(size => RandomPanels.Sets(design.RowCount, size));
            if (sets.FirstOrDefault(Overturns)?.Length is not int truth)
                return false;

            var search = new CoefficientSearch(
                fit.Model,
                new()
                {
                    Coefficient = "x0",
                    Target = target,
                    Alpha = Alpha,
                }
            );
            var found = search.Conclude(
                new SlicedPipeline(search.Steps, random, step => step.Name.Contains("boxes") ? 200 : int.MaxValue)
            );
            var looked = SlicedRunner
                .Run(() => new ConclusionSearch(fit.Model, Alpha, null), random)
                .First(one => one.Index == j);
            var (bracket, isProved) = target == FragilityTarget.Sign ? looked.Sign : looked.Significance;

            Assert.Equal((truth, truth, true), (found.LowerBound, found.UpperBound, found.Proved));
            Assert.InRange(bracket.Lower, 0, truth);
            Assert.Equal(bracket.Rows?.Length == bracket.Lower, isProved);
            Assert.True(truth > 1 || bracket.Rows?.Length == truth, $"The quick look missed a set of {truth}.");
            Assert.True(bracket.Rows is null || Overturns(bracket.Rows));
            return true;
        });

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e17)]
    public void Sorting_sees_a_small_difference_once_a_coded_response_is_removed(double code)
    {
        double[] x = [1, 1, 1, 1, 0, 0, 0, 0];
        double[] y = [code, 1, 2, 3, 1.5, 2, 2.5, 2.125];
        var (groups, line) = (
            Design.Create(y, [("x", x)]),
            Design.Create([code, 1, -1.125, 0.5, -0.5], [("x", [1, 1, 1, 1, 1])], intercept: false)
        );

        Assert.All([groups, line], design =>
            Assert.Equal([0], FewestRows.Find(LinearFit.Of(design), new() { Coefficient = "x" }).Rows)
        );
    }

    [Fact]
    public void The_quick_look_removes_several_coded_rows_that_mask_each_other()
    {
        var random = new Random(1);
        double[] x = [.. RandomDesigns.Noise(random, 300).Select((value, row) => row < 6 ? 9_999_999 : value)];
        double[] y = [.. x.Select((value, row) => (row < 6 ? -9 : value) + random.NextDouble())];
        var design = Design.Create(y, [("x", x)]).WithEffects(Grouping.Of("g", [.. x.Select((_, row) => row % 10)]));

        var sign = SlicedRunner.Run(() => new ConclusionSearch(LinearFit.Of(design).Model, 0.05, null), random)[0].Sign;

        Assert.Equal([0, 1, 2, 3, 4, 5], sign.Bracket.Rows);
    }

    [Fact]
    public void Bounds_that_cross_are_an_error() =>
        Assert.Throws<InvalidOperationException>(() => new Bracket(3, [4, 7]).Checked());
}
