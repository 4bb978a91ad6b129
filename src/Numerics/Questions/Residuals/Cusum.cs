using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using MathNet.Numerics;

namespace Influence.Numerics.Residuals;

/// <summary>Brown, Durbin and Evans's (1975) tests that the model is the same all down the file.</summary>
internal sealed class Cusum
{
    /// <summary>The fewest recursive residuals for which both tests are defined.</summary>
    public const int LeastCount = 4;

    // Durbin's distribution sees only every second step. Siegmund's (1979) overshoot constants, 4/3 for a walk in pairs
    // of squares and 1.0518 for one in single squares, allow for the rest; without that a 5% test rejects 6 to 7%.
    private const double SkippedSteps = (4.0 / 3) - 1.0518;

    public Cusum(double[] recursiveResiduals)
    {
        Rows = [.. Enumerable.Range(0, recursiveResiduals.Length).Where(row => !double.IsNaN(recursiveResiduals[row]))];
        double[] residuals = Array.ConvertAll(Rows, row => recursiveResiduals[row]);
        double mean = residuals.Average(),
            total = Vectors.SumOfSquares(residuals),
            sum = 0,
            squares = 0;
        double deviation = Math.Sqrt(residuals.Sum(value => (value - mean) * (value - mean)) / (Count - 1));
        Path = Array.ConvertAll(residuals, value => (sum += value) / deviation);
        SquaresPath = Array.ConvertAll(residuals, value => (squares += value * value) / total);
        Test = Peak(step => Math.Abs(Path[step]) / Spread(step), Tail);
        SquaresTest = Peak(step => Math.Abs(SquaresPath[step] - Expected(step)), SquaresTail);
    }

    /// <summary>The row of each step.</summary>
    public int[] Rows { get; }

    /// <summary>The running sum of the residuals, over their standard deviation.</summary>
    public double[] Path { get; }

    /// <summary>The running share of their sum of squares.</summary>
    public double[] SquaresPath { get; }

    /// <summary>The furthest that the path strays, and the row at which it does.</summary>
    public (TestOutcome Outcome, int Row) Test { get; }

    public (TestOutcome Outcome, int Row) SquaresTest { get; }

    private int Count => Rows.Length;

    /// <summary>At each step, the size that <see cref="Path"/> anywhere exceeds with probability α.</summary>
    public double[] Bounds(double alpha)
    {
        double critical = TailInverse.Solve(Tail, alpha);
        return [.. Enumerable.Range(0, Count).Select(step => critical * Spread(step))];
    }

    /// <summary>
    /// The same for the distance of <see cref="SquaresPath"/> from <see cref="Expected"/>, which is one number.
    /// </summary>
    public double SquaresBound(double alpha) => TailInverse.Solve(SquaresTail, alpha);

    public double Expected(int step) => (step + 1.0) / Count;

    private static double Tail(double a) =>
        Math.Min(1, 2 * (StandardNormal.Tail(3 * a) + (Math.Exp(-4 * a * a) * StandardNormal.Tail(-a))));

    /// <summary>The chance that one of n ordered uniforms is more than c under its mean (Durbin 1969).</summary>
    private static double Crossing(int n, double c)
    {
        double m = n + 1,
            a = m * c,
            sum = 0;
        for (int j = (int)Math.Min(a, n) + 1; j <= n; j++)
            sum += Math.Exp(
                SpecialFunctions.BinomialLn(n, j)
                    + (j * Math.Log((j - a) / m))
                    + ((n - j - 1) * Math.Log((m + a - j) / m))
            );
        return sum * (a + 1) / m;
    }

    // Pairs of squares are spacings of uniforms; an odd count lies between two such cases. The sum covers both sides.
    private double SquaresTail(double distance)
    {
        double c = distance - (SkippedSteps / Count);
        return c <= 0 ? 1 : Math.Min(1, Crossing((Count / 2) - 1, c) + Crossing(((Count + 1) / 2) - 1, c));
    }

    private double Spread(int step) => Math.Sqrt(Count) * (1 + (2 * Expected(step)));

    private (TestOutcome, int) Peak(Func<int, double> size, Func<double, double> tail)
    {
        int step = Enumerable.Range(0, Count).MaxBy(size);
        return (new TestOutcome(size(step), tail(size(step))), Rows[step]);
    }
}
