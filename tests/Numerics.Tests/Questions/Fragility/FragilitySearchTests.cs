using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Tests.Subsets;

namespace Influence.Numerics.Tests.Fragility;

public class FragilitySearchTests
{
    [Theory]
    [InlineData(FragilityTarget.Sign)]
    [InlineData(FragilityTarget.Significance)]
    public void Bounds_hold_the_enumerated_truth_and_the_search_reaches_it(FragilityTarget target) =>
        Property.ForSuitableSeeds(150, atLeast: 150, random =>
        {
            var design = AwkwardDesigns.Draw(random, random.Next(9, 13), random.Next(1, 3));
            double effect = 2 * random.NextDouble();
            double[] response =
            [
                .. design.Response.Zip(design.Columns[^1], (y, x) => y + (effect * Math.Clamp(x, -3, 3))),
            ];
            return Check(design.WithResponse(response), target, random);
        });

    [Theory]
    [InlineData(FragilityTarget.Sign)]
    [InlineData(FragilityTarget.Significance)]
    public void Sorting_two_groups_equals_enumeration(FragilityTarget target) =>
        Property.ForSuitableSeeds(120, atLeast: 120, random =>
        {
            double[] x = [0, 1, .. Enumerable.Range(0, 9).Select(_ => (double)random.Next(2))];
            double effect = 8 * (random.NextDouble() - 0.5),
                grain = random.Next(2) == 0 ? 1 : 1e-6;
            double[] y =
            [
                .. x.Zip(RandomDesigns.Noise(random, 11), (level, e) =>
                    Math.Round(((effect * level) + e) / grain) * grain
                ),
            ];
            double[] weights = random.Next(3) == 0 ? [.. x.Select(_ => Math.Exp(4 * random.NextDouble()))] : null;
            return Check(Design.Create(y, [("x", x)], weights: weights), target, random);
        });

    [Theory]
    [InlineData(FragilityTarget.Sign)]
    [InlineData(FragilityTarget.Significance)]
    public void Branch_and_bound_alone_finds_a_set_as_small_as_the_greedy_one(FragilityTarget target) =>
        Property.ForSuitableSeeds(40, atLeast: 20, random =>
        {
            var design = AwkwardDesigns.Draw(random, 70, 3);
            var problem = new FragilityProblem(
                LinearFit.Of(design),
                new FragilitySettings
                {
                    Coefficient = design.ColumnNames[^2],
                    Target = target,
                    Alpha = 0.5,
                }
            );
            if (Greedy(problem)?.Length is not ({ } size and > 0 and <= 6))
                return false;
            Assert.InRange(
                SlicedRunner.Run(() => new SizeSearch(problem), random).Best.Single().Indexes.Length,
                1,
                size
            );
            return true;
        });

    [Theory]
    [InlineData(FragilityTarget.Sign)]
    [InlineData(FragilityTarget.Significance)]
    public void General_lower_bound_stays_below_the_exact_answer_for_two_large_groups(FragilityTarget target) =>
        Property.ForSeeds(20, random =>
        {
            double[] x = [.. Enumerable.Range(0, 300).Select(_ => (double)random.Next(2))];
            var fit = LinearFit.Of(
                Design.Create([.. x.Zip(RandomDesigns.Noise(random, 300), (level, e) => (0.6 * level) + e)], [("x", x)])
            );
            var problem = new FragilityProblem(fit, new FragilitySettings { Coefficient = "x", Target = target });
            var exact = TwoGroups.Solve(problem);
            Assert.Equal(exact.LowerBound, exact.Best.Removed.Length);
            int lower = 1;
            new PairSearch(problem).Try(new(1, [.. Enumerable.Range(0, exact.LowerBound + 10)]), 1e7, bound =>
                lower = bound
            );
            Assert.InRange(lower, exact.LowerBound / 2, exact.LowerBound);
            Assert.InRange(Greedy(problem).Length, exact.LowerBound, exact.LowerBound + 2);
        });

    [Fact]
    public void Without_time_the_bounds_stay_apart_and_the_set_still_overturns()
    {
        var design = RandomDesigns.Mixed(new Random(2), 400, 3);
        design = design.WithResponse([.. design.Response.Zip(design.Columns[1], (y, x) => y + (0.6 * x))]);
        var found = FewestRows.Find(
            LinearFit.Of(design),
            new FragilitySettings { Coefficient = "c1", TimeLimit = TimeSpan.Zero }
        );
        Assert.False(found.Proved);
        Assert.InRange(found.LowerBound, 5, found.UpperBound.Value - 1);
        Assert.True(new PlainFit(design.WithoutRows(found.Rows)).Estimates[1] < 0);
    }

    [Fact]
    public void A_slope_that_every_pair_of_rows_shares_cannot_be_flipped()
    {
        double[] x = [.. Enumerable.Range(1, 500).Select(row => (double)row)];
        var found = FewestRows.Find(
            LinearFit.Of(Design.Create([.. x.Select(Math.Sqrt)], [("x", x)])),
            new FragilitySettings { Coefficient = "x" }
        );
        Assert.Equal((null, true), (found.UpperBound, found.Proved));
    }

    [Fact]
    public void Boxes_close_a_large_answer_with_two_other_coefficients() => Property.ForSeeds(3, random =>
        {
            double[] x = RandomDesigns.Noise(random, 300),
                z = RandomDesigns.Noise(random, 300);
            double[] y = [.. RandomDesigns.Noise(random, 300).Select((noise, row) => noise + (0.8 * x[row]) + z[row])];
            var design = Design.Create(y, [("x", x), ("z", z)]);
            var settings = new FragilitySettings { Coefficient = "x", Target = (FragilityTarget)random.Next(2) };
            var search = new FragilitySearch(new(LinearFit.Of(design), settings));
            var found = search.Conclude(
                new SlicedPipeline(search.Steps, random, step => step.Name == "fragility-sizes" ? 0 : int.MaxValue)
            );
            var (lower, rows) = found.Bracket;
            Assert.InRange(lower, Math.Max(40, rows.Length - 1), rows.Length);
        });

    [Theory]
    [InlineData(FragilityTarget.Sign)]
    [InlineData(FragilityTarget.Significance)]
    public void Set_is_no_larger_than_a_plain_greedy_one(FragilityTarget target) =>
        Property.ForSuitableSeeds(6, atLeast: 4, random =>
        {
            var design = BoundTests.WithFactor(random, 60, levels: 5, slopes: 3, effect: 0.8);
            var problem = new FragilityProblem(LinearFit.Of(design), new() { Coefficient = "x0", Target = target });
            var plain = problem.Full;
            while (plain is { Overturns: false, Removed: var removed })
            {
                var others = Enumerable.Range(0, design.RowCount).Except(removed);
                plain = others
                    .Select(row => problem.Without([.. removed, row]))
                    .OfType<Removal>()
                    .MinBy(one => one.Margin);
            }

            if (plain is not { Removed.Length: > 0 })
                return false;
            int[] rows = Greedy(problem);
            Assert.InRange(rows.Length, 1, plain.Removed.Length);
            Assert.True(problem.Without(rows).Overturns);
            return true;
        });

    [Fact]
    public void Search_with_few_operations_takes_rows_by_the_stride_and_still_overturns() =>
        Property.ForSeeds(10, random =>
        {
            var design = BoundTests.WithFactor(random, 2000, levels: 30, slopes: 3, effect: 0.4);
            var problem = new FragilityProblem(LinearFit.Of(design), new() { Coefficient = "x0" });
            int[] rows = Greedy(problem, operations: 1e6);
            Assert.True(problem.Without(rows).Overturns);

            // It does no worse than ranking the rows once by their single effects.
            double margin = problem.Full.Margin;
            var gains = problem.Full.MarginsWithout().Select(without => problem.Full.Margin - without);
            Assert.InRange(rows.Length, 1, 1 + gains.OrderDescending().TakeWhile(gain => (margin -= gain) > 0).Count());
        });

    private static int[] Greedy(FragilityProblem problem, double operations = 1e8)
    {
        int[] found = null;
        new LocalSearch(problem.Focus, rows => found = rows).From([], new(operations, operations));
        return found;
    }

    /// <summary>False where the design has no conclusion to overturn.</summary>
    private static bool Check(Design design, FragilityTarget target, Random random)
    {
        var fit = LinearFit.Of(design);
        int j = fit.Rank - 1;
        if (fit.IsPerfect || Math.Abs(fit.Estimates[j]) < 1e-9)
            return false;
        var settings = new FragilitySettings
        {
            Coefficient = design.ColumnNames[j],
            Target = target,
            Alpha = 0.1,
        };
        bool Overturns(int[] rows)
        {
            if (LinearFit.Of(design.WithoutRows(rows)) is not { Aliased.Count: 0 } refit)
                return false;
            double estimate = Math.Sign(fit.Estimates[j]) * refit.Estimates[j];
            return target == FragilityTarget.Sign
                ? estimate < -1e-12
                : estimate
                    < 1e-12 + (refit.Coefficients[j].StdError * StudentT.TwoSidedCritical(0.1, refit.ResidualDegrees));
        }

        int largest = fit.ResidualDegrees - (target == FragilityTarget.Sign ? 0 : 1);
        int? truth = Enumerable
            .Range(0, largest + 1)
            .SelectMany(size => AwkwardDesigns.Sets(design.RowCount, size))
            .FirstOrDefault(Overturns)
            ?.Length;
        FewestRows Solve(FragilitySettings chosen)
        {
            var search = new CoefficientSearch(fit.Model, chosen);
            var first = search.Conclude(new SlicedPipeline(search.Steps, random, _ => 0));
            Assert.InRange(first.LowerBound, 0, truth ?? largest + 1);
            return search.Conclude(new SlicedPipeline(search.Steps, random));
        }

        var found = Solve(settings);
        Assert.Equal((truth, truth ?? largest + 1, true), (found.UpperBound, found.LowerBound, found.Proved));
        Assert.Equal(truth is not null, Overturns([.. found.Rows]));
        Assert.Equal(found.Rows, Solve(settings with { Exhaustive = true }).Rows);
        for (int step = 0; step < found.Path.Count; step++)
        {
            var expected = LinearFit
                .Of(design.WithoutRows(found.Path.Take(step + 1).Select(removal => removal.Row)))
                .Coefficients[j];
            Property.Close(expected.Estimate, found.Path[step].Coefficient.Estimate);
            Property.Close(expected.StdError, found.Path[step].Coefficient.StdError);
        }

        return true;
    }
}
