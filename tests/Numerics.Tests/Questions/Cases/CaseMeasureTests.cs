using Influence.Numerics.Cases;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Cases;

public class CaseMeasureTests
{
    [Fact]
    public void Closed_forms_agree_with_refits() => ForSeeds(20, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(20, 40), random.Next(1, 5));
            var measures = RowMeasures.Of(LinearFit.Of(design));
            var computed = measures.Names.ToDictionary(name => name, measures.Compute);
            for (int row = 0; row < design.RowCount; row++)
            {
                foreach (var (name, expected) in PlainMeasures.Of(design, row))
                    Assert.True(
                        double.IsFinite(expected) && Tolerance.Allows(expected, computed[name][row], 1e-7, 1e-9),
                        $"{name}, row {row}: expected {expected}, got {computed[name][row]}."
                    );
            }
        });

    [Fact]
    public void Measures_follow_their_rows_in_any_order() => ForSeeds(10, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(20, 700), random.Next(1, 5));
            int[] order = [.. Enumerable.Range(0, design.RowCount)];
            random.Shuffle(order);
            double[] Shuffle(double[] values) => values is null ? null : Array.ConvertAll(order, row => values[row]);
            var shuffled = new Design(
                Shuffle(design.Response),
                Array.ConvertAll(design.Columns, Shuffle),
                design.ColumnNames,
                design.Terms,
                design.HasIntercept,
                Shuffle(design.Weights)
            );
            var (before, after) = (RowMeasures.Of(LinearFit.Of(design)), RowMeasures.Of(LinearFit.Of(shuffled)));
            foreach (string name in before.Names.Except(["recursiveResidual", "blusResidual"]))
                AllClose(Shuffle(before.Compute(name)), after.Compute(name));
        });

    [Fact]
    public void Measures_without_units_ignore_rescaling() => ForSeeds(10, random =>
        {
            string[] withUnits = ["fitted", "residual", "sigmaDeleted", "dffit", "dfbeta", "eic", "eicDeleted", "sic"],
                endings = ["Residual", "Error", "Lower", "Upper"];
            var design = RandomDesigns.Mixed(random, random.Next(20, 60), random.Next(1, 5));
            double[] Rescale(double[] values)
            {
                double scale = Math.Pow(10, random.Next(-30, 30));
                return values is null ? null : Array.ConvertAll(values, value => value * scale);
            }

            double[][] columns =
            [
                .. design.Columns.Select((column, j) => j == 0 && design.HasIntercept ? column : Rescale(column)),
            ];
            var rescaled = new Design(
                Rescale(design.Response),
                columns,
                design.ColumnNames,
                design.Terms,
                design.HasIntercept,
                Rescale(design.Weights)
            );
            var (before, after) = (RowMeasures.Of(LinearFit.Of(design)), RowMeasures.Of(LinearFit.Of(rescaled)));
            foreach (
                string name in before.Names.Where(name =>
                    name.Split(':')[0] is var measure && !withUnits.Contains(measure) && !endings.Any(measure.EndsWith)
                )
            )
                AllClose(before.Compute(name), after.Compute(name));
        });

    [Fact]
    public void Level_seen_once_leaves_the_other_rows_internal_norms_alone()
    {
        var random = new Random(1);
        double[] y = RandomDesigns.Noise(random, 20),
            x = RandomDesigns.Noise(random, 20);
        var with = RowMeasures.Of(LinearFit.Of(Design.Create(y, [("lone", [1, .. new double[19]]), ("x", x)])));
        AllClose(
            [double.NaN, .. RowMeasures.Of(LinearFit.Of(Design.Create(y[1..], [("x", x[1..])]))).Compute("deltaSic")],
            with.Compute("deltaSic")
        );
    }

    [Theory]
    [InlineData("cooks")]
    [InlineData("dfbetas")]
    [InlineData("dfbetas:z")]
    [InlineData("cook:x")]
    public void Unknown_name_is_refused(string name) =>
        Assert.Contains(
            name,
            Assert
                .Throws<BadInputException>(() =>
                    RowMeasures.Of(LinearFit.Of(Design.Create([1, 3, 2, 5], [("x", [1, 2, 3, 4])]))).Compute(name)
                )
                .Message
        );

    [Fact]
    public void Row_with_leverage_one_has_no_deletion_measures()
    {
        var row = new CaseTable(LinearFit.Of(Design.Create([1, 3, 2, 5, 9], [("lone", [0, 0, 0, 0, 1])])), 0.05)[4];
        Assert.Equal(1, row.Leverage);
        Assert.All(
            [CaseMeasures.Studentized, CaseMeasures.Cook, CaseMeasures.Dhat, CaseMeasures.BonferroniP],
            measure => Assert.True(double.IsNaN(measure.Value(row)))
        );
    }

    [Fact]
    public void Row_off_an_otherwise_perfect_line_has_infinite_t() =>
        Assert.Equal(
            double.NegativeInfinity,
            new CaseTable(LinearFit.Of(Design.Create([2.5, 3.5, 4, 4.5, 6, 4], [("x", [1, 3, 4, 5, 8, 6])])), 0.05)[
                5
            ].Studentized
        );

    [Fact]
    public void Mistyped_predictor_far_out_keeps_its_deleted_variance()
    {
        var random = new Random(1);
        double[] x = RandomDesigns.Noise(random, 30);
        x[3] = 1e9;
        var design = Design.Create(RandomDesigns.Noise(random, 30), [("x", x)]);
        Close(
            Math.Sqrt(new PlainFit(design.WithoutRows([3])).Variance),
            new CaseTable(LinearFit.Of(design), 0.05)[3].SigmaDeleted,
            1e-6
        );
    }

    private static void AllClose(double[] expected, double[] actual) =>
        Assert.All(expected.Zip(actual), pair => Close(pair.First, pair.Second, 1e-7, 1e-9));
}
