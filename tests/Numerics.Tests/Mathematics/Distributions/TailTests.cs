using Influence.Numerics.Distributions;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Distributions;

// Expected values are from mpmath, at 60 digits or more.
public class TailTests
{
    [Theory]
    [InlineData(3.84, 1, 1e6, 0.05004379860996724)]
    [InlineData(1.0001, 1, 1e6, 0.3172865539830173)]
    [InlineData(0.01, 1, 1e6, 0.9203443454920432)]
    [InlineData(1200, 1, 1e6, 8.745416490613813e-263)]
    [InlineData(2, 20, 1e6, 0.004996052122885597)]
    [InlineData(40, 21, 999979, 3.514862268161577e-164)]
    [InlineData(1.01, 1e6, 1e6, 3.259790737269811e-7)]
    [InlineData(1e30, 3, 7, 4.517943513859789e-104)]
    [InlineData(1e200, 1, 1, 6.366197723675814e-101)]
    [InlineData(0.5, 2.5, 3.5, 0.6786716878771175)]
    [InlineData(25, 1, 1e9, 5.733032403951628e-7)]
    public void F_is_right_far_out_and_at_many_degrees_of_freedom(
        double f,
        double numerator,
        double denominator,
        double tail
    )
    {
        Close(tail, FisherF.Tail(f, numerator, denominator), 1e-12, floor: 0);
        Close(tail, FisherF.Distribution(1 / f, denominator, numerator), 1e-12, floor: 0);
        Close(f, FisherF.Critical(tail, numerator, denominator), 1e-11, floor: 0);
    }

    [Theory]
    [InlineData(0.001, 1, 0.9747728793699604)]
    [InlineData(3, 2, 0.2231301601484298)]
    [InlineData(1400, 1, 2.101014516264217e-306)]
    [InlineData(1000, 20, 3.904796639121321e-199)]
    [InlineData(1e6, 1e6, 0.4998119368033945)]
    [InlineData(1.03e6, 1e6, 2.940622542110061e-98)]
    [InlineData(998000, 1e6, 0.9214197080128551)]
    public void So_is_chi_square(double value, double degrees, double tail)
    {
        Close(tail, ChiSquare.Tail(value, degrees), 1e-12, floor: 0);
        Close(value, ChiSquare.Critical(tail, degrees), 1e-11, floor: 0);
    }

    [Theory]
    [InlineData(-2, 0.9772498680518208)]
    [InlineData(0.3, 0.3820885778110474)]
    [InlineData(8, 6.220960574271784e-16)]
    [InlineData(37, 5.725571222524577e-300)]
    public void So_is_the_normal(double z, double tail)
    {
        Close(tail, StandardNormal.Tail(z), 1e-12, floor: 0);
        Close(-z, StandardNormal.Quantile(tail), 1e-13, floor: 0);
    }

    [Fact]
    public void Normal_quantile_inverts_the_tail_at_every_scale()
    {
        for (double z = 0.01; z < 37; z *= 1.05)
            Close(-z, StandardNormal.Quantile(StandardNormal.Tail(z)), 1e-12, floor: 0);
    }

    [Fact]
    public void Ends_are_exact_and_nonsense_is_undefined() =>
        Assert.Equal(
            [1, 0, 0, 1, double.NaN, double.NaN],
            [
                FisherF.Tail(0, 2, 3),
                FisherF.Tail(double.PositiveInfinity, 2, 3),
                FisherF.Distribution(0, 2, 3),
                ChiSquare.Tail(0, 1),
                FisherF.Tail(1, 1, 0),
                FisherF.Tail(double.NaN, 1, 1),
            ]
        );
}
