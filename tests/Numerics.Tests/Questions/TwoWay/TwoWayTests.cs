using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.TwoWay;
using MathNet.Numerics.LinearAlgebra;

namespace Influence.Numerics.Tests.TwoWay;

public class TwoWayTests
{
    [Fact]
    public void Each_statistic_is_that_of_a_plain_fit() => Property.ForSeeds(30, random =>
        {
            int rows = random.Next(3, 8),
                columns = random.Next(3, 8);
            double[][] table = Additive(random, rows, columns);
            var fit = new AdditiveFit(table);
            var cells = fit.Cells.ToArray();
            PlainFit With(IEnumerable<Func<int, int, double>> terms) =>
                new(
                    Design.Create(
                        [.. table.SelectMany(row => row)],
                        [.. terms.Select(term => ("x", Array.ConvertAll(cells, cell => term(cell.Row, cell.Column))))]
                    )
                );
            Func<int, int, double>[] rowTerms =
            [
                .. Enumerable
                    .Range(1, rows - 1)
                    .Select(level => (Func<int, int, double>)((i, _) => i == level ? 1 : 0)),
            ];
            Func<int, int, double>[] columnTerms =
            [
                .. Enumerable
                    .Range(1, columns - 1)
                    .Select(level => (Func<int, int, double>)((_, j) => j == level ? 1 : 0)),
            ];
            var additive = With([.. rowTerms, .. columnTerms]);
            static double F(PlainFit small, PlainFit large) =>
                (small.Rss - large.Rss) / (large.X.ColumnCount - small.X.ColumnCount) / large.Variance;
            double Adding(params IEnumerable<Func<int, int, double>> terms) =>
                F(additive, With([.. rowTerms, .. columnTerms, .. terms]));
            double ColumnMean(int j) => table.Average(row => row[j]);

            Property.Close(additive.Rss, fit.Rss);
            Property.Close(F(With(columnTerms), additive), fit.RowTest.Statistic);
            Property.Close(F(With(rowTerms), additive), fit.ColumnTest.Statistic);
            Property.Close(
                Adding((i, j) => table[i].Average() * ColumnMean(j)),
                Nonadditivity.Tukey(fit).Value.Test.Statistic
            );
            Property.Close(
                Adding(rowTerms.Select(term => (Func<int, int, double>)((i, j) => term(i, j) * ColumnMean(j)))),
                Nonadditivity.MandelRows(fit).Value.Test.Statistic
            );
            Property.Close(
                Adding(columnTerms.Select(term => (Func<int, int, double>)((i, j) => term(i, j) * table[i].Average()))),
                Nonadditivity.MandelColumns(fit).Value.Test.Statistic
            );

            var worst = Nonadditivity.MaximumNormedResidual(fit);
            Property.Close(additive.Residuals.AbsoluteMaximum() / Math.Sqrt(additive.Rss), worst.Normed);
            Property.Close(
                Math.Min(
                    1,
                    cells.Length
                        * FisherF.Tail(
                            Adding((i, j) => (i, j) == (worst.Row, worst.Column) ? 1 : 0),
                            1,
                            fit.Degrees - 1
                        )
                ),
                worst.BonferroniP
            );

            var parts = Matrix<double>.Build.DenseOfRowMajor(rows, columns, additive.Residuals).Svd();
            var interaction = Nonadditivity.JohnsonGraybill(fit);
            Property.Close(parts.S[0] * parts.S[0] / additive.Rss, interaction.Share);
            Assert.All(cells, cell =>
                Property.Close(
                    parts.U[cell.Row, 0] * parts.VT[0, cell.Column],
                    interaction.Rows[cell.Row] * interaction.Columns[cell.Column],
                    floor: 1e-8
                )
            );
        });

    [Theory]
    [InlineData(3, 3)]
    [InlineData(7, 4)]
    [InlineData(5, 9)]
    public void Each_test_rejects_an_additive_table_at_its_level(int rows, int columns)
    {
        var random = new Random(1);
        var state = SlicedRunner.Run(() => new NullSimulation(new(rows, columns, 19_999, 1, 0.05), 1, 1), random);
        var rejected = new int[5];
        for (int trial = 0; trial < 4000; trial++)
        {
            var fit = new AdditiveFit(Additive(random, rows, columns));
            bool[] verdicts =
            [
                Nonadditivity.MaximumNormedResidual(fit).Normed > NullSimulation.Critical(state.Normed),
                Nonadditivity.JohnsonGraybill(fit).Share > NullSimulation.Critical(state.Share),
                Nonadditivity.Tukey(fit).Value.Test.PValue <= 0.05,
                Nonadditivity.MandelRows(fit).Value.Test.PValue <= 0.05,
                Nonadditivity.MandelColumns(fit).Value.Test.PValue <= 0.05,
            ];
            rejected = [.. rejected.Zip(verdicts, (count, verdict) => count + (verdict ? 1 : 0))];
        }

        // Three standard errors either side of 200, counting the error of the critical value.
        Assert.All(rejected, count => Assert.InRange(count, 155, 245));
    }

    [Fact]
    public void Simulation_is_the_same_however_it_is_cut_and_changes_with_the_seed()
    {
        static double[] Run(int seed, int cutting)
        {
            var state = SlicedRunner.Run(
                () => new NullSimulation(new(5, 4, 4321, seed, 0.05), 0.5, 0.7),
                new Random(cutting)
            );
            return
            [
                state.Normed.Reached,
                state.Share.Reached,
                state.ShareUnits,
                .. state.Normed.Largest,
                .. state.Share.Largest,
            ];
        }

        Assert.Equal(Run(1, 1), Run(1, 2));
        Assert.NotEqual(Run(1, 1), Run(2, 1));
    }

    [Fact]
    public void One_wrong_cell_in_an_exact_table_is_a_whole_interaction_of_rank_one()
    {
        double[][] table =
        [
            .. Enumerable.Range(0, 4).Select(i => Enumerable.Range(0, 5).Select(j => 1e9 + i + (3.0 * j)).ToArray()),
        ];
        Assert.True(new AdditiveFit(table).IsPerfect);
        table[2][1] += 8;
        var fit = new AdditiveFit(table);
        var worst = Nonadditivity.MaximumNormedResidual(fit);
        Assert.Equal((2, 1, 0.0), (worst.Row, worst.Column, worst.BonferroniP));
        Property.Close(8, worst.Excess, 1e-13);
        Property.Close(1, Nonadditivity.JohnsonGraybill(fit).Share, 1e-13);
    }

    private static double[][] Additive(Random random, int rows, int columns)
    {
        double[] across = RandomDesigns.Noise(random, columns);
        return
        [
            .. RandomDesigns
                .Noise(random, rows)
                .Select(down =>
                    across
                        .Zip(RandomDesigns.Noise(random, columns), (effect, e) => 10 + (2 * down) + (3 * effect) + e)
                        .ToArray()
                ),
        ];
    }
}
