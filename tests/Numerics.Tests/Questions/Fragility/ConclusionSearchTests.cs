using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Generalised;
using Influence.Numerics.Searching;
using Influence.Numerics.Tests.Generalised;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Fragility;

/// <summary>
/// The table with which <c>analyze</c> opens, held to enumeration. On a small budget the greedy sets are often too
/// large and few sizes are ruled out, so a bracket that is called proved too soon is caught.
/// </summary>
public class ConclusionSearchTests
{
    private const int LargestEnumerated = 3;
    private const double Alpha = 0.2;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_range_of_a_linear_model_holds_the_enumerated_truth(bool byGroups)
    {
        Tally tally = new();
        ForSeeds(30, random =>
        {
            var (design, groups) = RandomPanels.Make(random, byGroups ? 30 : 14, signal: 0.8, mayLoseRank: false);
            if (groups.Count < 5 || new WrittenOut(design) is not { LosesRank: false, ResidualDegrees: > 4 })
                return;
            design = design.WithAnyErrors((ErrorKind)random.Next(6), groups);
            var units = new UnitList(design.RowCount, byGroups ? groups : null);
            Test Refit(int[] set, int j) =>
                new WrittenOut(design, units.RowsOf(set)) is { LosesRank: false } refit
                    ? new(
                        refit.Estimates[j],
                        refit is { TestDegrees: > 0, ResidualDegrees: > 0 }
                            ? refit.StdError(j) * StudentT.TwoSidedCritical(Alpha, refit.TestDegrees)
                            : double.NaN
                    )
                    : null;

            tally.Check(
                new ConclusionSearch(LinearFit.Of(design).Model, Alpha, units.Groups) { Operations = Budget(random) },
                design.HasIntercept ? 1 : 0,
                units.Count,
                Refit
            );
        });
        tally.AssertVaried();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_range_of_a_binomial_or_Poisson_model_holds_the_enumerated_truth(bool byGroups)
    {
        Tally tally = new();
        ForSeeds(30, random =>
        {
            var problem = RandomGlms.Next(random, byGroups ? 60 : 16, predictors: 2);
            var groups = Grouping.Of("g", [.. Enumerable.Range(0, problem.RowCount).Select(row => row % 12)]);
            problem = problem with { Design = problem.Design.WithAnyErrors((ErrorKind)random.Next(6), groups) };
            if (Glm.IfEstimable(problem, new(problem)) is not { } glm)
                return;
            var units = new UnitList(problem.RowCount, byGroups ? groups : null);
            Test Refit(int[] set, int j)
            {
                var rest = problem.Without(units.RowsOf(set));
                return
                    Glm.IfEstimable(rest, new(rest)) is { } refit
                    && refit.Names.SequenceEqual(glm.Names)
                    && refit.Inference.Tests[j] is var test
                    ? new(test.Estimate, test.StdError * -StandardNormal.Quantile(Alpha / 2))
                    : null;
            }

            var search = new ConclusionSearch(glm, Alpha, units.Groups) { Operations = Budget(random) };
            tally.Check(search, glm.IndexOf("x0"), units.Count, Refit);
        });
        tally.AssertVaried();
    }

    private static double Budget(Random random) => Math.Pow(10, random.Next(4, 9));

    /// <summary>An estimate, and how far from zero it must be to be significant.</summary>
    private sealed record Test(double Estimate, double Reach);

    private sealed class Tally
    {
        private int proved;
        private int open;

        /// <param name="search">The search.</param>
        /// <param name="j">The coefficient.</param>
        /// <param name="count">The units.</param>
        /// <param name="refit">The coefficient without some units; null where the whole model has no estimate.</param>
        public void Check(ConclusionSearch search, int j, int count, Func<int[], int, Test> refit)
        {
            var found = SlicedRunner.Run(() => search, new(1)).First(one => one.Index == j);
            int sign = Math.Sign(refit([], j).Estimate);
            var small = Enumerable.Range(0, LargestEnumerated + 1).SelectMany(size => RandomPanels.Sets(count, size));
            var refits = small.Select(set => (set.Length, Test: new Lazy<Test>(() => refit(set, j)))).ToArray();

            void Hold(ConclusionBounds bounds, Func<Test, bool> overturns)
            {
                if (bounds is not var ((lower, set), isProved))
                    return;
                Assert.DoesNotContain(refits, one =>
                    one.Length < lower && one.Test.Value is { } test && overturns(test)
                );
                Assert.True(set is null || refit(set, j) is not { } without || overturns(without));
                Assert.True(set is null ? !isProved || lower > LargestEnumerated : isProved == (lower == set.Length));
                proved += isProved && lower > 1 ? 1 : 0;
                open += !isProved && set is not null ? 1 : 0;
            }

            Hold(found.Sign, test => sign * test.Estimate < 0);
            Hold(found.Significance, test => test.Reach > 1e-9 && sign * test.Estimate <= test.Reach);
        }

        public void AssertVaried() =>
            Assert.True(proved >= 3 && open >= 3, $"{proved} proved above 1, and {open} open.");
    }
}
