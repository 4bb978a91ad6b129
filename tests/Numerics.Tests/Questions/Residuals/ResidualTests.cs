using Influence.Numerics.Cases;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Residuals;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Residuals;

public class ResidualTests
{
    [Fact]
    public void Recursive_residuals_agree_with_refits_on_the_earlier_rows() => ForSeeds(15, random =>
        {
            var design = RandomDesigns.Mixed(random, 25, 3);
            var (full, residuals) = (new PlainFit(design), UncorrelatedResiduals.Recursive(LinearFit.Of(design)));
            Assert.Equal(design.Columns.Length, residuals.Count(double.IsNaN));
            for (int row = design.Columns.Length; row < 25; row++)
            {
                var (earlier, x) = (new PlainFit(design.WithoutRows(Enumerable.Range(row, 25 - row))), full.X.Row(row));
                Close(
                    (full.Y[row] - (x * earlier.Estimates)) / Math.Sqrt(1 + (x * earlier.UnscaledCovariance * x)),
                    residuals[row],
                    1e-6
                );
            }
        });

    [Fact]
    public void Blus_residuals_agree_with_Theils_matrix_root() => ForSeeds(15, random =>
        {
            var design = RandomDesigns.Mixed(random, 25, 3);
            var (full, p) = (new PlainFit(design), design.Columns.Length);
            var roots = ResidualMaker(full).SubMatrix(p, 25 - p, p, 25 - p).Evd(Symmetricity.Symmetric);
            var expected =
                roots.EigenVectors
                * roots.D.PointwiseSqrt().Inverse()
                * roots.EigenVectors.Transpose()
                * full.Residuals.SubVector(p, 25 - p);
            Assert.All(expected.Zip(UncorrelatedResiduals.Blus(LinearFit.Of(design))[p..]), pair =>
                Close(pair.First, pair.Second, 1e-6, 1e-7)
            );
        });

    [Fact]
    public void Rows_sorted_by_a_factor_still_give_n_minus_p_uncorrelated_residuals()
    {
        double[] Level(int level) => [.. Enumerable.Range(0, 30).Select(row => row / 10 == level ? 1.0 : 0)];
        var fit = LinearFit.Of(
            Design.Create(RandomDesigns.Noise(new Random(1), 30), [("a", Level(0)), ("b", Level(1))])
        );
        Assert.All([UncorrelatedResiduals.Recursive(fit), UncorrelatedResiduals.Blus(fit)], residuals =>
        {
            Assert.Equal([0, 10, 20], Enumerable.Range(0, 30).Where(row => double.IsNaN(residuals[row])));
            Close(fit.Rss, residuals.Where(double.IsFinite).Sum(value => value * value));
        });
    }

    [Fact]
    public void Robust_errors_agree_with_the_sandwich() => ForSeeds(10, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(25, 600), 3);
            var (full, errors) = (new PlainFit(design), Sandwich.OfEveryKind(LinearFit.Of(design).Model.Tangent));
            var complement = ResidualMaker(full).Diagonal();
            var sensitivities = full.X * full.UnscaledCovariance;
            double Plain(int j, int power) =>
                Math.Sqrt(
                    sensitivities.Column(j).PointwiseMultiply(full.Residuals).PointwisePower(2)
                        * complement.PointwisePower(-power)
                );
            foreach (var (j, error) in errors.Index())
            {
                Close(Plain(j, 0), error.Hc0);
                Close(Plain(j, 0) * Math.Sqrt(design.RowCount * full.Variance / full.Rss), error.Hc1);
                Close(Plain(j, 1), error.Hc2);
                Close(Plain(j, 2), error.Hc3);
            }
        });

    [Fact]
    public void Score_tests_agree_with_their_auxiliary_regressions() => ForSeeds(20, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(25, 1200), 3);
            var (full, score) = (new PlainFit(design), VarianceScore.Of(LinearFit.Of(design)));
            double[] scaled = [.. full.Residuals.Select(e => e * e * design.RowCount / full.Rss)];
            double total = scaled.Sum(u => (u - 1) * (u - 1));
            LinearFit On(IEnumerable<double[]> columns) =>
                LinearFit.Of(Design.Create(scaled, [.. columns.Select(column => ("z", column))]));
            Close(
                (
                    total
                    - On([
                        [.. Matrix<double>.Build.DenseOfColumnArrays(design.Columns) * full.Estimates],
                    ]).Rss
                ) / 2,
                score.OnFitted.Statistic
            );
            var onColumns = On(full.X.ToColumnArrays());
            Close((total - onColumns.Rss) / 2, score.OnPredictors.Statistic);
            Close(design.RowCount * onColumns.RSquared, score.Studentized.Statistic);
            Assert.Equal(onColumns.Rank - 1, score.Studentized.Degrees);
        });

    [Fact]
    public void Outlier_lower_bound_is_just_under_the_sum_over_all_pairs() => ForSeeds(15, random =>
        {
            var design = RandomDesigns.Mixed(random, 25, 3);
            design.Response[3] += 4;
            var table = new CaseTable(LinearFit.Of(design), 0.05);
            var (test, m) = (OutlierTest.Of(table), ResidualMaker(new PlainFit(design)));
            double squared = Math.Pow(table[test.Row].Standardized, 2),
                degrees = table.Degrees;
            double Tail(double f) => f > 0 ? FisherSnedecor.CDF(degrees - 1, 1, 1 / f) : 0;
            double Joint(double correlation) =>
                Tail(squared * (degrees - 1) / ((degrees * (1 + correlation) / 2) - squared));
            double pairs = m.EnumerateIndexed()
                .Where(cell => cell.Item1 < cell.Item2)
                .Select(cell => cell.Item3 / Math.Sqrt(m[cell.Item1, cell.Item1] * m[cell.Item2, cell.Item2]))
                .Sum(correlation => Joint(correlation) + Joint(-correlation));
            double single = Tail(test.Statistic * test.Statistic),
                exact = Math.Max(single, (25 * single) - pairs);
            Assert.InRange(test.LowerBound, exact - (0.01 * pairs) - 1e-12, exact + 1e-12);
        });

    [Fact]
    public void Tests_reject_clean_data_about_as_often_as_their_level()
    {
        const int Trials = 3000;
        var random = new Random(1);
        double[] trend = [.. Enumerable.Range(0, 41).Select(row => (double)row)];
        var rejected = new double[4];
        for (int trial = 0; trial < Trials; trial++)
        {
            var fit = LinearFit.Of(Design.Create(RandomDesigns.Noise(random, 41), [("trend", trend)]));
            var cusum = new Cusum(UncorrelatedResiduals.Recursive(fit));
            foreach (
                var (index, test) in new[]
                {
                    DurbinWatson.Test(fit),
                    ShapiroFrancia.Test(fit.Residuals),
                    cusum.SquaresTest.Outcome,
                    cusum.Test.Outcome,
                }.Index()
            )
                rejected[index] += test.PValue <= 0.05 ? 1.0 / Trials : 0;
        }

        // Three standard errors. The CUSUM's bound is for a continuous path, so it is conservative.
        Assert.All(rejected[..3], rate => Assert.InRange(rate, 0.038, 0.062));
        Assert.InRange(rejected[3], 0.02, 0.05);
    }

    [Fact]
    public void Cusum_paths_leave_their_bounds_after_a_shift()
    {
        double[] y = [.. RandomDesigns.Noise(new Random(1), 100).Select((noise, row) => noise + (row >= 50 ? 4 : 0))];
        var cusum = new Cusum(UncorrelatedResiduals.Recursive(LinearFit.Of(Design.Create(y, []))));
        double[] bounds = cusum.Bounds(0.05);
        Close(3 * 0.948 * Math.Sqrt(99), bounds[^1], 1e-3);
        Assert.InRange(Enumerable.Range(0, 99).First(step => cusum.Path[step] > bounds[step]), 50, 75);
        Close(cusum.SquaresTest.Outcome.Statistic, cusum.SquaresBound(cusum.SquaresTest.Outcome.PValue));
    }

    private static Matrix<double> ResidualMaker(PlainFit fit) =>
        Matrix<double>.Build.DenseIdentity(fit.X.RowCount) - (fit.X * fit.UnscaledCovariance * fit.X.Transpose());
}
