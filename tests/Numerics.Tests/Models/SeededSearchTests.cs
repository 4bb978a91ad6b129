using Influence.Numerics.Fitting;
using Influence.Numerics.MeasurementError;
using Influence.Numerics.Robust;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.Statistics;
using static Influence.Numerics.Tests.Models.RandomModels;

namespace Influence.Numerics.Tests.Models;

public class SeededSearchTests
{
    [Fact]
    public void Least_trimmed_squares_finds_the_best_of_all_subsets() => Property.ForSeeds(10, random =>
        {
            double[][] x = Normals(random, 11, 2);
            var design = DesignOf(x[0], x[1..], SomeWeights(random, 11));
            var problem = TrimmedRegression.Of(LinearFit.Of(design), isMedian: false);
            Property.Close(
                Subsets(11, 11 - problem.Covered).Min(rows => LinearFit.Of(design.WithoutRows(rows)).Rss),
                Search(problem, random).Objective
            );
        });

    [Fact]
    public void Minimum_covariance_finds_the_tightest_of_all_subsets() => Property.ForSeeds(10, random =>
        {
            double[][] x = Normals(random, 11, 2);
            static double Determinant(double[][] z) =>
                (z[0].Variance() * z[1].Variance()) - Math.Pow(z[0].Covariance(z[1]), 2);
            double least = Subsets(11, 4).Min(rows => Determinant(x.Without(rows)));

            // The search works on orthonormal columns, whose covariance is the identity over n − 1.
            Property.Close(Math.Log(least / Determinant(x) / 100), Search(MinimumCovariance.Of(x), random).Objective);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Trimmed_fit_resists_two_fifths_of_bad_leverage_points_however_the_work_is_cut(bool isMedian)
    {
        int rows = isMedian ? 100 : 1600,
            bad = rows * 2 / 5;
        double[][] x = Normals(new Random(1), rows, 3);
        double[] y = [.. x[0].Select((noise, row) => noise + (2 * x[1][row]))];
        for (int row = 0; row < bad; row++)
            x[1][row] += 30;
        var fit = LinearFit.Of(DesignOf(y, x[1..]));
        var problem = TrimmedRegression.Of(fit, isMedian);
        var best = Search(problem, new Random(2));
        Assert.Equal(best.Parameters, Search(problem, new Random(3)).Parameters);
        Assert.All(new TrimmedFit(fit, problem, best).Standardized[..bad], residual =>
            Assert.True(Math.Abs(residual) > 10)
        );
    }

    [Fact]
    public void Simulated_errors_give_the_estimates_of_a_plain_refit() => Property.ForSeeds(4, random =>
        {
            var (x, weights) = (Normals(random, 30, 4), SomeWeights(random, 30));
            var fit = LinearFit.Of(DesignOf(x[0], x[1..], weights));
            var simulation = new ErrorSimulation(fit, [0, 0.5, 0, 2], seed: 7);
            var draws = SlicedRunner.Run(() => simulation, random);
            Assert.Equal(Enumerable.Range(0, ErrorSimulation.Draws), draws.Select(draw => (int)draw.Number));
            double[][] errors = simulation.Errors(123);
            double[] Noisy(double[] column, double[] error) =>
                [
                    .. column.Select(
                        (value, row) =>
                            value + (Math.Sqrt(ErrorSimulation.Levels[^1] / (weights?[row] ?? 1)) * error[row])
                    ),
                ];
            double[] expected = LinearFit
                .Of(DesignOf(x[0], [Noisy(x[1], errors[0]), x[2], Noisy(x[3], errors[1])], weights))
                .Estimates;
            Assert.All(expected.Zip(draws[123].Estimates[^1]), pair => Property.Close(pair.First, pair.Second));
        });

    [Fact]
    public void Hulls_of_a_decimal_grid_take_corners_and_not_edges()
    {
        double[] x = [.. Enumerable.Range(0, 9).Select(row => (row / 3 * 0.1) + (row % 3 * 0.3))],
            y = [.. Enumerable.Range(0, 9).Select(row => 4.1 + (row / 3 * 0.7) + (row % 3 * 0.1))];
        Assert.Equal(
            [
                [0, 2, 6, 8],
                [1, 3, 5, 7],
                [4],
            ],
            HullPeeling.Layers(x, y).Select(rows => rows.Order().ToArray())
        );
    }

    private static Candidate Search(ITrimmedProblem problem, Random random) =>
        SlicedRunner.Run(() => new TrimmedSearch(problem, seed: 1), random);

    private static IEnumerable<int[]> Subsets(int count, int size) =>
        Enumerable
            .Range(0, 1 << count)
            .Where(bits => int.PopCount(bits) == size)
            .Select(bits => Enumerable.Range(0, count).Where(row => ((bits >> row) & 1) == 1).ToArray());
}
