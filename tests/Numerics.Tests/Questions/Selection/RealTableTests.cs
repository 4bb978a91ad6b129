using System.Text.Json;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Selection;

/// <summary>
/// Selection on what real tables have: factors, interactions, aliased columns, and more columns than rows.
/// </summary>
public class RealTableTests
{
    [Theory]
    [InlineData(nameof(LaneWidth.Bits512))]
    [InlineData(nameof(LaneWidth.Bits256))]
    [InlineData(nameof(LaneWidth.Scalar))]
    public void Bounds_on_whole_factors_prune_nothing_that_enumeration_finds(string width) => ForSeeds(12, random =>
        {
            var design = Table(random, random.Next(80, 200), factors: 7, numbers: 4, interactions: 3);
            var settings = new SelectSettings
            {
                Criterion = (Criterion)random.Next(7),
                BestOnly = random.Next(2) == 0,
                Top = random.Next(1, 4),
                MaxTerms = random.Next(3) == 0 ? random.Next(2, 9) : null,
                Width = Enum.Parse<LaneWidth>(width),
            };
            var pipeline = new SelectPipeline(new SelectionProblem(LinearFit.Of(design), settings));
            var found = pipeline.Conclude(new SlicedPipeline(pipeline.Steps, random));
            Assert.Equal(
                JsonSerializer.Serialize(BestSubsets.Find(design, settings with { Exhaustive = true })),
                JsonSerializer.Serialize(found)
            );
        });

    [Fact]
    public void Empty_cells_and_nested_factors_agree_with_refits() => ForSeeds(25, random =>
        {
            var design = Table(random, random.Next(30, 50), factors: 4, numbers: 1, interactions: 3);
            var expected = PlainSelection
                .BestFirst(design, new())
                .GroupBy(model => model.Fit.Rank)
                .OrderBy(size => size.Key);
            var found = BestSubsets.Find(design).BySize;
            Assert.Equal(
                expected.Select(size => size.First().Terms),
                found.Select(size => size.Models[0].Terms.ToArray())
            );
        });

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Scans_of_more_columns_than_rows_agree_with_refits(int maxTerms) => ForSeeds(4, random =>
        {
            double[] shared = RandomDesigns.Noise(random, 9);
            double[] Column(double spread) =>
                [.. shared.Zip(RandomDesigns.Noise(random, 9), (common, own) => 1e3 + common + (spread * own))];
            double[][] columns = [.. Enumerable.Range(0, 20).Select(j => Column(j < 3 ? 1e-5 : 1))];
            columns[7] = columns[5];
            var design = Design.Create(Column(1), [.. columns.Select((column, j) => ($"x{j}", column))]);
            var expected = Subsets(20, maxTerms)
                .Select(terms => (Terms: terms, Fit: LinearFit.Of(design.WithTerms(terms))))
                .Where(model => model.Fit.Aliased.Count == 0 && model.Terms.Length == maxTerms)
                .OrderBy(model => Ties.Round(model.Fit.Rss));
            var pipeline = new SelectPipeline(new(LinearFit.Of(design), new() { MaxTerms = maxTerms, Top = 5 }));
            var found = pipeline.Conclude(new SlicedPipeline(pipeline.Steps, random)).BySize[^1].Models;
            Assert.All(expected.Take(5).Zip(found), pair => Close(pair.First.Fit.Rss, pair.Second.Rss, relative: 1e-6));
            Assert.Equal(5, found.Count);
        });

    [Fact]
    public void The_first_model_is_no_worse_than_stepwise_selection_from_the_full_model() => ForSeeds(10, random =>
        {
            var design = Table(random, 150, factors: 5, numbers: 3, interactions: 2);
            var models = PlainSelection.BestFirst(design, new());
            double Bic(int[] terms) =>
                LinearFit.Of(design.WithTerms(terms)) is var fit
                    ? PlainSelection.Score(Criterion.Bic, design, fit.Rss, fit.Rank, 0)
                    : 0;
            int[][] all = [.. RandomDesigns.Models(design, [])];
            int[] Step(int[] from) => all.Where(to => to.Except(from).Concat(from.Except(to)).Count() <= 1).MinBy(Bic);
            int[] stepped = all[^1];
            while (Step(stepped) is var next && Bic(next) < Bic(stepped) - 1e-9)
                stepped = next;

            var search = new SelectSearch(new(LinearFit.Of(design), new() { BestOnly = true }));
            var seeded = new BestSubsets(search.Problem, search.WithStepwise(search.Empty, SliceClock.Unlimited));
            Assert.InRange(Bic([.. seeded.Best.Terms]), models[0].Score - 1e-8, Bic(stepped) + 1e-8);
        });

    [Fact]
    public void Gaps_from_the_frontier_are_true_bounds()
    {
        int narrowed = 0;
        ForSeeds(25, random =>
        {
            var design = RandomDesigns.Mixed(random, 70, 20, correlation: 0.7);
            var settings = new SelectSettings
            {
                Tolerance = random.Next(3) == 0 ? 0.02 : 0,
                BestOnly = random.Next(4) == 0,
            };
            var problem = new SelectionProblem(
                LinearFit.Of(design),
                settings with
                {
                    TimeLimit = TimeSpan.FromHours(1),
                }
            );
            var pipeline = new SelectPipeline(problem);
            string last = $"select-frontier-{random.Next(2, 9)}";
            int Slices(Step step) =>
                step.Name == last ? 1
                : step.Name.Contains("frontier") ? int.MaxValue
                : step.Name == "select" ? 2
                : 0;
            var found = pipeline.Conclude(new SlicedPipeline(pipeline.Steps, random, Slices));
            var truth = BestSubsets.Find(design).BySize.ToDictionary(size => size.Columns, size => size.Models[0].Rss);
            Assert.All(found.BySize, size => Assert.InRange(truth[size.Columns], size.LowerBound, size.Models[0].Rss));
            narrowed += !found.IsFinished && found.BySize.Any(size => size.LowerBound > 1.01 * problem.Fit.Rss) ? 1 : 0;
        });
        Assert.InRange(narrowed, 10, 25);
    }

    private static IEnumerable<int[]> Subsets(int terms, int size) =>
        size == 0
            ?
            [
                [],
            ]
            : Subsets(terms, size - 1)
                .SelectMany(set =>
                    Enumerable.Range(0, set.Length == 0 ? terms : set[0]).Select(term => (int[])[term, .. set])
                );

    /// <summary>
    /// Factors of which some lean on, or are nested in, the one before; numbers; and a few of their products.
    /// </summary>
    private static Design Table(Random random, int rows, int factors, int numbers, int interactions)
    {
        List<Predictor> predictors = [];
        double[] response = RandomDesigns.Noise(random, rows);
        int[] codes = new int[rows];
        for (int factor = 0; factor < factors; factor++)
        {
            var (levels, lean) = (random.Next(2, 6), factor == 0 ? 0 : random.Next(4) / 3.0);
            codes =
            [
                .. codes.Select(
                    (code, row) =>
                        row < 2 ? row
                        : random.NextDouble() < lean ? code % levels
                        : random.Next(levels)
                ),
            ];
            double[] effects = Array.ConvertAll(RandomDesigns.Noise(random, levels), effect =>
                0.4 * effect * (factor % 2)
            );
            response = [.. response.Zip(codes, (y, code) => y + effects[code])];
            predictors.Add(Predictor.Factor($"f{factor}", [.. codes.Select(code => $"level {code}")]));
        }

        for (int number = 0; number < numbers; number++)
        {
            double[] values = [.. RandomDesigns.Noise(random, rows).Zip(codes, (noise, code) => noise + code)];
            response = [.. response.Zip(values, (y, x) => y + (0.2 * x * (number % 2)))];
            predictors.Add(Predictor.Numeric($"x{number}", values));
        }

        var pairs = Subsets(predictors.Count, 2).OrderBy(_ => random.Next()).Take(interactions);
        var products = pairs.Select(pair => Array.ConvertAll(pair, place => predictors[place]));
        return Design.FromTerms(response, [.. predictors.Select(predictor => new[] { predictor }), .. products]);
    }
}
