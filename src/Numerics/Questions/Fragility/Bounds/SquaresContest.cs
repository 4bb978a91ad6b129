namespace Influence.Numerics.Fragility.Bounds;

/// <summary>
/// The <see cref="CrossProduct"/> as two residual sums of squares on the other columns Z: that of p = (a + b)/2 less
/// that of q = (a − b)/2. So a set overturns only if for some θ, and every φ, the kept rows have Σ(p − zθ)² − (q − zφ)²
/// ≤ 0.
/// </summary>
internal sealed class SquaresContest
{
    public SquaresContest(Focus focus, int largest, double scaleRatio)
    {
        var product = new CrossProduct(focus, largest, scaleRatio);
        (Columns, Raising, Lowering) = (focus.OtherColumns(), product.Mix(0.5, 0.5), product.Mix(0.5, -0.5));
        Noise = product.Noise;
    }

    /// <summary>Z, which is orthonormal, and orthogonal to p and q.</summary>
    public double[][] Columns { get; }

    /// <summary>p.</summary>
    public double[] Raising { get; }

    /// <summary>q.</summary>
    public double[] Lowering { get; }

    public double Noise { get; }

    /// <summary>
    /// With at most two columns, a bound on ‖θ‖ for any rows that keep their rank. A least-squares fit is an average of
    /// the exact fits to as many rows as it has columns, and two rows fit within (|p|/‖z‖ + |p′|/‖z′‖)/sin of their
    /// angle.
    /// </summary>
    public double Radius()
    {
        // Rows that are shorter, or nearer to parallel, are so only by rounding.
        const double Negligible = 1e-13;
        double Length(int row) => Math.Sqrt(Columns.Sum(column => column[row] * column[row]));
        int[] rows = [.. Enumerable.Range(0, Raising.Length).Where(row => Length(row) > Negligible)];
        double steepest =
            1.001 * rows.Select(row => (Math.Abs(Raising[row]) + Noise) / Length(row)).DefaultIfEmpty().Max();
        if (Columns is not [var first, var second])
            return steepest;
        double[] angles = [.. rows.Select(row => Math.Atan(second[row] / first[row])).Order()];
        var gaps = angles.Zip([.. angles.Skip(1), angles[0] + Math.PI], (one, next) => Math.Sin(next - one));
        return 2 * steepest / gaps.Where(gap => gap > Negligible).DefaultIfEmpty(1).Min();
    }
}
