using Influence.Numerics.Fitting;
using Influence.Numerics.Subsets;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Extremes;

/// <summary>Deletions beside codes and heavy weights, held to arithmetic without rounding.</summary>
public class ExtremeDeletionTests
{
    private const double Accuracy = 1e-6;

    [Fact]
    public void Only_the_rows_that_truly_cost_rank_have_no_deletion() => ForSeeds(150, random =>
        {
            var design = ExtremeDesigns.PlainOrPanel(random, 14, random.Next(1, 4));
            var (fit, exact) = (LinearFit.Of(design), new ExactFit(design));

            Assert.Equal(exact.ParameterCount, fit.ParameterCount);
            Close(exact.Rss, fit.Rss, Accuracy);
            for (int row = 0; row < design.RowCount; row++)
            {
                var without = new ExactFit(design, row);
                Assert.Equal(without.LosesRank, fit.Deletions.CostsRank(row));
                if (without.LosesRank)
                    continue;
                Assert.Equal(without.ParameterCount < exact.ParameterCount, fit.Deletions.IsSingleton(row));
                Close(without.Rss, fit.Deletions.RssWithout[row], Accuracy);
                double predicted = fit.Deletions.IsSingleton(row) ? 0 : fit.Deletions.Predicted[row];
                double[] change = fit.Factors.Solve(Array.ConvertAll(fit.RowOfQ(row), q => q * predicted));
                for (int j = 0; j < change.Length; j++)
                    Close(without.Estimates[j], fit.Estimates[j] - change[j], Accuracy, Accuracy * without.StdError(j));
            }
        });

    [Fact]
    public void Any_set_is_deleted_as_a_refit_deletes_it() => ForSeeds(100, random =>
        {
            var design = ExtremeDesigns.Panel(random, 30, 2);
            var fit = LinearFit.Of(design);
            for (int draw = 0; draw < 6; draw++)
            {
                int[] extreme = draw < design.ExtremeSets.Length ? design.ExtremeSets[draw] : [];
                int[] rows =
                [
                    .. random.GetItems([.. Enumerable.Range(0, 30)], random.Next(1, 12)).Union(extreme.Take(4)),
                ];
                var (deleted, exact) = (fit.SetDeletion.Without(rows), new ExactFit(design, rows));

                Assert.Equal(exact.LosesRank, deleted.LosesRank);
                if (exact.LosesRank || exact.ResidualDegrees == 0)
                    continue;
                Assert.Equal(exact.ResidualDegrees, deleted.Degrees);
                Close(exact.Rss, deleted.Rss, Accuracy);
                Close(exact.Estimates[0], deleted.Estimates[0], Accuracy, Accuracy * exact.StdError(0));
            }
        });

    [Theory]
    [InlineData(SetMeasure.Cook)]
    [InlineData(SetMeasure.Outlier)]
    public void The_top_sets_and_those_that_cost_rank_are_those_of_enumeration(SetMeasure measure) =>
        ForSeeds(60, random =>
        {
            var design = ExtremeDesigns.PlainOrPanel(random, 10, 2);
            var (fit, full) = (LinearFit.Of(design), new ExactFit(design));
            int size = random.Next(1, 4);
            double Value(ExactFit without)
            {
                int freed = full.ResidualDegrees - without.ResidualDegrees;
                double[] change = [.. full.Estimates.Zip(without.Estimates, (with, other) => with - other)];
                return measure == SetMeasure.Cook
                    ? fit.Factors.Coordinates(change).Sum(move => move * move)
                        * full.ResidualDegrees
                        / (fit.Rank * full.Rss)
                    : (full.Rss - without.Rss) / freed / (without.Rss / without.ResidualDegrees);
            }

            bool Loses(IEnumerable<int> set) => new ExactFit(design, [.. set]).LosesRank;
            var refits = RandomPanels.Sets(design.RowCount, size).Select(set => new ExactFit(design, set));
            double[] values =
            [
                .. refits
                    .Where(one => !one.LosesRank)
                    .Select(Value)
                    .Where(value => value >= 0)
                    .OrderDescending()
                    .Take(4),
            ];
            var losses = Enumerable
                .Range(1, size)
                .SelectMany(fewer => RandomPanels.Sets(design.RowCount, fewer))
                .Where(set => Loses(set) && set.All(kept => !Loses(set.Except([kept]))));

            var found = RowSets.Find(
                fit,
                new()
                {
                    Size = size,
                    Top = 4,
                    Measure = measure,
                }
            );

            Assert.True(found.Proved);
            Assert.Equal(values.Length, found.Sets.Count);
            Assert.All(values.Zip(found.Sets), pair => Close(pair.First, pair.Second.Value, Accuracy, 1e-8));
            Assert.Equal(losses.Take(4), found.RankDeficient.Select(set => set.ToArray()));
        });

    [Theory]
    [InlineData(1e12)]
    [InlineData(1e20)]
    [InlineData(9.969209968386869e36)]
    public void A_fill_value_that_hides_every_other_row_is_still_deleted(double code)
    {
        double[] x = [code, 1, 2, 3, 4, 5, 6, 7];
        var design = Design.Create([-2, 1, 2.25, 3, 3.75, 5.25, 5.75, 7], [("x", x)]);
        var (fit, rest) = (LinearFit.Of(design), LinearFit.Of(design.WithoutRows([0])));

        Close(rest.Rss, fit.Deletions.RssWithout[0]);
        Close(-rest.Estimates[1] * code, fit.Deletions.Predicted[0]);
        Assert.All(Enum.GetValues<SetMeasure>(), measure =>
            Assert.Empty(RowSets.Find(fit, new() { Measure = measure }).RankDeficient)
        );
        Assert.Contains(0, RowSets.Find(fit, new()).Sets[0].Rows);
    }
}
