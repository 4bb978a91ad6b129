using Influence.Numerics.Fitting;
using Influence.Numerics.Subsets;
using Influence.Numerics.Tests.Reference;
using MathNet.Numerics.LinearAlgebra;

namespace Influence.Numerics.Tests.Subsets;

public class SetFitTests
{
    [Fact]
    public void Every_measure_agrees_with_its_definition_by_a_refit() => Property.ForSeeds(150, random =>
        {
            var design = RandomDesigns.Mixed(random, 25, 3);
            int[] rows = [.. Enumerable.Range(0, 25).OrderBy(_ => random.Next()).Take(random.Next(1, 7))];
            var set = new SetFit(new RowGeometry(LinearFit.Of(design)), rows);
            PlainFit full = new(design),
                without = new(design.WithoutRows(rows));
            int n = 25,
                m = rows.Length,
                p = full.X.ColumnCount;
            var change = full.Estimates - without.Estimates;
            var hat = full.X * full.UnscaledCovariance * full.X.Transpose();
            double eigenvalue = Matrix<double>.Build.Dense(m, m, (i, j) => hat[rows[i], rows[j]]).Svd().S[0];
            double Volume(PlainFit fit) => fit.Rss / fit.UnscaledCovariance.Determinant();
            double Predicted(int row) => full.Residuals[row] / (1 - hat[row, row]);
            var centred = full.X.InsertColumn(p, full.Y);
            centred -= Matrix<double>.Build.Dense(n, n, 1.0 / n) * centred;
            var projection = centred * centred.PseudoInverse();

            Property.Close(Math.Pow((full.X * change).L2Norm(), 2) / (p * full.Variance), set.Value(SetMeasure.Cook));
            Property.Close(Math.Pow((without.X * change).L2Norm(), 2), set.Value(SetMeasure.Mdffit));
            Property.Close((full.Rss - without.Rss) / m / without.Variance, set.Value(SetMeasure.Outlier));
            Property.Close(
                (without.Variance * without.UnscaledCovariance).Determinant()
                    / (full.Variance * full.UnscaledCovariance).Determinant(),
                set.Value(SetMeasure.Covratio)
            );
            Property.Close(Volume(without) / Volume(full), set.Value(SetMeasure.AndrewsPregibon));
            Property.Close(
                1 - (rows.Sum(i => rows.Sum(j => projection[i, j])) * n / (m * (n - m))),
                set.Value(SetMeasure.Wilks)
            );
            Property.Close(
                rows.Sum(i => rows.Sum(j => hat[i, j] * Predicted(i) * Predicted(j))),
                set.Value(SetMeasure.Mewdffit)
            );
            Property.Close(eigenvalue / (1 - eigenvalue), set.Value(SetMeasure.Potential));
            Assert.All(without.Estimates.Zip(set.Estimates), pair => Property.Close(pair.First, pair.Second));
        });

    [Fact]
    public void Two_rows_a_million_deviations_out_keep_their_digits_and_the_rank()
    {
        var random = new Random(1);
        double[] x = [1e6, 1e6, .. RandomDesigns.Noise(random, 20)];
        var design = Design.Create(RandomDesigns.Noise(random, 22), [("x", x)]);
        var set = new SetFit(new RowGeometry(LinearFit.Of(design)), [0, 1]);
        Assert.False(set.LosesRank);
        Property.Close(new PlainFit(design.WithoutRows([0, 1])).Estimates[1], set.Estimates[1]);
    }
}
