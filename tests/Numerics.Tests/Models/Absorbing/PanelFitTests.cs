using Influence.Numerics.Absorbing;
using Influence.Numerics.Cases;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Updating;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Absorbing;

public class PanelFitTests
{
    [Fact]
    public void Fits_and_every_kind_of_error_equal_those_with_the_dummies_written_out() =>
        ForPanels(80, 30, (random, design, groups) =>
        {
            foreach (var errors in Enum.GetValues<ErrorKind>())
            {
                var chosen = design.WithAnyErrors(errors, groups);
                var (fit, plain) = (LinearFit.Of(chosen), new WrittenOut(chosen));
                Assert.Equal(plain.ParameterCount, fit.ParameterCount);
                Close(plain.Rss, fit.Rss);
                foreach (var (j, coefficient) in fit.Coefficients.Index())
                {
                    Close(plain.Estimates[j], coefficient.Estimate);
                    Close(plain.DegreesOf(j), fit.Inference.DegreesOf(j), 1e-7);
                    bool needsEvery = errors is ErrorKind.Hc2 or ErrorKind.Hc3 or ErrorKind.Cr3;
                    double expected = plain.StdError(j);
                    if (!needsEvery || !double.IsNaN(expected + coefficient.StdError))
                        Close(expected, coefficient.StdError, 1e-7);
                    else
                        Assert.Contains(design.Columns, column => column.Count(value => value != 0) <= 5);
                }
            }
        });

    [Fact]
    public void Each_rows_measures_equal_a_refit_with_dummies()
    {
        int singletons = 0;
        ForPanels(60, 24, (random, design, _) =>
        {
            var (fit, full) = (LinearFit.Of(design), new WrittenOut(design));
            var measures = RowMeasures.Of(fit);
            var (leverage, cook) = (measures.Compute("leverage"), measures.Compute("cook"));
            var (dfbeta, studentized) = (measures.Compute("dfbeta:x"), measures.Compute("rstudent"));
            int x = design.HasIntercept ? 1 : 0;
            for (int row = 0; row < design.RowCount; row++)
            {
                var without = new WrittenOut(design, row);
                Close(full.Leverage[row], leverage[row]);
                Assert.Equal(without.LosesRank, double.IsNaN(cook[row]));
                if (without.LosesRank)
                    continue;
                Close(full.Cook(without), cook[row], 1e-7);
                Close(full.Estimates[x] - without.Estimates[x], dfbeta[row], 1e-7);
                if (without.ParameterCount < full.ParameterCount)
                    Assert.Equal(
                        (0, 0, double.NaN, true),
                        (cook[row], dfbeta[row], studentized[row], ++singletons > 0)
                    );
                else
                    Close(
                        full.Residuals[row] / (without.Sigma * Math.Sqrt(1 - full.Leverage[row])),
                        studentized[row],
                        1e-7
                    );
            }
        });
        Assert.True(singletons > 20);
    }

    [Fact]
    public void Groups_and_any_sets_of_rows_are_deleted_as_a_refit_would() =>
        ForPanels(120, 40, (random, design, groups) =>
        {
            var (fit, full) = (LinearFit.Of(design), new WrittenOut(design));
            var fits = GroupFit.Of(fit, groups);
            var someRows = Enumerable
                .Range(1, 12)
                .Select(size => random.GetItems<int>([.. Enumerable.Range(0, 40)], size));
            var wholeGroups = Enumerable.Range(0, groups.Count).Select(group => groups.RowsOf(group).ToArray());
            foreach (var (place, rows) in wholeGroups.Concat(someRows.Select(set => set.Distinct().ToArray())).Index())
            {
                var (deleted, without) = (fit.SetDeletion.Without(rows), new WrittenOut(design, rows));
                Assert.Equal(without.LosesRank, deleted.LosesRank);
                if (without.LosesRank)
                    continue;
                Assert.Equal(without.ResidualDegrees, deleted.Degrees);
                Close(without.Rss, deleted.Rss, 1e-7);
                Close(
                    full.Cook(without),
                    place < groups.Count ? fits[place].Cook : fit.SetDeletion.Cook(deleted),
                    1e-7
                );
                Assert.All(deleted.Estimates.Zip(without.Estimates), pair => Close(pair.Second, pair.First, 1e-7));
            }
        });

    [Fact]
    public void A_t_without_a_row_uses_the_chosen_errors_of_the_rows_left() =>
        ForPanels(20, 24, (random, design, groups) =>
        {
            design = design
                .WithInstruments(null)
                .WithAnyErrors(random.Next(2) == 0 ? ErrorKind.Hc1 : ErrorKind.Cr1, groups);
            int x = design.HasIntercept ? 1 : 0;
            double[] changes = RowMeasures.Of(LinearFit.Of(design)).Compute("dftstat:x");
            double T(WrittenOut fit) => fit.Estimates[x] / fit.StdError(x);
            for (int row = 3; row < design.RowCount; row += 4)
            {
                if (new WrittenOut(design, row) is { LosesRank: false } without)
                    Close(T(new WrittenOut(design)) - T(without), changes[row], 1e-6, 1e-8);
            }
        });

    [Fact]
    public void A_slope_that_the_effects_explain_is_aliased_whatever_its_size()
    {
        var random = new Random(1);
        int[] firm = [.. Enumerable.Range(0, 3000).Select(_ => random.Next(700))];
        int[] plant = [.. firm.Select(one => (one / 2) + random.Next(3))];
        double[] age = [.. firm.Zip(plant, (a, b) => 1e9 + Math.Sqrt(a) + Math.Log(b + 1))];
        var design = Design.Create(
            RandomDesigns.Noise(random, 3000),
            [("age", age), ("x", RandomDesigns.Noise(random, 3000))]
        );
        var fit = LinearFit.Of(design.WithEffects(Grouping.Of("firm", firm), Grouping.Of("plant", plant)));

        Assert.Equal(["age"], fit.Aliased);
        Close(fit.ParameterCount, fit.Deletions.Leverage.Sum());
    }

    [Fact]
    public void Only_the_smaller_effects_have_a_limit()
    {
        int[] rows = [.. Enumerable.Range(0, 40_000)];
        var design = Design.Create(RandomDesigns.Noise(new Random(1), rows.Length), []);
        Grouping Effect(string name, Func<int, int> level) => Grouping.Of(name, [.. rows.Select(level)]);
        var (worker, team) = (Effect("worker", row => row / 2), Effect("team", row => row % 10_001));

        Assert.Equal(
            20_000,
            LinearFit.Of(design.WithEffects(worker, Effect("home", row => row / 2 % 15_000))).AbsorbedRank
        );
        var refusal = Assert.Throws<BadInputException>(() => LinearFit.Of(design.WithEffects(team, worker)));
        Assert.StartsWith("Beside worker, the effects (team) have 10,001 levels.", refusal.Message);
    }

    [Fact]
    public void Dummies_for_the_clusters_leave_the_slope_its_jackknife()
    {
        var (panel, groups) = RandomPanels.Make(new Random(3), 40, mayLoseRank: false);
        var x = Predictor.Numeric("x", panel.Columns[panel.HasIntercept ? 1 : 0]);
        var dummies = Predictor.Factor("g", [.. groups.Codes.Select(groups.NameOf)]);
        LinearFit Fit(Design design) => LinearFit.Of(design.WithErrors(ErrorKind.Cr3, groups));
        var written = Fit(
            Design.FromTerms(
                panel.Response,
                [
                    [x],
                    [dummies],
                ]
            )
        );

        Close(
            Fit(
                Design
                    .FromTerms(
                        panel.Response,
                        [
                            [x],
                        ]
                    )
                    .WithEffects(groups)
            )
                .Coefficients[0]
                .StdError,
            written.Coefficients[1].StdError
        );
        Assert.Equal(
            [1],
            Enumerable.Range(0, written.Rank).Where(j => !double.IsNaN(written.Coefficients[j].StdError))
        );
    }

    [Fact]
    public void Instruments_that_move_two_columns_alike_are_weak_only_given_each_other()
    {
        var random = new Random(2);
        double[] Noise() => RandomDesigns.Noise(random, 60);
        var (z1, z2, z3) = (Noise(), Noise(), Noise());
        double[] Driven() => [.. Noise().Zip(z1, (noise, z) => noise + (3 * z))];
        var (a, b) = (Driven(), Driven());
        Predictor[] instruments =
        [
            Predictor.Numeric("z1", z1),
            Predictor.Numeric("z2", z2),
            Predictor.Numeric("z3", z3),
        ];
        var design = Design
            .Create(Noise(), [])
            .WithInstruments([Predictor.Numeric("a", a), Predictor.Numeric("b", b)], instruments);
        var strength = LinearFit.Of(design).FirstStages[0];

        double[] rest =
        [
            .. new WrittenOut(Design.Create(a, []).WithInstruments([Predictor.Numeric("b", b)], instruments)).Residuals,
        ];
        var (with, without) = (
            new PlainFit(Design.Create(rest, [("z1", z1), ("z2", z2), ("z3", z3)])),
            new PlainFit(Design.Create(rest, []))
        );
        Close((without.Rss - with.Rss) / 2 / with.Variance, strength.ConditionalF);
        Assert.True(strength is { F: > 50, ConditionalF: < 10 });
    }

    [Fact]
    public void Two_way_clusters_add_both_ways_and_take_off_their_cells()
    {
        int negative = 0;
        ForPanels(40, 40, (random, design, groups) =>
        {
            design = design.WithTwoWayClusters(
                groups,
                Grouping.Of("other", [.. groups.Codes.Select(_ => random.Next(6))])
            );
            var (fit, plain) = (LinearFit.Of(design), new WrittenOut(design));
            foreach (var (j, coefficient) in fit.Coefficients.Index())
            {
                Assert.Equal(plain.TestDegrees, fit.Inference.DegreesOf(j));
                Assert.Equal(double.IsNaN(plain.StdError(j)), double.IsNaN(coefficient.PValue));
                if (double.IsNaN(coefficient.PValue))
                    negative++;
                else
                    Close(plain.StdError(j), coefficient.StdError, 1e-7);
            }
        });
        Assert.InRange(negative, 1, 60);
    }

    [Fact]
    public void Satterthwaites_degrees_are_the_same_by_pairs_of_clusters_and_by_traces() =>
        ForPanels(40, 60, (_, design, groups) =>
        {
            var reduced = new BellMcCaffrey(LinearFit.Of(design).Model.Tangent, groups, design.Weights);
            Close(reduced.Degrees(0), reduced.Degrees(0, mostInPairs: 0), 1e-7);
        });

    [Fact]
    public void Large_groups_that_reach_many_levels_are_deleted_as_a_refit_would() => ForSeeds(3, random =>
        {
            Grouping Effect(string name, int levels) =>
                Grouping.Of(name, [.. Enumerable.Range(0, 1500).Select(_ => random.Next(levels))]);
            var design = Design
                .Create(RandomDesigns.Noise(random, 1500), [("x", RandomDesigns.Noise(random, 1500))])
                .WithEffects(Effect("worker", 400), Effect("firm", 120));
            var (fit, regions) = (LinearFit.Of(design), Effect("region", 5));
            foreach (var (region, deleted) in GroupFit.Of(fit, regions).Index())
            {
                int[] rows = regions.RowsOf(region).ToArray();
                Assert.NotNull(SetLoss.ByIteration(fit.Model.Tangent.Factors.Absorbed, fit.Q, rows));
                Close(
                    LinearFit.Of(design.WithoutRows(rows)).Estimates[0],
                    fit.Model.EstimatesWithout(rows).Estimates[0],
                    1e-7
                );
                Close(fit.Model.Without(rows).Cook, deleted.Cook, 1e-7);
            }
        });

    /// <summary>So many panels, and half as many with absorbed slopes.</summary>
    private static void ForPanels(int count, int rows, Action<Random, Design, Grouping> check)
    {
        bool Check(Random random, bool hasSlopes)
        {
            var (design, groups) = RandomPanels.Make(random, rows);
            design = hasSlopes ? design.WithSomeSlopes(random) : design;
            if (groups.Count < 3 || new WrittenOut(design) is not { LosesRank: false, ResidualDegrees: > 3 })
                return false;
            check(random, design, groups);
            return true;
        }

        ForSuitableSeeds(count, count * 3 / 4, random => Check(random, hasSlopes: false));
        ForSuitableSeeds(count / 2, count / 5, random => Check(random, hasSlopes: true));
    }
}
