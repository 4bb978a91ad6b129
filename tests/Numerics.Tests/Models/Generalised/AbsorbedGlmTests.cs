using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Generalised;

/// <summary>Absorbed effects, held to the same model with a dummy for each level.</summary>
public class AbsorbedGlmTests
{
    private const int Rows = 120;

    [Fact]
    public void Fits_errors_and_deletions_equal_those_with_dummies()
    {
        int separated = 0;
        ForSuitableSeeds(40, atLeast: 30, random =>
        {
            var (absorbed, written) = Make(random);
            int[] gone = [];
            while (new GlmFit(absorbed).Separated is [_, ..] rows)
                (absorbed, written, gone) = (absorbed.Without(rows), written.Without(rows), rows);
            separated += gone.Length > 0 ? 1 : 0;
            var (fit, plainFit) = (new GlmFit(absorbed), new GlmFit(written));
            Assert.Equal(plainFit.Status, fit.Status);
            if (Glm.IfEstimable(absorbed, fit) is not { } glm || Glm.IfEstimable(written, plainFit) is not { } plain)
                return false;

            Assert.Equal(plain.Degrees, glm.Degrees);
            Close(plainFit.Deviance, fit.Deviance);
            Assert.All(plain.Tangent.Leverage.Zip(glm.Tangent.Leverage), pair => Close(pair.First, pair.Second, 1e-6));
            var clusters = Grouping.Of("c", [.. absorbed.Offset.Select((_, row) => row % 9)]);
            foreach (var errors in (ErrorKind[])[ErrorKind.Classical, ErrorKind.Hc1, ErrorKind.Hc3, ErrorKind.Cr2])
            {
                Coefficient Test(GlmProblem problem, GlmFit of) =>
                    new Glm(
                        problem with
                        {
                            Design = problem.Design.WithAnyErrors(errors, clusters),
                        },
                        of
                    ).Inference.Tests.Single(one => one.Name == "x");
                Close(Test(written, plainFit).Estimate, Test(absorbed, fit).Estimate, 1e-7);
                Close(Test(written, plainFit).PValue, Test(absorbed, fit).PValue, 1e-6);
            }

            int[] some = [random.Next(20), random.Next(20, 40)];
            if (plain.Without(some) is { HasFailed: false } refit)
                Close(refit.Estimates[plain.IndexOf("x")], glm.Without(some).Estimates[0], 1e-7);
            return true;
        });
        Assert.InRange(separated, 5, 35);
    }

    [Fact]
    public void The_least_deviance_of_separated_levels_is_that_with_dummies() => ForSeeds(20, random =>
        {
            var (absorbed, written) = Make(random);
            Close(LeastDeviance.Of(written).Deviance, LeastDeviance.Of(absorbed).Deviance, 1e-7);
        });

    private static (GlmProblem Absorbed, GlmProblem Written) Make(Random random)
    {
        var family = random.GetItems([Family.Poisson, Family.Poisson, Family.Binomial, Family.Gamma], 1)[0];
        var link = family == Family.Binomial ? family.Links[random.Next(2)] : Link.Log;
        Grouping Effect(string name, int levels) =>
            Grouping.Of(name, [.. Enumerable.Range(0, Rows).Select(_ => random.Next(levels))]);
        Grouping[] effects = new[] { Effect("unit", 14), Effect("period", 5) }[..random.Next(1, 3)];
        double[] x = RandomDesigns.Noise(random, Rows),
            levels = RandomDesigns.Noise(random, 14);
        double Draw(double latent) =>
            family == Family.Gamma ? Math.Exp(latent / 2)
            : family == Family.Poisson ? Math.Max(0, latent)
            : latent > 0 ? 1
            : 0;
        double[] y =
        [
            .. RandomDesigns
                .Noise(random, Rows)
                .Select((noise, row) => Draw(noise + (x[row] / 2) + (0.7 * levels[effects[0].Codes[row]]))),
        ];
        double[] weights = random.Next(3) == 0 ? [.. y.Select(_ => 0.5 + random.NextDouble())] : null;
        Predictor[] slope = [Predictor.Numeric("x", x)];
        Predictor[] Dummies(Grouping effect) =>
            [Predictor.Factor(effect.Name, [.. effect.Codes.Select(effect.NameOf)])];
        GlmProblem Of(Design design) => new(design, new double[Rows], family, link);
        return (
            Of(Design.FromTerms(y, [slope], weights: weights).WithEffects(effects)),
            Of(Design.FromTerms(y, [slope, .. effects.Select(Dummies)], weights: weights))
        );
    }
}
