using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Transformations;

namespace Influence.Numerics.Tests.Transformations;

public class ConstructedVariableTests
{
    private const double Step = 1e-5;

    [Fact]
    public void Atkinson_is_the_t_of_the_normalized_derivative() => Property.ForSeeds(40, random =>
        {
            var (design, family) = PlainPower.Draw(random, 30);
            var fit = LinearFit.Of(design);
            double[] y = Array.ConvertAll(design.Response, value => value + family.Shift);
            double mean = y.Average(Math.Log);
            var (slope, t) =
                family.Kind == PowerKind.Power
                    ? PlainPower.Added(
                        design.WithResponse(y),
                        Array.ConvertAll(y, value => value * (Math.Log(value) - mean - 1))
                    )[0]
                    : PlainPower.Added(
                        design.WithResponse(PlainPower.Normalized(design, family, 1)),
                        [
                            .. PlainPower
                                .Normalized(design, family, 1 + Step)
                                .Zip(PlainPower.Normalized(design, family, 1 - Step), (above, below) =>
                                    (above - below) / (2 * Step)
                                ),
                        ]
                    )[0];
            var test = ConstructedVariables.Atkinson(fit, family.Apply(design.Response, fit));
            Property.Close(t, test.Statistic, 1e-6);
            Property.Close(slope, test.Slope, 1e-6);
        });

    [Fact]
    public void Andrews_and_Tukey_are_the_t_of_functions_of_the_fitted_values() => Property.ForSeeds(40, random =>
        {
            var (design, family) = PlainPower.Draw(random, 30);
            var (fit, plain) = (LinearFit.Of(design), new PlainFit(design));
            double[] fitted =
            [
                .. design.Response.Select(
                    (_, row) => design.Columns.Select((column, j) => column[row] * plain.Estimates[j]).Sum()
                ),
            ];
            Property.Close(
                PlainPower.Added(design, Array.ConvertAll(fitted, value => value * value))[0].T,
                ConstructedVariables.Tukey(fit).Statistic,
                1e-6
            );
            double[] derivative = Array.ConvertAll(fitted, value =>
                (PlainPower.Transform(family, 1 + Step, value) - PlainPower.Transform(family, 1 - Step, value))
                / (2 * Step)
            );
            if (!fitted.All(family.Admits))
                Assert.Null(ConstructedVariables.Andrews(fit, family));
            else if (design.HasIntercept || family.Kind != PowerKind.Folded)
                Property.Close(
                    PlainPower.Added(design, derivative)[0].T,
                    ConstructedVariables.Andrews(fit, family).Statistic,
                    1e-5,
                    1e-6
                );
        });

    [Fact]
    public void Box_Tidwell_is_the_joint_fit_of_x_log_x_and_iterates_to_least_squares() =>
        Property.ForSeeds(20, random =>
        {
            double[] a = Positive(random, 40),
                b = Positive(random, 40),
                noise = RandomDesigns.Noise(random, 40);
            double[] weights = random.Next(2) == 0 ? Positive(random, 40) : null;
            bool intercept = random.Next(3) > 0;
            Design With(double[] first) =>
                Design.Create(
                    [.. noise.Select((e, row) => Math.Pow(a[row], 2.5) + (3 * b[row]) + e)],
                    [("a", first), ("b", b)],
                    intercept,
                    weights
                );
            int column = intercept ? 1 : 0;
            var design = With(a);
            var found = BoxTidwell.Of(LinearFit.Of(design), [column, column + 1], 1e-6);
            var plain = PlainPower.Added(
                design,
                [.. a.Select(x => x * Math.Log(x))],
                [.. b.Select(x => x * Math.Log(x))]
            );
            for (int j = 0; j < 2; j++)
            {
                Property.Close(plain[j].T, found[j].Test.Statistic, 1e-6);
                Property.Close(
                    1 + (plain[j].Slope / new PlainFit(design).Estimates[column + j]),
                    found[j].QuickPower,
                    1e-6
                );
            }

            double Rss(double power) => new PlainFit(With([.. a.Select(x => Math.Pow(x, power))])).Rss;
            if (double.IsNaN(found[1].Power))
                Assert.True(Rss(found[0].Power) < Math.Min(Rss(found[0].Power - 1e-5), Rss(found[0].Power + 1e-5)));
        });

    [Fact]
    public void Each_test_rejects_a_true_model_at_about_its_level()
    {
        const int Trials = 2000,
            Rows = 60;
        var random = new Random(1);
        var family = new PowerFamily(PowerKind.Power);
        double[] x = Positive(random, Rows);
        var rejected = new int[5];
        for (int trial = 0; trial < Trials; trial++)
        {
            var fit = LinearFit.Of(
                Design.Create(
                    [.. x.Zip(RandomDesigns.Noise(random, Rows), (value, e) => 5 + (4 * value) + e)],
                    [("x", x)]
                )
            );
            var profile = new ProfileLikelihood(fit, family);
            double[] values =
            [
                ConstructedVariables.Atkinson(fit, profile.Response).PValue,
                ConstructedVariables.Andrews(fit, family).PValue,
                ConstructedVariables.Tukey(fit).PValue,
                BoxTidwell.Of(fit, [1], 1e-9)[0].Test.PValue,
                ChiSquare.Tail(profile.LikelihoodRatio, 1),
            ];
            rejected = [.. rejected.Zip(values, (count, p) => count + (p <= 0.05 ? 1 : 0))];
        }

        // Three standard errors either side of 100.
        Assert.All(rejected, count => Assert.InRange(count, 71, 129));
    }

    private static double[] Positive(Random random, int rows) =>
        [.. Enumerable.Range(0, rows).Select(_ => 1 + (5 * random.NextDouble()))];
}
