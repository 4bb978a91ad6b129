using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Tests.Subsets;

namespace Influence.Numerics.Tests.Fragility;

/// <summary>Each lower bound by itself, told of no set, so that nothing but its own proof holds it down.</summary>
public class BoundTests
{
    public static TheoryData<FragilityTarget> Targets => [FragilityTarget.Sign, FragilityTarget.Significance];

    [Theory]
    [MemberData(nameof(Targets))]
    public void Boxes_never_pass_the_enumerated_truth_and_often_reach_it(FragilityTarget target) =>
        Property.ForSuitableSeeds(80, atLeast: 15, random =>
        {
            var design = AwkwardDesigns.Draw(random, random.Next(9, 12), random.Next(1, 3));
            double effect = 3 * random.NextDouble();
            design = design.WithResponse([
                .. design.Response.Zip(design.Columns[^1], (y, x) => y + (effect * Math.Clamp(x, -3, 3))),
            ]);
            if (Ask(design, design.ColumnNames[^1], target) is not { } problem || !BoxSearch.Suits(problem))
                return false;
            int truth = FirstOverturning(problem, problem.LargestSize);
            int[] unhelpful = [.. Enumerable.Range(0, Math.Min(truth + 1, problem.LargestSize + 1))];
            var start = new BoxState(new(1, unhelpful), ScaleRatio: Math.Exp(0.4 * (random.NextDouble() - 0.5)), null);
            var end = SlicedRunner.Run(() => new BoxSearch(problem), random, start);
            int lower = new Narrowing(problem).BoundOf(new(end, [])).Lower;
            Assert.InRange(lower, 1, truth);
            return lower == truth;
        });

    [Theory]
    [MemberData(nameof(Targets))]
    public void Levels_and_pairs_rule_out_no_set_that_overturns_and_are_often_exact(FragilityTarget target) =>
        Property.ForSuitableSeeds(150, atLeast: 20, random =>
        {
            double effect = (target == FragilityTarget.Sign ? 0.2 : 0.5) + (0.3 * random.NextDouble());
            var design =
                random.Next(3) == 0
                    ? AwkwardDesigns.Draw(random, 24, 3)
                    : WithFactor(
                        random,
                        24,
                        random.Next(3, 8),
                        random.Next(1, 3),
                        effect,
                        absorbs: random.Next(2) == 0
                    );
            string name = design.ColumnNames.Contains("x0") ? "x0" : design.ColumnNames[^2];
            if (Ask(design, name, target) is not { } problem)
                return false;
            int lower = 1;
            foreach (var space in problem.Spaces)
            {
                var bound = new LevelBound(problem.FocusOn(space), 3, Math.Exp(random.NextDouble() - 0.5));
                int[] rows = bound.RowsByImportance(random.Next(2) == 0 ? design.RowCount : random.Next(10));
                var pairs = new PairTotals(rows, [new(0, PairTotals.LinesOf(bound, rows, random.Next(2, 4)))]);
                bound.Raise(1, pairs, raised => lower = Math.Max(lower, raised));
            }

            if (lower == 1)
                return false;
            int truth = FirstOverturning(problem, Math.Min(lower, 3));
            Assert.InRange(lower, 1, truth);
            return lower == truth && truth <= 3;
        });

    [Theory]
    [MemberData(nameof(Targets))]
    public void Pairs_raise_the_bound_among_many_small_levels_and_stay_below_a_real_set(FragilityTarget target) =>
        Property.ForSeeds(4, random =>
        {
            var problem = Ask(WithFactor(random, 900, 100, slopes: 8, effect: 0.5, absorbs: true), "x0", target);
            var first = Bracket.Unknown;
            new Narrowing(problem).Open(new(1e8, 1e7), found => first = found);
            var search = new PairSearch(problem);
            int lower = first.Lower;
            var state = SlicedRunner.Run(
                () => search,
                random,
                new PairState(first, search.Try(first, 0, _ => { }), [])
            );
            search.Conclude(state, raised => lower = raised);
            Assert.True(problem.Without(first.Rows).Overturns);
            Assert.InRange(lower, first.Lower + 1, first.Rows.Length);
        });

    [Fact]
    public void Updates_and_fresh_loads_equal_a_refit() => Property.ForSuitableSeeds(40, atLeast: 25, random =>
        {
            var design = WithFactor(random, 40, random.Next(3, 9), 2, effect: 1, absorbs: random.Next(2) == 0);
            if (Ask(design, "x0", FragilityTarget.Significance) is not { } problem)
                return false;
            var (updated, loaded) = (new KeptFit(problem.Focus), new KeptFit(problem.Focus));
            for (int step = 0; step < 25; step++)
                updated.Toggle(random.Next(20));
            Assert.True(loaded.Load(updated.Removed, withLeverages: true));
            double unit = Vectors.Norm(problem.Full.Direction) * Math.Sqrt(problem.Fit.Rss);
            Property.Close(problem.Without(updated.Removed).Margin, unit * updated.Margin);
            Property.Close(updated.Margin, loaded.Margin);
            var (expected, actual) = (new double[40], new double[40]);
            updated.Margins(ofRemoved: true, expected);
            loaded.Margins(ofRemoved: true, actual);
            Array.ForEach(updated.Removed, row => Property.Close(expected[row], actual[row]));
            return true;
        });

    [Fact]
    public void Work_between_steps_is_abandoned_when_the_clock_is_over()
    {
        var problem = Ask(WithFactor(new(1), 900, 10, 3, effect: 0.5), "x0", FragilityTarget.Sign);
        var known = Bracket.Unknown;
        void Open() => new Narrowing(problem).Open(new(1e8, 1e7), found => known = found);
        Assert.False(SliceClock.AfterReadings(30).TryRun(Open));
        Assert.Equal(new Bracket(1, null), known);
        Assert.True(SliceClock.Unlimited.TryRun(Open));
        Assert.InRange(known.Lower, 2, known.Rows.Length);
    }

    [Fact]
    public void Quickselect_equals_sorting_with_ties() => Property.ForSeeds(200, random =>
        {
            double[] values = [.. Enumerable.Range(0, random.Next(40)).Select(_ => (double)random.Next(-6, 9))];
            var (most, sorted, moved) = (random.Next(45), values.Order().ToArray(), values.ToArray());
            int[] rows = [.. Enumerable.Range(0, values.Length)];
            int count = Quickselect.Smallest(moved, rows, most, maxSum: 0);
            Assert.Equal(
                Enumerable.Range(0, Math.Min(most, values.Length) + 1).Last(k => sorted[..k].Sum() <= 0),
                count
            );
            Assert.Equal(sorted[..count], rows[..count].Select(row => values[row]).Order());
        });

    /// <summary>Slopes x0, x1… and one or two factors, by chance with weights, whole numbers and heavy tails.</summary>
    internal static Design WithFactor(
        Random random,
        int rows,
        int levels,
        int slopes,
        double effect,
        bool absorbs = false
    )
    {
        string[] Codes(int count) =>
            [.. Enumerable.Range(0, rows).Select(row => $"l{(row < count ? row : random.Next(count))}")];
        string[][] factors = random.Next(3) == 0 ? [Codes(levels), Codes(3)] : [Codes(levels)];
        bool isWhole = random.Next(4) == 0;
        double Spoil(double value) => isWhole ? Math.Round(value) : value * (random.Next(30) == 0 ? 3 : 1);
        double[][] x =
        [
            .. Enumerable.Range(0, slopes).Select(_ => Array.ConvertAll(RandomDesigns.Noise(random, rows), Spoil)),
        ];
        double[] y = [.. RandomDesigns.Noise(random, rows).Select((noise, row) => Spoil(noise) + (effect * x[0][row]))];
        double[] weights = random.Next(3) == 0 ? [.. y.Select(_ => Math.Exp(2 * random.NextDouble()))] : null;
        var terms = x.Select((values, j) => Predictor.Numeric($"x{j}", values));
        if (!absorbs)
            terms = terms.Concat(factors.Select((codes, j) => Predictor.Factor($"f{j}", codes)));
        var design = Design.FromTerms(y, [.. terms.Select(term => new[] { term })], weights: weights);
        return absorbs ? design.WithEffects([.. factors.Select((codes, j) => Grouping.Of($"f{j}", codes))]) : design;
    }

    /// <summary>Null where there is nothing to overturn.</summary>
    private static FragilityProblem Ask(Design design, string name, FragilityTarget target)
    {
        var fit = LinearFit.Of(design);
        if (
            fit.IsPerfect
            || fit.Aliased.Count > 0
            || Math.Abs(fit.Coefficients.Single(one => one.Name == name).Estimate) < 1e-9
        )
            return null;
        var problem = new FragilityProblem(
            fit,
            new()
            {
                Coefficient = name,
                Target = target,
                Alpha = 0.2,
            }
        );
        return problem.Full.Overturns ? null : problem;
    }

    /// <summary>The first size at which a refit overturns, or one more than the last that is tried.</summary>
    private static int FirstOverturning(FragilityProblem problem, int last) =>
        Enumerable
            .Range(1, last)
            .FirstOrDefault(
                size =>
                    AwkwardDesigns
                        .Sets(problem.Fit.RowCount, size)
                        .Any(rows => problem.Without(rows) is { Overturns: true }),
                last + 1
            );
}
