using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Tests.Sweeps;
using MathNet.Numerics;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Extremes;

/// <summary>
/// The choice of a model beside codes, heavy weights and singletons, held to arithmetic without rounding.
/// </summary>
public class ExtremeChoiceTests
{
    // Criteria this close are tied as far as the data's own rounding can tell.
    private const double NearTie = 1e-6;

    [Theory]
    [InlineData(1, 120)]
    [InlineData(2, 40)]
    [InlineData(3, 10)]
    public void The_sweep_passes_over_no_deletion_that_keeps_the_rank(int size, int seeds) =>
        ForSuitableSeeds(seeds, atLeast: seeds / 2, random =>
        {
            var design = ExtremeDesigns.PlainOrPanel(random, 11, size == 1 ? 3 : 2);
            var settings = SweepCases.RandomSettings(random, design) with
            {
                DeleteSize = size,
                Top = 1000,
                Exhaustive = random.Next(4) == 0,
            };
            int[][] sets =
            [
                .. RandomPanels.Sets(design.RowCount, size).Where(set => !new ExactFit(design, set).LosesRank),
            ];
            int[][] choices =
            [
                .. sets.Prepend([]).Select(set => Choose(design, set, settings.Criterion, settings.Keep)),
            ];
            if (choices.Contains(null))
                return false;

            var summary = SweepCases.Sliced(design, settings, random);

            var changes = sets.Zip(choices[1..]).Where(one => !one.Second.SequenceEqual(choices[0])).ToArray();
            Assert.True(summary.Proved);
            Assert.Equal(choices[0], summary.Chosen);
            Assert.Equal(
                changes.Select(one => Text(one.First, one.Second)),
                summary.Changes.Select(one => Text(one.Rows, one.Terms))
            );
            Assert.Equal(changes.Length, summary.ChangeCount);
            Assert.Equal(Acceptable(design, sets, settings), summary.AcceptableCount);
            return true;
        });

    [Fact]
    public void The_fewest_rows_that_change_the_choice_are_those_of_enumeration() =>
        ForSuitableSeeds(50, atLeast: 25, random =>
        {
            var design = ExtremeDesigns.Plain(random, 11, 2, signal: 1.5);
            var criterion = (Criterion)random.Next(7);
            int[][] sets =
            [
                .. Enumerable
                    .Range(0, 3)
                    .SelectMany(size => RandomPanels.Sets(11, size))
                    .Where(set => !new ExactFit(design, set).LosesRank),
            ];
            int[][] choices = Array.ConvertAll(sets, set => Choose(design, set, criterion, []));
            int first = Array.FindIndex(choices, terms => terms?.SequenceEqual(choices[0] ?? []) is not true);
            if (first < 0 || choices[first] is null)
                return false;

            var search = new ChoiceSearch(new(LinearFit.Of(design), new() { Criterion = criterion }));
            var found = search.Conclude(new SlicedPipeline(search.Steps, random));

            Assert.Equal((sets[first].Length, true), (found.Bracket.Rows.Length, found.Proved));
            return true;
        });

    [Theory]
    [InlineData(20)]
    [InlineData(500)]
    public void Aicc_never_chooses_a_model_for_which_it_is_infinite(int levels) => ForSeeds(10, random =>
        {
            int rows = levels + 4;
            double[][] x = [RandomDesigns.Noise(random, rows), RandomDesigns.Noise(random, rows)];
            double[] y =
            [
                .. RandomDesigns
                    .Noise(random, rows)
                    .Select((noise, row) => (noise * random.Next(2) * 1e-3) + x[0][row] + x[1][row]),
            ];
            var effect = Grouping.Of("g", [.. Enumerable.Range(0, rows).Select(row => row % levels)]);
            var design = Design.Create(y, [("x0", x[0]), ("x1", x[1])]).WithEffects(effect);

            // The penalty is 2k(k + 1) over 2, 1 and 0 as the slopes enter, far more than any fit can repay.
            Assert.Empty(BestSubsets.Find(design, new() { Criterion = Criterion.Aicc }).Best.Terms);
            var refusal = Assert.Throws<BadInputException>(() =>
                BestSubsets.Find(design, new() { Criterion = Criterion.Aicc, Keep = [0, 1] })
            );
            Assert.Contains("--criterion aic", refusal.Message);
            Assert.Equal(
                [0, 1],
                BestSubsets.Find(design, new() { Criterion = Criterion.Aic, Keep = [0, 1] }).Best.Terms
            );
        });

    [Fact]
    public void A_fold_with_a_code_has_an_error_in_prediction()
    {
        double[] x = [9_999_999, .. Enumerable.Range(1, 11).Select(value => (double)value)];
        var design = Design.Create([.. x.Select(value => Math.Log(value))], [("x", x)]);

        var errors = new PredictionErrors(design, folds: 12, holdOutShare: 0.2, seed: 1).Of([0]);

        Close(errors.Press / 12, errors.CrossValidation, relative: 1e-7);
        Assert.True(double.IsFinite(errors.CrossValidation));
    }

    [Fact]
    public void Aicc_prefers_a_finite_value_to_a_perfect_fit_with_an_infinite_one()
    {
        double[][] x =
        [
            [1, 2, 3, 5, 8],
            [2, 7, 1, 8, 2],
        ];
        var design = Design.Create([.. x[0].Zip(x[1], (a, b) => a + b)], [("x0", x[0]), ("x1", x[1])]);

        Assert.True(BestSubsets.Find(design, new() { Criterion = Criterion.Aicc }).Best.Terms.Count < 2);
    }

    private static string Text(IEnumerable<int> rows, IEnumerable<int> terms) =>
        $"{string.Join(' ', rows)}: {string.Join(' ', terms)}";

    private static IEnumerable<int[]> Models(Design design, IReadOnlyList<int> keep) =>
        RandomDesigns.Models(design.Absorbed.Count > 0 ? design.WithStandIn() : design, keep);

    /// <summary>Null where the best two are all but tied.</summary>
    private static int[] Choose(Design design, int[] without, Criterion criterion, IReadOnlyList<int> keep)
    {
        var full = new ExactFit(design, without);
        double Score(int[] terms)
        {
            var fit = new ExactFit(design.WithTerms(terms), without);
            var (n, r) = (fit.RowCount, fit.ParameterCount);
            double deviance = n * Math.Log(fit.Rss);
            return criterion switch
            {
                Criterion.Bic => deviance + (r * Math.Log(n)),
                Criterion.Aic => deviance + (2 * r),
                Criterion.Aicc => n - r > 2 ? deviance + (2.0 * (r + 1) * n / (n - r - 2)) : double.PositiveInfinity,
                Criterion.Ebic => deviance
                    + (r * Math.Log(n))
                    + (2 * SpecialFunctions.BinomialLn(design.Terms.Count - keep.Count, terms.Length - keep.Count)),
                Criterion.Cp => (fit.Rss * full.ResidualDegrees / full.Rss) + (2 * r),
                _ => Math.Log(fit.Rss / (n - r)),
            };
        }

        var ranked = Models(design, keep)
            .Select(terms => (Terms: terms, Score: Score(terms)))
            .OrderBy(one => one.Score)
            .ToArray();
        return ranked[1].Score - ranked[0].Score > NearTie ? ranked[0].Terms : null;
    }

    private static int Acceptable(Design design, int[][] sets, SweepSettings settings)
    {
        var full = new ExactFit(design);
        int degrees = full.ResidualDegrees - settings.DeleteSize;
        double influential = FisherF.Critical(settings.Alpha, settings.DeleteSize, degrees);
        var judges = sets.Select(set => (Rows: set, Full: new ExactFit(design, set)))
            .Where(set =>
                set.Full.ResidualDegrees == degrees
                && (full.Rss / set.Full.Rss) - 1 < influential * settings.DeleteSize / degrees
            )
            .ToArray();
        bool IsAcceptable(int[] terms)
        {
            int dropped = design.Terms.Count - terms.Length;
            if (dropped == 0 || (terms.Length == 0 && design.Absorbed.Count == 0))
                return false;
            double most =
                1
                + (
                    dropped * FisherF.NoncentralCritical(settings.Alpha, dropped, degrees, 2 * settings.Delta) / degrees
                );
            return judges.All(set => new ExactFit(design.WithTerms(terms), set.Rows).Rss < most * set.Full.Rss);
        }

        return Models(design, settings.Keep).Count(IsAcceptable);
    }
}
