using Influence.Numerics.Deletion;
using Influence.Numerics.Generalised;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.Distributions;
using static Influence.Numerics.Tests.Models.RandomModels;

namespace Influence.Numerics.Tests.Generalised;

public class GlmTests
{
    [Fact]
    public void Refits_from_the_full_fit_equal_fresh_fits_for_every_family_and_link() => Property.ForSeeds(3, random =>
        {
            foreach (var (family, link) in Family.All.SelectMany(family => family.Links.Select(link => (family, link))))
            {
                var glm = Simulate(random, family, link, random.Next(60, 600));
                var nearby = NearbyRefit.Of(glm.Problem, glm.Fit);
                int[] answered =
                [
                    .. Enumerable
                        .Range(0, 12)
                        .Select(_ => random.Next(glm.RowCount))
                        .Where(row => nearby.Without([row]) is not null),
                ];
                Assert.NotEmpty(answered);
                foreach (int row in answered)
                {
                    var fresh = glm.Without(row);
                    Agree(fresh.Estimates, glm.Updated(row));
                    Property.Close(fresh.Distance, glm.Updated(row).Distance, 1e-7);
                }
            }
        });

    [Fact]
    public void One_step_points_the_way_of_the_refit_for_every_link() => Property.ForSeeds(1, random =>
        {
            foreach (var (family, link) in Family.All.SelectMany(family => family.Links.Select(link => (family, link))))
            {
                var glm = Simulate(random, family, link, 3000);
                Property.Close(
                    glm.Estimates[0] - glm.Without(5).Estimates[0],
                    glm.Tangent.Change(glm.OneStep(5))[0],
                    0.15
                );
            }
        });

    [Fact]
    public void Separation_agrees_with_exact_enumeration_with_and_without_each_row()
    {
        int separated = 0,
            overlapping = 0;
        Property.ForSeeds(400, random =>
        {
            int rows = random.Next(6, 16);
            double[][] x =
            [
                .. Enumerable
                    .Range(0, 2)
                    .Select(_ => Enumerable.Range(0, rows).Select(_ => (double)random.Next(4)).ToArray()),
            ];
            double[] y =
            [
                .. Enumerable
                    .Range(0, rows)
                    .Select(row =>
                        random.Next(12) == 0 ? 0.5
                        : x[0][row] + random.Next(4) > 3 ? 1
                        : 0
                    ),
            ];
            var family = random.Next(4) == 0 ? Family.Poisson : Family.Binomial;
            var problem = new GlmProblem(
                DesignOf(
                    y,
                    [
                        [.. x[0].Select(value => 1e6 + value)],
                        [.. x[1].Select(value => value / 1024)],
                    ]
                ),
                new double[rows],
                family,
                family.Links[0]
            );
            var fit = new GlmFit(problem);
            if (fit.Basis.Count < 3)
                return;
            int[] expected = SeparatedRows(x, y, family);
            Assert.Equal(expected, Separation.Rows(problem));
            Assert.Equal(expected.Length > 0 ? FitStatus.Separated : FitStatus.Converged, fit.Status);
            if (expected.Length > 0)
                return;
            var glm = new Glm(problem, fit);
            foreach (int row in Enumerable.Range(0, rows).Where(row => glm.Tangent.Leverage[row] < 1))
            {
                bool separates = SeparatedRows(x.Without([row]), y.Without([row]), family).Length > 0;
                Assert.Equal(separates ? FitStatus.Separated : FitStatus.Converged, glm.Updated(row).Status);
                _ = separates ? separated++ : overlapping++;
            }
        });
        Assert.True(separated > 50 && overlapping > 50);
    }

    [Fact]
    public void Chances_that_underflow_are_not_separation()
    {
        foreach (var link in Family.Binomial.Links)
        {
            GlmFit Fit(double[] x, double[] y) =>
                new(new GlmProblem(DesignOf(y, [x]), new double[y.Length], Family.Binomial, link));
            var far = Fit([-2, -1, 0, 1, 2, 3, -5e3, 1e4], [0, 0, 1, 0, 1, 1, 0, 1]);
            Assert.Equal(FitStatus.Converged, far.Status);
            Property.Close(Fit([-2, -1, 0, 1, 2, 3], [0, 0, 1, 0, 1, 1]).Estimates[1], far.Estimates[1]);
        }
    }

    [Fact]
    public void Deletions_are_the_same_however_the_work_is_cut()
    {
        var glm = Simulate(new Random(1), Family.Poisson, Link.Log, 1200);
        Assert.True(new RefitWork(glm).RowsPerPiece < 1200);
        var all = SlicedRunner.WithoutEachRow(() => new RefitWork(glm), new Random(2));
        Assert.All(new[] { 0, 599, 1199 }, row => Assert.Equal(glm.Updated(row).Estimates, all[row].Estimates));
    }

    private static Glm Simulate(Random random, Family family, Link link, int rows)
    {
        double[][] x = Normals(random, rows, 3);
        double[] offset = [.. x[0].Select(_ => random.NextDouble() / 10)];
        double Draw(double mean) =>
            family.HasTrials ? (random.NextDouble() < mean ? 1 : 0)
            : family == Family.Poisson || family == Family.QuasiPoisson ? Poisson.Sample(random, mean)
            : family == Family.Gaussian ? Normal.Sample(random, mean, 0.05)
            : Gamma.Sample(random, 8, 8 / mean);
        double[] y =
        [
            .. x[0].Select((value, row) => Draw(link.At((link.IsPositive ? 5 : 0) + (value / 2) + offset[row]).Value)),
        ];
        var problem = new GlmProblem(DesignOf(y, x, SomeWeights(random, rows)), offset, family, link);
        var fit = new GlmFit(problem);
        Assert.Equal(FitStatus.Converged, fit.Status);
        return new(problem, fit);
    }

    /// <summary>
    /// In three dimensions, every edge of the cone of separating directions is the cross product of two rows.
    /// </summary>
    private static int[] SeparatedRows(double[][] x, double[] y, Family family)
    {
        int[] rows = [.. Enumerable.Range(0, y.Length)];
        double Margin(int a, int b, int row) =>
            ((x[0][b] - x[0][a]) * (x[1][row] - x[1][a])) - ((x[1][b] - x[1][a]) * (x[0][row] - x[0][a]));
        bool Separates(int a, int b) =>
            rows.All(row => Margin(a, b, row) == 0 || family.Side(y[row]) * Margin(a, b, row) > 0);
        return [.. rows.Where(row => rows.Any(a => rows.Any(b => Margin(a, b, row) != 0 && Separates(a, b))))];
    }
}
