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
        var (cases, full) = (new CaseTable(LinearFit.Of(design), 0.05), new PlainFit(design));
        int p = design.Columns.Length;
        var pulls = new double[p];
        for (int i = 0; i < design.RowCount; i++)
        {
            var without = new PlainFit(design.WithoutRows([i]));
            var (move, x, row) = (full.Estimates - without.Estimates, full.X.Row(i), cases[i]);
            double leverage = x * full.UnscaledCovariance * x;
            Close(leverage, CaseMeasures.Leverage.Value(row));
            Close((full.Y[i] - (x * without.Estimates)) / Math.Sqrt(without.Variance * (1 + (x * without.UnscaledCovariance * x))), CaseMeasures.Studentized.Value(row));
            Close(Math.Pow((full.X * move).L2Norm(), 2) / (p * full.Variance), CaseMeasures.Cook.Value(row));
            Close(Math.Pow((without.X * move).L2Norm(), 2) / (p * without.Variance), CaseMeasures.Dhat.Value(row));
            Close(x * move / Math.Sqrt(without.Variance * leverage), CaseMeasures.Dffits.Value(row));
            Close((without.Variance * without.UnscaledCovariance).Determinant() / (full.Variance * full.UnscaledCovariance).Determinant(), CaseMeasures.Covratio.Value(row));
            cases.CoefficientPulls(i, pulls);
            for (int j = 0; j < p; j++)
                Close(move[j] / Math.Sqrt(without.Variance * full.UnscaledCovariance[j, j]), CaseMeasures.Dfbetas(row, j, pulls[j]));
        }
    });

    [Fact]
    public void Row_with_leverage_one_has_no_deletion_measures()
    {
        var row = new CaseTable(LinearFit.Of(Design.Create([1, 3, 2, 5, 9], [("lone", [0, 0, 0, 0, 1])])), 0.05)[4];
        Assert.Equal(1, row.Leverage);
        Assert.All([CaseMeasures.Studentized, CaseMeasures.Cook, CaseMeasures.Dhat, CaseMeasures.BonferroniP], measure => Assert.True(double.IsNaN(measure.Value(row))));
    }

    [Fact]
    public void Row_off_an_otherwise_perfect_line_has_infinite_t() =>
        Assert.Equal(double.NegativeInfinity, new CaseTable(LinearFit.Of(Design.Create([2.5, 3.5, 4, 4.5, 6, 4], [("x", [1, 3, 4, 5, 8, 6])])), 0.05)[5].Studentized);

    [Fact]
    public void Mistyped_predictor_far_out_keeps_its_deleted_variance()
    {
        var random = new Random(1);
        double[] x = RandomDesigns.Noise(random, 30);
        x[3] = 1e9;
        var design = Design.Create(RandomDesigns.Noise(random, 30), [("x", x)]);
        Close(Math.Sqrt(new PlainFit(design.WithoutRows([3])).Variance), new CaseTable(LinearFit.Of(design), 0.05)[3].SigmaDeleted, 1e-6);
    }
}
