using System.Numerics;
using System.Runtime.CompilerServices;
using static Influence.Numerics.Generalised.Kernels.ColumnKernels;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// The logit and log links, a vector of rows at a time. A row's gap is twice the divergence of the mean moved by Δ from
/// the mean itself, which is at most Δ² over the least curvature between them. Under both links a curvature c changes
/// no faster than the mean does, so that is at least c − |Δ|.
/// </summary>
internal sealed class CanonicalLoss : RowLoss
{
    /// <summary>The most that |Δ| may be of c. Separation puts some row at 1 or more, so it never passes.</summary>
    public const double MaxMove = 0.9;

    // So many factors of at most 2 cannot overflow.
    private const int RowsPerLogarithm = 1024;
    private const double Tiny = 1e-300;

    private readonly double[] saturated;
    private readonly bool isUnweighted;

    public CanonicalLoss(GlmProblem problem)
        : base(problem)
    {
        static double TimesLog(double y) => y == 0 ? 0 : y * Math.Log(y);
        saturated = Array.ConvertAll(Response, y => TimesLog(y) + (problem.Link == Link.Log ? -y : TimesLog(1 - y)));
        isUnweighted = problem.Design.Weights is null;
    }

    public override double Evaluate(RowValues rows, double[] weights) =>
        2 * (Problem.Link == Link.Log ? Poisson(rows, weights) : Logistic(rows, weights));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Gap(RowValues rows, double[] weights, double[] metric, double[] shift)
    {
        Vector<double> sum = default;
        Vector<long> isSafe = Vector<long>.AllBitsSet;
        for (int i = 0; i < Length; i += Vector<double>.Count)
        {
            var change = Vector.Abs(At(metric, i) * At(shift, i));
            var curvature = At(rows.Curvatures, i);
            isSafe &= Vector.LessThanOrEqual(change, curvature * MaxMove);
            sum += change * change / (curvature - change + new Vector<double>(Tiny));
        }

        return isSafe == Vector<long>.AllBitsSet ? Vector.Sum(sum) : double.PositiveInfinity;
    }

    public override double[] Expected(RowValues rows, double[] weights) => rows.Curvatures;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Logistic(RowValues rows, double[] weights)
    {
        var one = Vector<double>.One;
        Vector<double> sum = default;
        for (int start = 0; start < Length; start += RowsPerLogarithm)
        {
            var product = one;
            for (int i = start; i < Math.Min(start + RowsPerLogarithm, Length); i += Vector<double>.Count)
            {
                var (eta, y, weight) = (At(rows.Eta, i), At(Response, i), At(weights, i));
                var odds = Exp(-Vector.Abs(eta));
                var likelier = one / (one + odds);
                var rarer = odds * likelier;
                var isPositive = Vector.GreaterThan(eta, Vector<double>.Zero);

                // The share of the outcome that the model holds to be the rarer.
                var surprise = Vector.ConditionalSelect(isPositive, one - y, y);
                var residual = Vector.ConditionalSelect(isPositive, rarer - surprise, surprise - rarer);
                Put(rows.Scores, i, weight * residual);
                Put(rows.Curvatures, i, weight * rarer * likelier);
                sum += weight * ((surprise * Vector.Abs(eta)) + At(saturated, i));
                if (isUnweighted)
                    product *= one + (weight * odds);
                else
                    sum += weight * Vector.Log(one + odds);
            }

            sum += Vector.Log(product);
        }

        return Vector.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Poisson(RowValues rows, double[] weights)
    {
        Vector<double> sum = default;
        for (int i = 0; i < Length; i += Vector<double>.Count)
        {
            var (eta, y, weight) = (At(rows.Eta, i), At(Response, i), At(weights, i));
            var mean = Exp(eta);
            Put(rows.Scores, i, weight * (y - mean));
            Put(rows.Curvatures, i, weight * mean);
            sum += weight * (mean - (y * eta) + At(saturated, i));
        }

        return Vector.Sum(sum);
    }

    /// <summary>
    /// e^x to 14 digits, held within e^±700 as the links are: a power of 2 times a Taylor series. The library's own is
    /// a call, which spills every register of the loops above.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Exp(Vector<double> x)
    {
        const double Log2High = 0.693147180369123816490;
        const double Log2Low = 1.90821492927058770002e-10;

        // Adding 1.5 · 2^52 rounds to a whole number, and leaves it in the low bits.
        var rounder = new Vector<double>(6755399441055744.0);
        x = Vector.ClampNative(x, new Vector<double>(-700), new Vector<double>(700));
        var shifted = (x * (1 / (Log2High + Log2Low))) + rounder;
        var power = shifted - rounder;
        var r = x - (power * Log2High) - (power * Log2Low);
        var square = r * r;
        var fourth = square * square;
        var low = Cubic(r, square, 1, 1, 1.0 / 2, 1.0 / 6);
        var middle = Cubic(r, square, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040);
        var high = Cubic(r, square, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800);
        var series = Vector.MultiplyAddEstimate(Vector.MultiplyAddEstimate(high, fourth, middle), fourth, low);
        return Vector.AsVectorDouble(Vector.AsVectorInt64(series) + (Vector.AsVectorInt64(shifted) << 52));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Cubic(Vector<double> x, Vector<double> square, double a, double b, double c, double d)
    {
        var upper = Vector.MultiplyAddEstimate(x, new Vector<double>(d), new Vector<double>(c));
        var lower = Vector.MultiplyAddEstimate(x, new Vector<double>(b), new Vector<double>(a));
        return Vector.MultiplyAddEstimate(upper, square, lower);
    }
}
