using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Generalised.RandomGlms;

namespace Influence.Numerics.Tests.Generalised;

public class DeletionTests
{
    [Fact]
    public void The_most_distant_pairs_are_those_of_plain_refits() =>
        Property.ForSuitableSeeds(30, atLeast: 15, random =>
        {
            bool byGroups = random.Next(2) == 0;
            int rows = byGroups ? 60 : 24;
            if (Fitted(Next(random, rows, predictors: 2)) is not { } glm)
                return false;
            UnitList units = new(
                rows,
                byGroups ? Grouping.Of("g", [.. Enumerable.Range(0, rows).Select(row => row / 4)]) : null
            );
            var found = MostDistant(glm, units, 2, random);

            var refits = UpToPairs(units.Count)
                .Select(set => (Set: set, Fit: glm.Without(units.RowsOf(set))))
                .ToArray();
            var ranked = refits.Where(one => one.Set.Length == 2 && !one.Fit.HasFailed);
            Assert.Equal(
                Listed(Ranked.Best(ranked.Select(one => new Ranked(one.Set, -one.Fit.Distance)), 4)),
                Listed(found.Top)
            );
            int[] alone = [.. refits.Where(one => one.Set.Length == 1 && one.Fit.HasFailed).Select(one => one.Set[0])];
            var separating = refits
                .Where(one =>
                    one.Fit.Status == FitStatus.Separated && (one.Set.Length == 1 || !one.Set.Any(alone.Contains))
                )
                .Select(one => new Ranked(one.Set, one.Set.Length));
            Assert.Equal(Listed(Ranked.Best(separating, 4)), Listed(found.Separating));
            return true;
        });

    [Fact]
    public void No_set_is_more_distant_than_its_bound()
    {
        int bounded = 0;
        Property.ForSeeds(20, random =>
        {
            if (Fitted(Next(random, rows: 300, predictors: 2)) is not { } glm)
                return;
            var bound = glm.ShortcutsFor(new(300, null)).Bound;
            for (int draw = 0; draw < 10; draw++)
            {
                int[] positions = [random.Next(20), random.Next(20, 40), random.Next(40, 300)];
                double most = bound.Of(positions, 0, 0);
                Assert.True(most <= bound.Of(positions.AsSpan(0, 1), 2, positions[1]));
                if (double.IsInfinity(most))
                    continue;
                bounded++;
                Assert.InRange(glm.Without([.. positions.Select(position => bound.Order[position])]).Distance, 0, most);
            }
        });
        Assert.InRange(bounded, 40, 200);
    }

    [Fact]
    public void The_fewest_rows_are_those_of_plain_refits() => Property.ForSuitableSeeds(30, atLeast: 12, random =>
        {
            if (Fitted(Next(random, rows: 26, predictors: 2)) is not { } glm)
                return false;
            var (name, target) =
                random.Next(2) == 0 ? ("x0", FragilityTarget.Significance) : ("x1", FragilityTarget.Sign);
            int j = glm.IndexOf(name);
            var claim = new CoefficientClaim(glm, new() { Coefficient = name, Target = target });
            int fewest = claim.Full.Overturns ? 0 : 3;
            foreach (int[] set in UpToPairs(26))
            {
                var refit = claim.Without(set);
                fewest = refit is { Overturns: true } ? Math.Min(fewest, set.Length) : fewest;
                if (glm.Screen(set, j) is not var (estimate, error, _))
                    continue;
                var plain = Fitted(glm.Problem.Without(set));
                var test = plain.Inference.Tests.Single(one => one.Name == name);
                Property.Close(test.Estimate, glm.FitWithout(set).Test(j).Estimate);
                Property.Close(test.Estimate, estimate, floor: 1e-7 * test.StdError);
                Property.Close(test.StdError, error, relative: 3e-7);
            }

            var search = new UnitSearch(claim, timeLimit: null);
            int Slices(Step step) => step.Name is "fewest-1" or "fewest-2" ? int.MaxValue : 0;
            var found = search.Conclude(new SlicedPipeline(search.Steps, random, Slices));
            Assert.Equal(
                (fewest, fewest),
                (Math.Min(found.Bracket.Lower, 3), Math.Min(found.Bracket.Rows?.Length ?? 3, 3))
            );
            return true;
        });

    private static Glm Fitted(GlmProblem problem) => Glm.IfEstimable(problem, new GlmFit(problem));

    private static IEnumerable<int[]> UpToPairs(int count) =>
        from first in Enumerable.Range(0, count)
        from second in Enumerable.Range(first, count - first)
        select new[] { first, second }.Distinct().ToArray();
}
