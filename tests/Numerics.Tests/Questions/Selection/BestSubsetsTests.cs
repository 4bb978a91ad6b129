using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Selection;

public class BestSubsetsTests
{
    [Fact]
    public void Factors_interactions_and_weights_agree_with_enumeration() =>
        ForSeeds(60, random =>
            AssertAgreesWithEnumeration(RandomDesigns.Mixed(random, random.Next(32, 80), random.Next(1, 10)), random)
        );

    [Fact]
    public void Ties_go_to_the_earlier_terms() =>
        ForSeeds(20, random => AssertAgreesWithEnumeration(RandomDesigns.Tied(random, 7), random));

    [Fact]
    public void Aliasing_is_judged_model_by_model() =>
        ForSeeds(40, random =>
            AssertAgreesWithEnumeration(RandomDesigns.WithAliasing(random, RandomDesigns.Mixed(random, 40, 7)), random)
        );

    [Fact]
    public void More_columns_than_rows_agree_with_enumeration() =>
        ForSeeds(20, random =>
            AssertAgreesWithEnumeration(Independent(random, random.Next(4, 9), 10), random, Criterion.Aic)
        );

    [Theory]
    [InlineData(nameof(LaneWidth.Bits512), 0.6)]
    [InlineData(nameof(LaneWidth.Bits256), 0.9)]
    [InlineData(nameof(LaneWidth.Bits128), 0.2)]
    [InlineData(nameof(LaneWidth.Scalar), 0.5)]
    [InlineData(nameof(LaneWidth.Bits512), 0.999999)]
    [InlineData(nameof(LaneWidth.Bits512), 0.999999999999)]
    public void Pruning_and_partitioning_change_no_digit(string width, double correlation) =>
        ForSeeds(correlation > 0.99 ? 8 : 20, random =>
        {
            var design = RandomDesigns.Mixed(random, 70, correlation > 0.99 ? 11 : 16, correlation);
            var settings = RandomSettings(random, design) with { Width = Enum.Parse<LaneWidth>(width) };
            Assert.Equal(
                Digits(BestSubsets.Find(design, settings with { Exhaustive = true })),
                Digits(Sliced(design, settings, random))
            );
        });

    [Fact]
    public void Dual_bound_prunes_nothing_that_enumeration_finds() => ForSeeds(25, random =>
        {
            var design = Independent(random, random.Next(24, 60), 20, random.NextDouble());
            var settings = new SelectSettings { Top = random.Next(1, 4) };
            Assert.Equal(
                Digits(BestSubsets.Find(design, settings with { Exhaustive = true })),
                Digits(BestSubsets.Find(design, settings))
            );
        });

    [Fact]
    public void Units_change_no_choice() => ForSeeds(10, random =>
        {
            var design = Independent(random, 60, 12, 0.5);
            var moved = Design.Create(
                design.Response,
                [
                    .. design
                        .Columns.Skip(1)
                        .Select(
                            (column, j) =>
                                (
                                    $"x{j}",
                                    Array.ConvertAll(column, value => (value + (j * 1e5)) * Math.Pow(1e9, (j % 3) - 1))
                                )
                        ),
                ]
            );
            Assert.Equal(
                BestSubsets.Find(design).BySize.Select(size => size.Models[0].Terms),
                BestSubsets.Find(moved).BySize.Select(size => size.Models[0].Terms)
            );
        });

    [Fact]
    public void Powers_up_to_the_tenth_agree_with_enumeration()
    {
        var random = new Random(1);
        double[] x = [.. Enumerable.Range(0, 80).Select(_ => -3 - (6 * random.NextDouble()))];
        var design = Design.Create(
            [.. x.Zip(RandomDesigns.Noise(random, 80), (value, noise) => Math.Sin(value) + (0.01 * noise))],
            [
                .. Enumerable
                    .Range(1, 10)
                    .Select(power => ($"x{power}", Array.ConvertAll(x, value => Math.Pow(value, power)))),
            ]
        );
        var expected = RandomDesigns
            .Models(design, [])
            .GroupBy(terms => terms.Length)
            .Select(size => size.MinBy(terms => LinearFit.Of(design.WithTerms(terms)).Rss));
        Assert.Equal(expected, BestSubsets.Find(design).BySize.Select(size => size.Models[0].Terms.ToArray()));
    }

    [Fact]
    public void More_than_64_terms_are_searched()
    {
        var design = Independent(new Random(1), 300, 90);
        int[] active = [3, 64, 70, 89];
        for (int row = 0; row < design.RowCount; row++)
            design.Response[row] += 3 * active.Sum(term => design.Columns[term + 1][row]);
        Assert.Equal(active, BestSubsets.Find(design, new SelectSettings { MaxTerms = 4 }).Best.Terms);
        Assert.Empty(active.Except(BestSubsets.Find(design, new SelectSettings { BestOnly = true }).Best.Terms));
    }

    [Fact]
    public void Perfect_fit_chooses_the_smallest_and_does_not_enumerate_its_ties()
    {
        var design = Independent(new Random(1), 80, 40);
        var found = BestSubsets.Find(
            design.WithResponse([.. design.Columns[8].Zip(design.Columns[31], (a, b) => a - (2 * b))])
        );
        Assert.Equal([7, 30], found.Best.Terms);
        Assert.Equal([0, 1, 2, 7, 30], found.BySize.Single(size => size.Columns == 6).Models[0].Terms);
    }

    [Fact]
    public void Tolerance_gives_true_bounds_in_any_order() => ForSeeds(15, random =>
        {
            var design = Independent(random, 50, 24, 0.7);
            var settings = new SelectSettings { Tolerance = 0.05 * random.NextDouble(), Top = random.Next(1, 3) };
            var found = Sliced(design, settings, random);
            Assert.Equal(Digits(BestSubsets.Find(design, settings)), Digits(found));
            Assert.All(found.BySize.Zip(BestSubsets.Find(design).BySize), pair =>
            {
                Assert.InRange(pair.Second.Models[0].Rss, pair.First.LowerBound, pair.First.Models[0].Rss);
                Assert.InRange(pair.First.Models[0].Rss / pair.First.LowerBound, 1, 1 + settings.Tolerance + 1e-9);
            });
        });

    [Fact]
    public void Gaps_after_an_unfinished_search_are_true_bounds() => ForSeeds(10, random =>
        {
            var design = Independent(random, 50, 26, 0.7);
            var search = new SelectSearch(new SelectionProblem(LinearFit.Of(design), new SelectSettings()));
            var unfinished = search.WithStepwise(search.Empty, SliceClock.Unlimited);
            var found = new BestSubsets(
                search.Problem,
                SlicedRunner.Run(() => new GapSearch(search, 1, () => SliceClock.AfterReadings(20)), random, unfinished)
            );
            Assert.All(found.BySize.Zip(BestSubsets.Find(design).BySize), pair =>
                Assert.InRange(pair.Second.Models[0].Rss, pair.First.LowerBound, pair.First.Models[0].Rss)
            );
            Assert.Contains(found.BySize, size =>
                size.LowerBound > search.Problem.Fit.Rss && size.LowerBound < size.Models[0].Rss
            );
        });

    [Fact]
    public void Prediction_errors_agree_with_refits() => ForSeeds(10, random =>
        {
            var design = RandomDesigns.Mixed(random, 40, 4);
            var errors = new PredictionErrors(design, 4, 0.2, random.Next());
            var all = new PlainFit(errors.Shuffled);
            double Squares(int start, int count) =>
                Math.Pow(
                    (
                        all.Y
                        - (all.X * new PlainFit(errors.Shuffled.WithoutRows(Enumerable.Range(start, count))).Estimates)
                    )
                        .SubVector(start, count)
                        .L2Norm(),
                    2
                );
            var error = errors.Of([0, 1, 2, 3]);
            Close(Enumerable.Range(0, 40).Sum(row => Squares(row, 1)), error.Press);
            Close(Enumerable.Range(0, 4).Sum(fold => Squares(10 * fold, 10)) / 40, error.CrossValidation);
            Close(Squares(0, 8) / 8, error.HoldOut);
        });

    private static Design Independent(Random random, int rows, int terms, double shared = 0)
    {
        double[] common = RandomDesigns.Noise(random, rows);
        double[] Column() =>
            [.. RandomDesigns.Noise(random, rows).Zip(common, (own, factor) => own + (3 * shared * factor))];
        return Design.Create(Column(), [.. Enumerable.Range(0, terms).Select(j => ($"x{j}", Column()))]);
    }

    private static SelectSettings RandomSettings(Random random, Design design)
    {
        int[] keep = random.Next(4) == 0 ? [random.Next(design.Terms.Count)] : [];
        int kept = keep.Sum(term => 1 + design.Terms[term].Requires.Count);
        return new()
        {
            Criterion = (Criterion)random.Next(Enum.GetValues<Criterion>().Length),
            Keep = keep,
            Top = random.Next(1, 4),
            BestOnly = random.Next(3) == 0,
            MaxTerms = random.Next(3) == 0 ? kept + random.Next(1, 6) : null,
        };
    }

    private static BestSubsets Sliced(Design design, SelectSettings settings, Random random)
    {
        var pipeline = new SelectPipeline(new SelectionProblem(LinearFit.Of(design), settings));
        return pipeline.Conclude(new SlicedPipeline(pipeline.Steps, random));
    }

    private static string Digits(BestSubsets found) => System.Text.Json.JsonSerializer.Serialize(found);

    private static void AssertAgreesWithEnumeration(Design design, Random random, Criterion? criterion = null)
    {
        var settings = RandomSettings(random, design);
        settings = settings with { Criterion = criterion ?? settings.Criterion };
        var models = PlainSelection.BestFirst(design, settings);
        var expected = (settings.BestOnly ? models.Take(settings.Top) : models)
            .GroupBy(model => model.Fit.Rank)
            .OrderBy(size => size.Key)
            .SelectMany(size => size.Take(settings.Top))
            .ToArray();

        var found = Sliced(design, settings, random);
        Subset[] actual = [.. found.BySize.SelectMany(size => size.Models)];
        Assert.Equal(expected.Select(model => model.Terms), actual.Select(model => model.Terms.ToArray()));
        Assert.Equal(models[0].Terms, found.Best.Terms);
        Assert.All(expected.Zip(actual), pair => Close(pair.First.Fit.Rss, pair.Second.Rss));
    }
}
