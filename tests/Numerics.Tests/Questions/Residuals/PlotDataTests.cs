using Influence.Numerics.Fitting;
using Influence.Numerics.Residuals;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Residuals;

public class PlotDataTests
{
    [Fact]
    public void Term_views_agree_with_refits() => ForSeeds(15, random =>
        {
            var design = RandomDesigns.Mixed(random, 40, random.Next(2, 5));
            var fit = LinearFit.Of(design);
            var views = TermView.Of(fit);
            TermView.AddSquares(fit, views);
            for (int term = 0; term < views.Length; term++)
            {
                var (view, others) = (views[term], design.WithTerms(Enumerable.Range(0, views.Length).Except([term])));
                var without = new PlainFit(others);
                Assert.All(Enumerable.Range(0, design.RowCount), row =>
                    Close(without.Residuals[row], view.AddedResponse(row))
                );
                Assert.Equal(view.IsSingle, view.IsAugmented);
                if (!view.IsSingle)
                    continue;

                double[] x = design.Columns[view.Term.FirstColumn],
                    square = Array.ConvertAll(x, value => Math.Pow(value - view.Centre, 2));
                var column = new PlainFit(others.WithResponse(x));
                var augmented = new PlainFit(
                    new Design(
                        design.Response,
                        [.. design.Columns, square],
                        [.. design.ColumnNames, "square"],
                        design.Terms,
                        design.HasIntercept,
                        design.Weights
                    )
                );
                for (int row = 0; row < design.RowCount; row++)
                {
                    Close(column.Residuals[row], view.Added(row));
                    double effect =
                        (augmented.Estimates[view.Term.FirstColumn] * (x[row] - view.Centre))
                        + (augmented.Estimates[^1] * square[row]);
                    Close(
                        effect + (augmented.Residuals[row] / Math.Sqrt(design.Weights?[row] ?? 1)),
                        view.AugmentedResidual(row)
                    );
                }
            }
        });

    [Theory]
    [InlineData(30)]
    [InlineData(2500)]
    public void Envelope_holds_about_95_in_100_ordered_residuals_of_a_right_model(int rows)
    {
        int inside = 0,
            total = 0;
        ForSeeds(60, random =>
        {
            var fit = LinearFit.Of(
                Design.Create(RandomDesigns.Noise(random, rows), [("x", RandomDesigns.Noise(random, rows))])
            );
            double[] ordered =
            [
                .. fit
                    .Residuals.Select(
                        (residual, row) => residual / fit.Sigma / Math.Sqrt(fit.Deletions.Complement[row])
                    )
                    .Order(),
            ];
            var envelope = Envelope.Simulate(fit, random.Next()).Signed;
            inside += envelope
                .Ranks.Where(
                    (rank, index) => ordered[rank] >= envelope.Lower[index] && ordered[rank] <= envelope.Upper[index]
                )
                .Count();
            total += envelope.Ranks.Length;
        });
        Assert.InRange((double)inside / total, 0.93, 0.975);
    }
}
