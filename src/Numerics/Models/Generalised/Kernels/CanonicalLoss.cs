using System.Numerics;
using System.Runtime.CompilerServices;
using static Influence.Numerics.Generalised.Kernels.ColumnKernels;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// A canonical link, the logit or the log, a vector of rows at a time. A row's gap is twice the divergence of the mean
/// moved by Δ from the mean itself, which is at most Δ² over the least curvature between them. Under both links a
/// curvature c changes no faster than the mean does, so that is at least c − |Δ|.
/// </summary>
internal abstract class CanonicalLoss : RowLoss
{
    /// <summary>The most that |Δ| may be of c. Separation puts some row at 1 or more, so it never passes.</summary>
    public const double MaxMove = 0.9;

    // Keeps a row of no weight from dividing zero by zero.
    private const double Tiny = 1e-300;

    /// <param name="problem">The model.</param>
    /// <param name="saturated">A response's log likelihood at a perfect fit.</param>
    protected CanonicalLoss(GlmProblem problem, Converter<double, double> saturated)
        : base(problem) => Saturated = Array.ConvertAll(Response, saturated);

    protected double[] Saturated { get; }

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

    protected static double TimesLog(double y) => y == 0 ? 0 : y * Math.Log(y);

    /// <summary>
    /// e^x to 14 digits, held within e^±700 as the links are: a power of 2 times a Taylor series. The library's own is
    /// a call, which spills every register of the loops above.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Vector<double> Exp(Vector<double> x)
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
