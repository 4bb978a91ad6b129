using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Bounds;

/// <summary>
/// For a fixed θ, the fewest removals that win a <see cref="SquaresContest"/>, where rows may go in part (Moitra and
/// Rohatgi 2022). Any φ gives each row a value, and the kept values must total 0 or less, so sorting them gives a lower
/// bound. Frank and Wolfe's method finds a good φ: it averages the sets that sorting gives, and takes φ from the fit
/// with those weights. For one thread.
/// </summary>
internal sealed class FractionalRemoval(SquaresContest contest)
{
    // Shares by which a square is moved against the bound: for its own rounding, and for that of a sum of columns.
    private const double SquareRounding = 1e-10;
    private const double CombinationRounding = 1e-6;

    private const int MaxSteps = 40;
    private const int LineSteps = 12;
    private const double Ridge = 1e-12;

    private readonly int width = contest.Columns.Length;
    private readonly double[] squares = new double[contest.Raising.Length];
    private readonly double[] values = new double[contest.Raising.Length];
    private readonly int[] rows = new int[contest.Raising.Length];
    private readonly double[][] factor =
    [
        .. Enumerable.Range(1, contest.Columns.Length).Select(size => new double[size]),
    ];

    // The kept rows' Σ(p − zθ)² − q², then Σzq, Σzp and the lower triangle of Σzz′, for the average of the sets.
    private double[] average = [];

    /// <summary>The best φ so far, from which the next solution starts.</summary>
    public double[] Dual { get; set; } = new double[contest.Columns.Length];

    /// <summary>Where given, it is left holding the share of each row that is removed.</summary>
    public double[]? Shares { get; init; }

    /// <summary>Passes over the rows so far.</summary>
    public long Steps { get; private set; }

    /// <summary>The θ that fits the rows as the last solution weighted them.</summary>
    public double[] Refit() => Solve(average, 1 + width);

    /// <summary>A number of rows of which no fewer will do.</summary>
    /// <param name="theta">θ.</param>
    /// <param name="centre">The point at which (p − zθ)² is replaced by its tangent.</param>
    /// <param name="atLeast">A number that is known already.</param>
    /// <param name="enough">A number that need not be passed.</param>
    /// <param name="tolerance">A total that counts as 0.</param>
    public int Count(double[] theta, double[] centre, int atLeast, int enough, double tolerance = 0)
    {
        SetSquares(theta, centre);
        int count = atLeast;
        double[] dual = Dual;
        for (int step = 0; step < MaxSteps && count < enough; step++)
        {
            SetValues(dual);
            int kept = Quickselect.Smallest(values, rows, rows.Length - count, maxSum: tolerance);
            if (rows.Length - kept > count)
                (count, Dual) = (rows.Length - kept, dual);
            double[] sums = SumsOf(kept);
            double share = step == 0 ? 1 : BestShare(sums);
            average = step == 0 ? sums : Toward(sums, share);
            Record(kept, share);
            dual = Solve(average, 1);
            if (Excess(average, dual) <= tolerance)
                break;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetSquares(double[] theta, double[] centre)
    {
        double noise = SetResiduals(squares, contest.Raising, theta);
        Array.Clear(values);
        Vectors.AddCombination(values, [.. theta.Zip(centre, (at, from) => at - from)], contest.Columns, 0);
        for (int row = 0; row < squares.Length; row++)
        {
            double least = double.MaxNative(0, Math.Abs(squares[row]) - noise);
            squares[row] =
                (least * least * (1 - SquareRounding)) - (values[row] * values[row] * (1 + CombinationRounding));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetValues(double[] dual)
    {
        AmbientCancellation.Check();
        Steps++;
        double noise = SetResiduals(values, contest.Lowering, dual);
        for (int row = 0; row < values.Length; row++)
        {
            double most = Math.Abs(values[row]) + noise;
            (values[row], rows[row]) = (squares[row] - (most * most), row);
        }
    }

    /// <summary>Returns the most that rounding can have added to each.</summary>
    private double SetResiduals(double[] target, double[] response, double[] coefficients)
    {
        response.CopyTo(target, 0);
        Vectors.AddCombination(target, Array.ConvertAll(coefficients, value => -value), contest.Columns, 0);
        return contest.Noise * (1 + Vectors.Norm(coefficients));
    }

    /// <summary>The sums for the first so many of <see cref="rows"/>, mostly by way of the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumsOf(int kept)
    {
        double[] sums = new double[1 + (2 * width) + (width * (width + 1) / 2)];
        double total = 0;
        foreach (int row in rows.AsSpan(0, kept))
            total += squares[row] - (contest.Lowering[row] * contest.Lowering[row]);
        sums[0] = total;
        double[] Removed(double[] column)
        {
            var some = new double[rows.Length - kept];
            for (int i = 0; i < some.Length; i++)
                some[i] = column[rows[kept + i]];
            return some;
        }

        var (columns, lowering, raising) = (
            Array.ConvertAll(contest.Columns, Removed),
            Removed(contest.Lowering),
            Removed(contest.Raising)
        );
        for (int j = 0, entry = 1 + (2 * width); j < width; j++)
        {
            sums[1 + j] = -Vectors.Dot(columns[j], lowering);
            sums[1 + width + j] = -Vectors.Dot(columns[j], raising);
            for (int k = 0; k <= j; k++)
                sums[entry++] = (j == k ? 1 + Ridge : 0) - Vectors.Dot(columns[j], columns[k]);
        }

        return sums;
    }

    private double[] Toward(double[] sums, double share)
    {
        var mixed = new double[sums.Length];
        Vectors.AddScaled(mixed, 1 - share, average);
        Vectors.AddScaled(mixed, share, sums);
        return mixed;
    }

    /// <summary>The excess is convex along the way to a new set, so golden sections find its least.</summary>
    private double BestShare(double[] sums)
    {
        const double Golden = 0.6180339887498949;
        double At(double root) => Toward(sums, root * root) is var mixed ? Excess(mixed, Solve(mixed, 1)) : 0;
        var (near, far, inner) = (0.0, 1.0, Golden);
        double least = At(inner);
        for (int step = 0; step < LineSteps; step++)
        {
            double other = near + far - inner,
                value = At(other);
            if (value < least)
                (inner, other, least) = (other, inner, value);
            (near, far) = other < inner ? (other, far) : (near, other);
        }

        return At(1) <= least ? 1 : inner * inner;
    }

    /// <summary>The weighted sum of the values, at the φ that makes it largest.</summary>
    private double Excess(double[] sums, double[] dual) => sums[0] + Vectors.Dot(dual, sums.AsSpan(1, width));

    private double[] Solve(double[] sums, int start)
    {
        for (int j = 0, entry = 1 + (2 * width); j < width; entry += ++j)
            sums.AsSpan(entry, j + 1).CopyTo(factor[j]);
        if (!Cholesky.TryFactor(factor))
            return new double[width];
        double[] solution = sums[start..(start + width)];
        Cholesky.Forward(factor, solution);
        Cholesky.Backward(factor, solution);
        return solution;
    }

    private void Record(int kept, double share)
    {
        if (Shares is null)
            return;
        Vectors.Scale(Shares, 1 - share);
        foreach (int row in rows.AsSpan(kept))
            Shares[row] += share;
    }
}
