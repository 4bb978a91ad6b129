using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Units;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Updating;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Subsets;

public class UnitSearchTests
{
    [Theory]
    [InlineData(false, 50, 30)]
    [InlineData(true, 30, 10)]
    public void Top_sets_and_those_that_cost_rank_are_those_of_refitting_every_set(
        bool hasSlopes,
        int seeds,
        int atLeast
    ) => ForSuitableSeeds(seeds, atLeast, random =>
        {
            bool byGroups = random.Next(2) == 0;
            var (design, groups) = RandomPanels.Make(random, byGroups ? 32 : 18);
            design = hasSlopes ? design.WithSomeSlopes(random) : design;
            var units = new UnitList(design.RowCount, byGroups ? groups : null);
            var settings = new SubsetSettings
            {
                Size = byGroups ? random.Next(1, 4) : 2,
                Top = 4,
                Groups = units.Groups,
            };
            if (units.Count < 5 || new WrittenOut(design) is not { LosesRank: false, ResidualDegrees: > 3 } full)
                return false;
            WrittenOut Without(int[] set) => new(design, units.RowsOf(set));
            var refits = RandomPanels.Sets(units.Count, settings.Size).Select(Without).Where(one => !one.LosesRank);
            var losses = Enumerable
                .Range(1, settings.Size)
                .SelectMany(size => RandomPanels.Sets(units.Count, size))
                .Where(set => Without(set).LosesRank && set.All(kept => !Without([.. set.Except([kept])]).LosesRank));

            var found = SlicedRunner.Run(
                () => new UnitSetSearch(new LinearSetScorer(LinearFit.Of(design), settings)),
                random
            );

            double[] expected = [.. refits.Select(full.Cook).OrderDescending().Take(4)];
            Assert.Equal(expected.Length, found.Top.Length);
            Assert.All(expected.Zip(found.Top), pair => Close(pair.First, -pair.Second.Value, 1e-6));
            Assert.Equal(losses.Take(4), found.RankDeficient.Select(set => set.Indexes));
            return true;
        });

    [Fact]
    public void No_set_moves_the_fit_beyond_its_bound()
    {
        int finite = 0;
        ForSeeds(60, random =>
        {
            var (design, groups) = RandomPanels.Make(random, 120);
            var fit = LinearFit.Of(
                (random.Next(4) == 0 ? design.WithSomeSlopes(random) : design).WithInstruments(null)
            );
            var units = new UnitList(fit.RowCount, random.Next(2) == 0 ? groups : null);
            double[] direction = RandomDesigns.Noise(random, fit.Rank);
            MoveBound ofLength = new(fit, units, null, 2),
                along = new(fit, units, direction, 2);
            for (int draw = 0; draw < 100; draw++)
            {
                int[] set = [.. random.GetItems(ofLength.Order, random.Next(1, 4)).Distinct()];
                double Bound(MoveBound bound) => bound.Of([.. set.Select(unit => Array.IndexOf(bound.Order, unit))]);
                double[] shift = fit.SetDeletion.Without(units.RowsOf(set)).Shift;
                Assert.True((shift is null ? double.PositiveInfinity : Vectors.Norm(shift)) <= Bound(ofLength) + 1e-12);
                Assert.True(shift is null || Vectors.Dot(shift, direction) <= Bound(along) + 1e-12);
                finite += double.IsFinite(Bound(ofLength)) ? 1 : 0;
            }
        });
        Assert.True(finite > 2000);
    }

    [Fact]
    public void Pruning_spares_most_sets_of_a_long_panel_and_changes_nothing()
    {
        var random = new Random(5);
        int[] rows = [.. Enumerable.Range(0, 400)];
        var design = Design
            .Create(RandomDesigns.Noise(random, 400), [("x", RandomDesigns.Noise(random, 400))])
            .WithEffects(
                Grouping.Of("unit", [.. rows.Select(row => row / 20)]),
                Grouping.Of("year", [.. rows.Select(row => row % 20)])
            );
        Slice<UnitBranch, UnitSets> Run(bool exhaustive)
        {
            var search = new UnitSetSearch(
                new LinearSetScorer(LinearFit.Of(design), new() { Exhaustive = exhaustive })
            );
            return search.Run(search.Split(search.Empty)[0], search.Empty, SliceClock.Unlimited);
        }

        var (pruned, all) = (Run(false), Run(true));
        Assert.Equal(all.Found.Top.Select(set => set.Indexes), pruned.Found.Top.Select(set => set.Indexes));
        Assert.True(pruned.Work < all.Work / 10);
    }

    [Theory]
    [InlineData(FragilityTarget.Sign, 0.3)]
    [InlineData(FragilityTarget.Significance, 1.2)]
    [InlineData(FragilityTarget.Reversal, 0)]
    public void The_fewest_units_are_those_of_refitting_every_set(FragilityTarget target, double signal) =>
        ForSuitableSeeds(36, 18, random =>
        {
            bool byGroups = random.Next(2) == 0;
            var (design, groups) = RandomPanels.Make(random, byGroups ? 28 : 16, signal, mayLoseRank: false);
            if (groups.Count < 4 || new WrittenOut(design) is not { LosesRank: false, ResidualDegrees: > 4 } full)
                return false;
            design = design.WithAnyErrors((ErrorKind)random.Next(byGroups ? 8 : 6), groups);
            var units = new UnitList(design.RowCount, byGroups ? groups : null);
            int x = design.HasIntercept ? 1 : 0;
            bool Overturns(int[] set)
            {
                if (new WrittenOut(design, units.RowsOf(set)) is not { LosesRank: false } refit)
                    return false;
                double estimate = Math.Sign(full.Estimates[x]) * refit.Estimates[x];
                if (target == FragilityTarget.Sign || refit is not { TestDegrees: > 0, ResidualDegrees: > 0 })
                    return target == FragilityTarget.Sign && estimate < 0;
                double reach = StudentT.TwoSidedCritical(0.2, refit.DegreesOf(x)) * refit.StdError(x);
                return target == FragilityTarget.Significance ? estimate <= reach : estimate < -reach;
            }

            int fewest = Enumerable
                .Range(0, 3)
                .FirstOrDefault(size => RandomPanels.Sets(units.Count, size).Any(Overturns), 3);
            var settings = new FragilitySettings
            {
                Coefficient = "x",
                Target = target,
                Alpha = 0.2,
                Groups = units.Groups,
            };
            var search = new UnitSearch(new CoefficientClaim(LinearFit.Of(design).Model, settings), timeLimit: null);

            // Without the greedy start, the enumeration must find the set by itself.
            foreach (bool isSeeded in (bool[])[true, false])
            {
                var found = search.Conclude(new SmallSizes(search.Steps, random, isSeeded));
                var (lower, set) = found.Bracket;
                Assert.Equal(fewest, lower);
                Assert.True(fewest == 3 || (found.Proved && set?.Length == fewest));
                Assert.True(set is null || Overturns(set) || new WrittenOut(design, units.RowsOf(set)).LosesRank);
            }

            return true;
        });

    [Fact]
    public void The_library_finds_the_one_group_that_carries_a_slope()
    {
        var random = new Random(1);
        var firms = Grouping.Of("firm", [.. Enumerable.Range(0, 40).Select(row => $"firm {row / 5}")]);
        double[] x = RandomDesigns.Noise(random, 40);
        double[] y = [.. x.Select((value, row) => (row / 5 == 6 ? 30 * value : -value) + random.NextDouble())];
        var fit = LinearFit.Of(Design.Create(y, [("x", x)]).WithEffects(firms).WithErrors(ErrorKind.Cr1, firms));

        var fewest = FewestRows.Find(fit, new() { Coefficient = "x", Groups = firms });
        Assert.Equal(("firm 6", true), (firms.NameOf(Assert.Single(fewest.Groups)), fewest.Proved));
        Assert.Equal([30, 31, 32, 33, 34], fewest.Rows);
        Assert.Contains(6, RowSets.Find(fit, new() { Groups = firms }).Sets[0].Groups);
    }

    /// <summary>Runs the sizes 1 and 2 in slices, and leaves the others as a time limit would.</summary>
    private sealed class SmallSizes : IOutcomes
    {
        private readonly Dictionary<Step, object> outcomes = [];

        public SmallSizes(Pipeline pipeline, Random random, bool isSeeded)
        {
            foreach (var (place, turn) in pipeline.Turns.Index())
            {
                var step = (Step<UnitBranch, FewestUnits>)turn.Step;
                var start = step.Start(this, isSeeded ? SliceClock.Unlimited : SliceClock.AfterReadings(0));
                outcomes[step] =
                    place < 2
                        ? start with
                        {
                            State = SlicedRunner.Run(() => step.Search, random, start.State),
                            Remaining = [],
                        }
                        : start;
            }
        }

        public Outcome<TPart, TState> Of<TPart, TState>(Step<TPart, TState> step) =>
            (Outcome<TPart, TState>)outcomes[step];
    }
}
