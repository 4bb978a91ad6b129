using Influence.Numerics.Distributions;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Distributions;

// Expected values are from R 4.2, whose noncentral quantiles are good to about 1e-8.
public class FisherFTests
{
    [Theory]
    [InlineData(0.05, 2, 26, 2.6, 6.89164996725254)]
    [InlineData(0.1, 10, 500, 1, 1.77015495070155)]
    [InlineData(0.01, 1, 3, 40, 1093.69411662694)]
    [InlineData(0.05, 1, 26, 0, 4.22520127312749)]
    public void Noncentral_quantiles_agree_with_R(
        double alpha,
        double numerator,
        double denominator,
        double noncentrality,
        double expected
    ) => Close(expected, FisherF.NoncentralCritical(alpha, numerator, denominator, noncentrality), 1e-7);

    [Fact]
    public void Quantile_far_out_is_right() => Close(40.5320961786626, StudentT.TwoSidedCritical(2e-12, 10), 1e-11);

    [Fact]
    public void Tail_far_out_is_right() => Close(5.72416120882784e-76, StudentT.TwoSidedTail(30, 200), 1e-11, floor: 0);
}
