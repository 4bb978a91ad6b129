using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// How rows' scores and deviances change when their linear predictors shift from a fit. Under the logit, with
/// E = exp(shift) − 1, the mean rises by μ(1 − μ)E / (1 + μE) and the log partition by ln(1 + μE). For small shifts
/// both are short series, exact to rounding, taken four rows at a time with nothing fused so that every processor
/// gives the same bits.
/// </summary>
internal sealed class Shifts(GlmProblem problem, double[] eta)
{
    private const int Lanes = 4;
    private const double SmallShift = 0.125;

    private readonly bool isLogit = problem.Link == Link.Logit;
    private readonly double[] means = Array.ConvertAll(eta, value => problem.Link.At(value).Value);
    private readonly double[] weights = Columns.Tabulate(eta.Length, problem.Weight);
    private readonly double[] scores = Array.ConvertAll(problem.Terms(eta), row => row.Score);
    private readonly double[] information = Array.ConvertAll(problem.Terms(eta), row => row.Expected);
    private readonly double[] deviances = Columns.Tabulate(eta.Length, row => problem.Deviance(row, eta[row]));

    /// <summary>Replaces the shifts of the rows from <paramref name="start"/> by the changes in their scores.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToScoreChanges(int start, Span<double> block)
    {
        for (int i = 0; i < block.Length; i += Lanes)
        {
            int row = start + i;
            if (IsSmall(block[i..], out var shift))
            {
                var growth = ExpLessOne(shift);
                var divisor = Vector256<double>.One + (Vector256.Create(means, row) * growth);
                (-Vector256.Create(information, row) * growth / divisor).CopyTo(block[i..]);
                continue;
            }

            for (int k = i; k < Math.Min(i + Lanes, block.Length); k++, row++)
                block[k] = problem.Terms(row, eta[row] + block[k]).Score - scores[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double DevianceRise(int start, ReadOnlySpan<double> block)
    {
        var half = Vector256<double>.Zero;
        double rise = 0;
        double[] response = problem.Design.Response;
        for (int i = 0; i < block.Length; i += Lanes)
        {
            int row = start + i;
            if (IsSmall(block[i..], out var shift))
            {
                var partitionRise = LogOfOnePlus(Vector256.Create(means, row) * ExpLessOne(shift));
                half += Vector256.Create(weights, row) * (partitionRise - (Vector256.Create(response, row) * shift));
                continue;
            }

            for (int k = i; k < Math.Min(i + Lanes, block.Length); k++, row++)
                rise += problem.Deviance(row, eta[row] + block[k]) - deviances[row];
        }

        return rise + (2 * (half[0] + half[1] + half[2] + half[3]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> ExpLessOne(Vector256<double> x)
    {
        var square = x * x;
        var odd = Horner(square, 1, 1.0 / 6, 1.0 / 120, 1.0 / 5040, 1.0 / 362880);
        var even = Horner(square, 1.0 / 2, 1.0 / 24, 1.0 / 720, 1.0 / 40320, 1.0 / 3628800);
        return (x * odd) + (square * even);
    }

    /// <summary>2 artanh(x / (2 + x)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> LogOfOnePlus(Vector256<double> x)
    {
        Vector256<double> s = x / (Vector256.Create(2.0) + x),
            square = s * s;
        return (s + s) + (s * square * Horner(square, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Horner(Vector256<double> x, double a, double b, double c, double d, double e)
    {
        var sum = Vector256.Create(d) + (x * Vector256.Create(e));
        sum = Vector256.Create(c) + (x * sum);
        sum = Vector256.Create(b) + (x * sum);
        return Vector256.Create(a) + (x * sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsSmall(ReadOnlySpan<double> rest, out Vector256<double> shift)
    {
        bool fits = isLogit && rest.Length >= Lanes;
        shift = fits ? Vector256.Create(rest) : default;
        return fits && Vector256.LessThanOrEqualAll(Vector256.Abs(shift), Vector256.Create(SmallShift));
    }
}
