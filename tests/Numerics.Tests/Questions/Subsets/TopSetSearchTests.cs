using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Numerics.Tests.Reference;

namespace Influence.Numerics.Tests.Subsets;

public class TopSetSearchTests
{
    public static TheoryData<SetMeasure> Measures => [.. Enum.GetValues<SetMeasure>()];

    [Theory]
    [MemberData(nameof(Measures))]
    public void Pruned_and_exhaustive_searches_equal_enumeration(SetMeasure measure) => Property.ForSeeds(120, random =>
        {
            int size = random.Next(1, 5);
            var design =
                random.Next(10) == 0
                    ? RandomDesigns.Tied(random, 4)
                    : AwkwardDesigns.Draw(random, random.Next(12, size < 4 ? 30 : 17), random.Next(1, 4));
            var settings = new SubsetSettings
            {
                Size = size,
                Measure = measure,
                Top = random.Next(1, 8),
                Minimal = random.Next(6) == 0,
            };
            var problem = Problem(design, settings);
            var expected = Ranked.Best(
                AwkwardDesigns.Sets(design.RowCount, size).Select(rows => problem.Rank(rows)).OfType<Ranked>(),
                settings.Top
            );

            AssertSame(
                expected,
                SlicedRunner.Run(
                    () => new TopSetSearch(problem),
                    random,
                    new TopSetSearch(problem).Seed(SliceClock.Unlimited)
                )
            );
            AssertSame(expected, SlicedRunner.Run(() => new TopSetSearch(problem), random));
            AssertSame(
                expected,
                SlicedRunner.Run(() => new TopSetSearch(Problem(design, settings with { Exhaustive = true })), random)
            );
        });

    [Theory]
    [MemberData(nameof(Measures))]
    public void Bounds_prune_nearly_everything_and_lose_nothing_on_larger_tables(SetMeasure measure) =>
        Property.ForSeeds(12, random =>
        {
            var design = AwkwardDesigns.Draw(random, 150, 3);
            if (random.Next(3) == 0)
                design.Columns[^1][random.Next(150)] = 1e6;
            var settings = new SubsetSettings { Size = 3, Measure = measure };
            var (pruned, work) = RunWhole(Problem(design, settings));
            var (exhaustive, allWork) = RunWhole(Problem(design, settings with { Exhaustive = true }));
            AssertSame(exhaustive, pruned);
            Assert.InRange(work, 0, allWork / 10);
        });

    [Fact]
    public void Minimal_sets_that_cost_rank_equal_enumeration() => Property.ForSeeds(150, random =>
        {
            var design = AwkwardDesigns.Draw(random, 13, random.Next(1, 4));
            var problem = Problem(
                design,
                new SubsetSettings
                {
                    Size = random.Next(1, 5),
                    Top = random.Next(1, 5),
                    Exhaustive = random.Next(2) == 0,
                }
            );
            List<int[]> minimal = [];
            foreach (
                int[] rows in Enumerable
                    .Range(1, problem.Settings.Size)
                    .SelectMany(size => AwkwardDesigns.Sets(13, size))
            )
            {
                if (!minimal.Any(smaller => smaller.All(rows.Contains)) && AwkwardDesigns.LosesRank(design, rows))
                    minimal.Add(rows);
            }

            var found = SlicedRunner.Run(
                () => new RankLossSearch(problem),
                random,
                new RankLossSearch(problem).Seed(SliceClock.Unlimited)
            );
            Assert.Equal(minimal.Take(problem.Settings.Top), found.Select(set => set.Indexes));
        });

    [Fact]
    public void Minimal_sets_hold_no_influential_row_or_pair() => Property.ForSeeds(10, random =>
        {
            var design = RandomDesigns.Mixed(random, 30, 2);
            var full = new PlainFit(design);
            foreach (
                var set in RowSets.Find(LinearFit.Of(design), new SubsetSettings { Size = 3, Minimal = true }).Sets
            )
            {
                foreach (int[] part in AwkwardDesigns.Sets(3, 1).Concat(AwkwardDesigns.Sets(3, 2)))
                {
                    var without = new PlainFit(design.WithoutRows(part.Select(i => set.Rows[i])));
                    Assert.InRange(
                        (full.Rss - without.Rss) / part.Length / without.Variance,
                        0,
                        FisherF.Critical(0.05, part.Length, without.X.RowCount - without.X.ColumnCount)
                    );
                }
            }
        });

    [Fact]
    public void Thousands_of_copies_tie_in_favour_of_the_earliest_rows()
    {
        double[] x = [.. Enumerable.Range(0, 6000).Select(row => row % 3 == 0 ? 1.0 : 0)],
            y = [.. Enumerable.Range(0, 6000).Select(row => row % 30 == 0 ? 1.0 : 0)];
        var found = RowSets.Find(LinearFit.Of(Design.Create(y, [("x", x)])), new SubsetSettings { Size = 5, Top = 2 });
        Assert.Equal(
            [
                [0, 30, 60, 90, 120],
                [0, 30, 60, 90, 150],
            ],
            found.Sets.Select(set => set.Rows)
        );
    }

    [Fact]
    public void Every_stepwise_search_finds_a_distant_cluster()
    {
        var random = new Random(3);
        double[] x = RandomDesigns.Noise(random, 200),
            y = RandomDesigns.Noise(random, 200);
        for (int row = 0; row < 8; row++)
            (x[row], y[row]) = (8 + (x[row] / 10), 30 + (y[row] / 10));
        var search = new TopSetSearch(
            Problem(Design.Create(y, [("x", x)]), new SubsetSettings { Size = 8, Stepwise = true })
        );
        var guesses = search.Guesses(SliceClock.Unlimited);
        Assert.Equal(4, guesses.Count);
        Assert.All(guesses, guess => Assert.Equal(Enumerable.Range(0, 8), guess.Set.Indexes));
    }

    [Fact]
    public void Stepwise_searches_pass_over_rows_that_would_cost_rank()
    {
        double[] y = [9, -9, .. RandomDesigns.Noise(new Random(1), 30)],
            pair = [1, 1, .. new double[30]];
        var found = RowSets.Find(
            LinearFit.Of(Design.Create(y, [("pair", pair)])),
            new SubsetSettings { Size = 4, Stepwise = true }
        );
        Assert.Equal(10, found.Sets.Count);
        Assert.All(found.Sets, set => Assert.Single(set.Rows, row => row < 2));
    }

    [Fact]
    public void Seed_stops_with_its_clock_and_the_search_from_it_still_ends_right() => Property.ForSeeds(12, random =>
        {
            var problem = Problem(RandomDesigns.Mixed(random, 60, 3), new SubsetSettings { Size = 3 });
            var search = new TopSetSearch(problem);
            Assert.InRange(search.Seed(SliceClock.AfterReadings(0)).Length, 0, 1);
            var cut = search.Seed(SliceClock.AfterReadings(random.Next(400)));
            AssertSame(RunWhole(problem).Sets, SlicedRunner.Run(() => search, random, cut));

            // What was cut short is not kept.
            AssertSame(new TopSetSearch(problem).Seed(SliceClock.Unlimited), search.Seed(SliceClock.Unlimited));
        });

    [Fact]
    public void Effort_is_not_estimated_once_the_clock_is_over()
    {
        var search = new TopSetSearch(Problem(RandomDesigns.Mixed(new(1), 200, 3), new SubsetSettings { Size = 10 }));
        Assert.Equal(double.NaN, search.EstimateSeconds(SliceClock.AfterReadings(0)));
        Assert.True(search.EstimateSeconds(SliceClock.Unlimited) >= 0);
    }

    private static SubsetProblem Problem(Design design, SubsetSettings settings) =>
        new(new RowGeometry(LinearFit.Of(design)), settings);

    private static (Ranked[] Sets, long Work) RunWhole(SubsetProblem problem)
    {
        var search = new TopSetSearch(problem);
        var seed = search.Seed(SliceClock.Unlimited);
        var slice = search.Run(search.Split(seed)[0], seed, SliceClock.Unlimited);
        return (search.Merge(seed, slice.Found), slice.Work);
    }

    private static void AssertSame(Ranked[] expected, Ranked[] actual)
    {
        static string[] Text(Ranked[] sets) =>
            Array.ConvertAll(sets, set => $"{string.Join(',', set.Indexes)}: {set.Value:R}");
        Assert.Equal(Text(expected), Text(actual));
    }
}
