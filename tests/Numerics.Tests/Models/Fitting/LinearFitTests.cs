using System.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Tests.Reference;
using static Influence.Numerics.Tests.Reference.Property;

namespace Influence.Numerics.Tests.Fitting;

public class LinearFitTests
{
    [Fact]
    public void Estimates_and_errors_agree_with_an_independent_fit() => ForSeeds(30, random =>
        {
            var design = RandomDesigns.Mixed(random, random.Next(25, 2500), random.Next(1, 7));
            var (fit, plain) = (LinearFit.Of(design), new PlainFit(design));
            Close(plain.Rss, fit.Rss);
            for (int j = 0; j < design.Columns.Length; j++)
            {
                Close(plain.Estimates[j], fit.Coefficients[j].Estimate);
                Close(Math.Sqrt(plain.Variance * plain.UnscaledCovariance[j, j]), fit.Coefficients[j].StdError);
            }
        });

    [Theory]
    [InlineData(1e9, 0)]
    [InlineData(1e-9, 0)]
    [InlineData(1, 1e6)]
    public void Units_and_offsets_change_neither_the_fit_nor_what_is_aliased(double scale, double offset)
    {
        var random = new Random(1);
        double[] y = RandomDesigns.Noise(random, 50),
            x = RandomDesigns.Noise(random, 50),
            z = RandomDesigns.Noise(random, 50);
        var fit = LinearFit.Of(
            Design.Create(y, [("moved", [.. x.Select(value => (value * scale) + offset)]), ("z", z), ("x", x)])
        );
        Assert.Equal(["x"], fit.Aliased);
        Close(LinearFit.Of(Design.Create(y, [("x", x), ("z", z)])).Rss, fit.Rss);
    }

    /// <summary>
    /// A polynomial in 0, 1, 2 and so on, plus the weights of a difference of higher order. Those are orthogonal to
    /// every column, so they are the exact residuals, and every number is a whole one that a double holds exactly.
    /// With columns of length 1 the condition number is over 1e6, so the normal equations would keep some four digits.
    /// </summary>
    [Theory]
    [InlineData(9, 0, 0)]
    [InlineData(9, 0, 1)]
    [InlineData(5, 100, 0)]
    [InlineData(5, 100, 1)]
    public void Ill_conditioned_fit_recovers_known_coefficients(int degree, int start, int noise)
    {
        const int Rows = 21;
        double[] Power(int exponent) =>
            [.. Enumerable.Range(start, Rows).Select(x => (double)BigInteger.Pow(x, exponent))];
        double[][] columns = [.. Enumerable.Range(0, degree + 1).Select(Power)];
        double[] known = [.. columns.Select((_, j) => j % 2 == 0 ? j + 1.0 : -j)];
        var residuals = new double[Rows];
        residuals[0] = noise;
        for (int row = 1; row <= degree + 1; row++)
            residuals[row] = -residuals[row - 1] * (degree + 2 - row) / row;
        double[] y = [.. residuals.Select((e, row) => e + columns.Zip(known, (column, b) => b * column[row]).Sum())];

        var design = Design.Create(y, [.. columns.Index().Skip(1).Select(power => ($"x^{power.Index}", power.Item))]);
        var fit = LinearFit.Of(design);

        double condition = new PlainFit(design).X.NormalizeColumns(2).ConditionNumber();
        Assert.True(condition > 1e6);
        Assert.Empty(fit.Aliased);

        // Where there are residuals, rounding the columns alone moves an estimate by about εκ standard errors.
        foreach (var (expected, found) in known.Zip(fit.Coefficients))
            Close(expected, found.Estimate, 1e-9, floor: Vectors.Epsilon * condition * found.StdError);
        Close(residuals.Sum(e => e * e), fit.Rss, 1e-12, floor: 0);
    }

    [Fact]
    public void Fit_that_is_perfect_to_rounding_has_no_residual()
    {
        double[] x = RandomDesigns.Noise(new Random(1), 20);
        var fit = LinearFit.Of(Design.Create([.. x.Select(value => 0.1 + (value / 3))], [("x", x)]));
        Assert.Equal(0, fit.Rss);
        Assert.True(double.IsNaN(fit.Coefficients[1].PValue));
    }

    [Theory]
    [InlineData(1e200, "too large")]
    [InlineData(1e-200, "too small")]
    public void Values_whose_squares_are_out_of_range_are_refused(double scale, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<BadInputException>(() =>
                    LinearFit.Of(Design.Create([1, 2, 4], [("x", [scale, 3 * scale, 2 * scale])]))
                )
                .Message
        );
}
