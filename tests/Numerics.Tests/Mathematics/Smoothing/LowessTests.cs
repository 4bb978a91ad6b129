using Influence.Numerics.Smoothing;

namespace Influence.Numerics.Tests.Smoothing;

public class LowessTests
{
    [Fact]
    public void Smooth_follows_a_line_past_an_outlier()
    {
        double[] x = [.. Enumerable.Range(0, 50).Select(step => (double)step)],
            y = [.. x.Select(value => value == 20 ? 500 : (2 * value) + Math.Sin(7 * value))];
        var (knots, fitted) = Lowess.Curve(x, y).Value;
        Assert.All(knots.Zip(fitted), point => Assert.Equal(2 * point.First, point.Second, 0.5));
    }

    [Fact]
    public void Two_distinct_values_have_no_smooth() =>
        Assert.Null(Lowess.Curve([0, 1, 0, 1, 0, 1, 0, 1, 0, 1], [1, 2, 3, 4, 5, 6, 7, 8, 9, 10]));
}
