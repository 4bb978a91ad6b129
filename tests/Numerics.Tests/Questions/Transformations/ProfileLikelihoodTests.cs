using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using Influence.Numerics.Transformations;

namespace Influence.Numerics.Tests.Transformations;

public class ProfileLikelihoodTests
{
    private static readonly PowerFamily Power = new(PowerKind.Power);

    [Fact]
    public void Estimate_and_interval_are_those_of_the_plain_likelihood() => Property.ForSeeds(120, random =>
        {
            var (design, family) = PlainPower.Draw(random, random.Next(20, 50));
            var profile = new ProfileLikelihood(LinearFit.Of(design), family);
            double Plain(double lambda) => PlainPower.LogLikelihood(design, family, lambda);
            double best = profile.Best.Lambda;
            Property.Close(Plain(best), profile.LogLikelihood, floor: 1e-7);
            Assert.All(
                Enumerable.Range(-12, 24).Select(step => 0.1 + (step / 3.0)).Concat([best - 1e-3, best + 1e-3]),
                other => Assert.True(Plain(other) <= profile.LogLikelihood + 1e-9)
            );
            var (lower, upper) = profile.Interval(0.05);
            Assert.All([lower, upper], end =>
                Property.Close(ChiSquare.Critical(0.05, 1), 2 * (profile.LogLikelihood - Plain(end)), 1e-6)
            );
            Property.Close(2 * (profile.LogLikelihood - Plain(1)), profile.LikelihoodRatio, floor: 1e-6);
        });

    [Theory]
    [InlineData(1e9, 1)]
    [InlineData(1e-100, 1)]
    [InlineData(1, -0.04)]
    [InlineData(1e9, 1e-6)]
    [InlineData(1, 30)]
    public void Estimate_follows_any_scale_and_power_of_the_response(double scale, double power)
    {
        var design = Line(new Random(1), x => Math.Pow(4 + x, 2));
        var plain = new ProfileLikelihood(LinearFit.Of(design), Power);
        var changed = new ProfileLikelihood(
            LinearFit.Of(design.WithResponse([.. design.Response.Select(y => scale * Math.Pow(y, power))])),
            Power
        );
        Property.Close(plain.Best.Lambda, changed.Best.Lambda * power, 1e-7);
        Property.Close(
            plain.Interval(0.05).Upper,
            (power > 0 ? changed.Interval(0.05).Upper : changed.Interval(0.05).Lower) * power,
            1e-7
        );
    }

    [Fact]
    public void Full_set_of_dummies_counts_as_an_intercept()
    {
        double[] y =
        [
            .. RandomDesigns.Noise(new Random(2), 30).Select((e, row) => 1e9 * Math.Pow(5 + (row % 2) + (e / 3), -0.3)),
        ];
        double[] Dummy(int level) => [.. y.Select((_, row) => row % 2 == level ? 1.0 : 0)];
        Property.Close(
            new ProfileLikelihood(LinearFit.Of(Design.Create(y, [("b", Dummy(1))])), Power).Best.Lambda,
            new ProfileLikelihood(
                LinearFit.Of(Design.Create(y, [("a", Dummy(0)), ("b", Dummy(1))], intercept: false)),
                Power
            )
                .Best
                .Lambda
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    [InlineData(-3)]
    public void Exact_power_is_found_and_called_perfect(double power)
    {
        double[] x = [.. Enumerable.Range(1, 12).Select(row => (double)row)];
        var profile = new ProfileLikelihood(
            LinearFit.Of(Design.Create([.. x.Select(value => Math.Pow(2 + value, 1 / power))], [("x", x)])),
            Power
        );
        Property.Close(power, profile.Best.Lambda, 1e-12, 0);
        Assert.True(profile.Best.IsPerfect);
    }

    [Fact]
    public void Shift_is_estimated_where_the_likelihood_has_a_peak()
    {
        var (shift, isEstimated) = ShiftEstimate.Of(
            LinearFit.Of(Line(new Random(3), x => Math.Exp(x) - 7, noise: 0.02))
        );
        Assert.True(isEstimated);
        Assert.InRange(shift, 6.8, 7.2);
    }

    [Theory]
    [InlineData(0.307, 0.118, 0.492, 1.0 / 3)]
    [InlineData(0.8, 0.4, 1.2, 1)]
    [InlineData(0.3, -0.1, 0.7, 0)]
    [InlineData(0.8137, 0.79, 0.84, 0.8)]
    [InlineData(-47.3, -55, -41, -50)]
    public void Suggestion_is_the_simplest_power_in_the_interval(
        double estimate,
        double lower,
        double upper,
        double expected
    ) => Assert.Equal(expected, RoundPower.Suggest(estimate, lower, upper));

    private static Design Line(Random random, Func<double, double> response, double noise = 0.2)
    {
        double[] x = RandomDesigns.Noise(random, 60);
        return Design.Create(
            [.. x.Zip(RandomDesigns.Noise(random, 60), (value, e) => response(value + (noise * e)))],
            [("x", x)]
        );
    }
}
