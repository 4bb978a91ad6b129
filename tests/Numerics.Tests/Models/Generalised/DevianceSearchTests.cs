using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Selection.Likelihood;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Generalised.RandomGlms;

namespace Influence.Numerics.Tests.Generalised;

public class DevianceSearchTests
{
    [Fact]
    public void The_best_of_each_size_and_of_all_are_those_of_enumeration()
    {
        int separated = 0;
        Property.ForSuitableSeeds(60, atLeast: 55, random =>
        {
            var problem = Next(random, rows: random.Next(20, 60), predictors: 5);
            SelectSettings settings = new()
            {
                Top = random.Next(1, 4),
                Keep = random.Next(3) == 0 ? [2] : [],
                MaxTerms = random.Next(4) == 0 ? 3 : null,
                Exhaustive = random.Next(10) == 0,
            };
            var all = Enumerate(problem, settings.Keep).Where(one => !(one.Model.Indexes.Length > settings.MaxTerms));
            if (all.Any(one => double.IsNaN(one.Model.Value)))
                return false;
            separated += LeastDeviance.Of(problem).IsReached ? 0 : 1;
            var found = Select(problem, settings, random);
            var sizes = all.GroupBy(one => one.Columns, one => one.Model).OrderBy(size => size.Key);
            Assert.True(found.Proved);
            Assert.Equal(
                sizes.Select(size => (size.Key, Listed(Ranked.Best(size, settings.Top)))),
                found.BySize.Select(size => (size.Columns, Listed(size.Models)))
            );

            var best = ByBic(all, problem.RowCount).Take(settings.Top);
            var alone = Select(problem, settings with { BestOnly = true }, random);
            var listed = alone.BySize.SelectMany(size =>
                size.Models.Select(model => (size.Columns, new Ranked([.. model.Terms], model.Rss)))
            );
            Assert.Equal(Listed(best), Listed(ByBic(listed, problem.RowCount)));
            Assert.Equal(best.First().Indexes, found.Best.Terms);
            return true;
        });
        Assert.InRange(separated, 10, 50);
    }

    [Fact]
    public void Sizes_that_no_model_has_do_not_stop_the_pruning()
    {
        var random = new Random(1);
        int[][] codes = Columns.Tabulate(14, _ => Columns.Tabulate(300, _ => random.Next(3)));
        double[] y = Columns.Tabulate(300, row => random.Next(8) < 1 + codes[0][row] + codes[1][row] ? 1.0 : 0);
        Predictor[] Term(int[] levels, int j) => [Predictor.Factor($"f{j}", [.. levels.Select(level => $"{level}")])];
        var problem = new GlmProblem(
            Design.FromTerms(y, [.. codes.Select(Term)]),
            new double[300],
            Family.Binomial,
            Link.Logit
        );
        var search = new DevianceSearch(ChoiceOf(problem));
        var seeds = search.Seed(search.Empty, SliceClock.Unlimited);
        Assert.InRange(search.Run(search.Split(seeds)[0], seeds, SliceClock.Unlimited).Work, 1, 1000);
    }

    [Fact]
    public void No_floor_is_above_the_deviance_of_a_plain_fit()
    {
        int bounded = 0;
        Property.ForSeeds(100, random =>
        {
            var models = new GlmSubmodels(Next(random, rows: 50, predictors: 4));
            var space = new SubmodelColumns(models, models.Problem.RowLoss());
            var fitter = new NearFitter(space.Loss, space.Matrix);
            if (fitter.Improve(space.ColdStart([0, 1, 2, 3]), double.PositiveInfinity, 1) is not { } larger)
                return;
            int row = random.Next(50);
            var start = larger.Without(space.OfTerms[1][0]);
            var reduced = models.With([0, 2, 3]);
            var (whole, rest) = (LeastDeviance.Of(reduced).Deviance, LeastDeviance.Of(reduced.Without([row])).Deviance);
            foreach (double tolerance in (double[])[100, 1e-9])
            {
                if (fitter.Improve(start, double.PositiveInfinity, tolerance) is not { } fit)
                    continue;
                bounded++;
                Assert.InRange(whole, fit.Floor, fit.Deviance + 1e-8);
                Assert.InRange(fit.Deviance - fit.Floor, 0, tolerance + 1e-7);
                Assert.False(fitter.Local(fit)?.Without(row).Floor > rest);
                Assert.False(fitter.WithoutRows(fit, [row], double.PositiveInfinity, tolerance)?.Floor > rest);
            }
        });
        Assert.InRange(bounded, 120, 200);
    }

    [Fact]
    public void An_unfinished_or_tolerant_search_has_true_bounds_and_claims_no_proof() =>
        Property.ForSuitableSeeds(30, atLeast: 20, random =>
        {
            var problem = Next(random, rows: 60, predictors: 5);
            bool isTolerant = random.Next(3) == 0;
            SelectSettings settings = isTolerant
                ? new() { Tolerance = 0.1 }
                : new() { TimeLimit = TimeSpan.FromDays(1) };
            var selection = new DevianceSelection(ChoiceOf(problem, settings));
            var found = selection.Conclude(
                new SlicedPipeline(selection.Steps, random, _ => isTolerant ? int.MaxValue : 2)
            );
            var all = Enumerate(problem);
            foreach (var size in found.BySize)
            {
                double least = all.Where(one => one.Columns == size.Columns).Min(one => one.Model.Value);
                Assert.InRange(
                    least,
                    size.LowerBound * (1 - 1e-10),
                    found.Proved ? size.LowerBound : size.Models[0].Rss
                );
                Assert.True(!isTolerant || size.Models[0].Rss <= 1.100001 * size.LowerBound);
            }

            return !found.Proved;
        });

    [Fact]
    public void A_model_with_no_estimate_has_the_deviance_that_it_approaches()
    {
        static GlmProblem Of(double[] y, Family family, Link link) =>
            new(Design.Create(y, [("x", [0, 0, 0, 1, 1])]), new double[5], family, link);
        Assert.Equal(0, LeastDeviance.Of(Of([0, 0, 0, 1, 1], Family.Binomial, Link.Logit)).Deviance);
        double third = -2 * Math.Log(4.0 / 27);
        Property.Close(third, LeastDeviance.Of(Of([0, 1, 0, 1, 1], Family.Binomial, Link.Probit)).Deviance);
        double counts = 2 * (Math.Log(1.0 / 2) + (3 * Math.Log(3.0 / 2)));
        foreach (var link in Family.Poisson.Links)
            Property.Close(
                counts,
                LeastDeviance.Of(Of([1, 2, 3, 0, 0], Family.Poisson, link)).Deviance,
                relative: 1e-5
            );
    }

    [Fact]
    public void Rivals_of_the_chosen_model_are_those_of_enumeration()
    {
        int changes = 0;
        Property.ForSuitableSeeds(24, atLeast: 20, random =>
        {
            int rows = random.Next(20, 36);
            var problem = Next(random, rows, predictors: 3);
            var found = Sweep(problem, random, new() { Exhaustive = random.Next(8) == 0 });
            if (found.HasUnfitted)
                return false;
            var all = ByBic(Enumerate(problem), rows);
            Assert.Equal(all[0].Indexes, found.Chosen.Terms);
            foreach (var term in found.Firmness.Terms)
            {
                Assert.Equal(all.FirstOrDefault(model => model.Indexes.Contains(term.Term))?.Indexes, term.With?.Terms);
                Assert.Equal(
                    all.FirstOrDefault(model => !model.Indexes.Contains(term.Term))?.Indexes,
                    term.Without?.Terms
                );
            }

            KeyedRival Without(int row) => new(row, ByBic(Enumerate(problem.Without([row])), rows - 1)[0]);
            var expected = Enumerable
                .Range(0, rows)
                .Select(Without)
                .Where(one => !one.Model.Indexes.SequenceEqual(found.Chosen.Terms));
            static (int, string) Line(KeyedRival change) => (change.Key, Listed([change.Model]));
            Assert.Equal([.. expected.Select(Line)], found.Stability.Changes.Select(Line));
            Assert.True(found.IsStabilityProved);
            changes += found.Stability.Changes.Length;
            return true;
        });
        Assert.InRange(changes, 20, 400);
    }

    private static BestSubsets Select(GlmProblem problem, SelectSettings settings, Random random)
    {
        var selection = new DevianceSelection(ChoiceOf(problem, settings));
        return selection.Conclude(new SlicedPipeline(selection.Steps, random));
    }
}
