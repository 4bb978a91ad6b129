using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Generalised;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Tests.Generalised;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Extremes;

/// <summary>Binomial and Poisson models beside codes, and where a refit does not converge.</summary>
public class ExtremeGlmTests
{
    /// <summary>A success far out along a rising slope is fitted perfectly, and so changes nothing.</summary>
    [Theory]
    [InlineData(99_999)]
    [InlineData(9_999_999)]
    [InlineData(999_999_999)]
    [InlineData(999_999_999_999)]
    public void A_coded_row_that_agrees_with_the_others_leaves_their_estimate(double code) => ForSeeds(12, random =>
        {
            var link = Family.Binomial.Links[random.Next(3)];
            double[] x = [code, .. RandomDesigns.Noise(random, 59)];
            double[] y = [.. x.Zip(RandomDesigns.Noise(random, 60), (value, noise) => value + noise > 0 ? 1.0 : 0)];
            var design = Design.Create(y, [("x", x), ("z", RandomDesigns.Noise(random, 60))]);
            GlmProblem problem = new(design, new double[60], Family.Binomial, link);

            var (with, without) = (new GlmFit(problem), new GlmFit(problem.Without([0])));

            Assert.Equal(FitStatus.Converged, with.Status);
            Close(without.Deviance, with.Deviance);
            Assert.All(without.Estimates.Zip(with.Estimates), pair => Close(pair.First, pair.Second, floor: 1e-8));
        });

    [Fact]
    public void The_rows_that_change_the_choice_are_those_of_refitting_every_model() =>
        ForSuitableSeeds(24, atLeast: 18, random =>
        {
            var problem = Coded(random, 24);
            int[] Choose(GlmProblem some) => RandomGlms.ByBic(RandomGlms.Enumerate(some), some.RowCount)[0].Indexes;

            var found = RandomGlms.Sweep(problem, random);

            if (found.HasUnfitted)
                return false;
            var changes = Enumerable
                .Range(0, 24)
                .Where(row => !Choose(problem.Without([row])).SequenceEqual(found.Chosen.Terms));
            Assert.Equal((true, 0), (found.IsStabilityProved, found.Stability.SkippedCount));
            Assert.Equal(Choose(problem), found.Chosen.Terms);
            Assert.Equal(changes, found.Stability.Changes.Select(change => change.Key));
            return true;
        });

    [Fact]
    public void The_most_distant_rows_are_those_of_plain_refits() => ForSuitableSeeds(40, atLeast: 25, random =>
        {
            var problem = Coded(random, 30);
            if (Glm.IfEstimable(problem, new(problem)) is not { } glm)
                return false;

            var found = RandomGlms.MostDistant(glm, new(30, null), 1, random);

            var refits = Enumerable
                .Range(0, 30)
                .Select(row => (Row: row, Fit: glm.Without(row)))
                .Where(one => !one.Fit.HasFailed);
            Assert.Equal(
                RandomGlms.Listed(Ranked.Best(refits.Select(one => new Ranked([one.Row], -one.Fit.Distance)), 4)),
                RandomGlms.Listed(found.Top)
            );
            Assert.Empty(found.RankDeficient);
            Assert.Empty(found.Unfitted);
            Assert.All(Enumerable.Range(0, 30), row => Assert.True(glm.Tangent.Complement(row) > 0));
            return true;
        });

    [Fact]
    public void A_refit_that_does_not_converge_rules_nothing_out()
    {
        // Without the first row the best line meets zero at the second, where the identity link has no estimate.
        var design = Design.Create([11, 0, 0, 0, 1, 0, 0, 3, 5, 0], [("x", [0, 1, 2, 3, 4, 5, 6, 7, 8, 9])]);
        GlmProblem problem = new(design, new double[10], Family.Poisson, Link.Identity);
        var glm = new Glm(problem, new(problem));
        var search = new UnitSearch(new CoefficientClaim(glm, new() { Coefficient = "x" }), timeLimit: null);

        var found = search.Conclude(new SlicedPipeline(search.Steps, new(1)));
        var looked = SlicedRunner.Run(() => new ConclusionSearch(glm, 0.05, null), new(1));

        Assert.Equal((1, false), (found.Bracket.Lower, found.Proved));
        Assert.Equal([0], found.Unfitted);
        Assert.Equal(
            (1, false),
            looked.Where(one => one.Index == 1).Select(one => (one.Sign.Bracket.Lower, one.Sign.Proved)).Single()
        );
    }

    private static GlmProblem Coded(Random random, int rows)
    {
        var family = random.Next(3) == 0 ? Family.Poisson : Family.Binomial;
        double[][] x = [RandomDesigns.Noise(random, rows), RandomDesigns.Noise(random, rows)];
        double Draw(double latent) =>
            family == Family.Poisson ? Math.Floor(Math.Exp(latent / 2))
            : latent > 0 ? 1
            : 0;
        double[] y = [.. x[0].Zip(RandomDesigns.Noise(random, rows), (value, noise) => Draw(value + noise))];
        ExtremeDesigns.AddCodes(random, x);
        var link = family == Family.Binomial && random.Next(4) == 0 ? Link.Probit : family.Links[0];
        return new(Design.Create(y, [("x0", x[0]), ("x1", x[1])]), new double[rows], family, link);
    }
}
