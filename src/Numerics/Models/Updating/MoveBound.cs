using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Updating;

/// <summary>
/// Bounds how far deleting a set of units I moves a least-squares fit, in length or along a direction.
/// <para>
/// The move is Q_I′(I − H_I)⁺e_I = ΣQ_u′e_u + Q_I′H_I(I − H_I)⁺e_I. If no eigenvalue of H_I passes t &lt; 1, the second
/// part is at most ‖Q_I‖‖e_I‖t/(1 − t), and for any κ that product of lengths is at most Σ(κ‖Q_u‖² + ‖e_u‖²/κ)/2.
/// A level of the major effect that lies within one unit gives H_I an eigenvalue 1 for its mean and each slope, but Q
/// and e are orthogonal to their vectors, so it is passed over. The other levels' eigenvalues are the shares of their
/// weights that I takes, and the rest of H_I is bounded by its trace. So t is at most a sum over the units too. A set
/// that costs rank has t ≥ 1.
/// </para>
/// </summary>
internal sealed class MoveBound : ISetBound
{
    private const double Rounding = 1e-8;

    // By position, and the most of each from a position on.
    private readonly Terms[] terms;
    private readonly Terms[] largestFrom;

    /// <param name="fit">A fit without instruments.</param>
    /// <param name="units">What is deleted.</param>
    /// <param name="direction">In Q's coordinates; null to bound the length of the move.</param>
    /// <param name="size">The size of set for which the order is made.</param>
    public MoveBound(LinearFit fit, UnitList units, double[]? direction, int size)
    {
        var (gains, squares) = FirstOrder(fit, units, direction);
        double[] residuals = units.Sums(row => fit.Residuals[row] * fit.Residuals[row]);
        double balance = Math.Sqrt(residuals.Sum() / squares.Sum());
        double[] spreads = [.. squares.Zip(residuals, (q, e) => ((balance * q) + (e / balance)) / 2)];
        double[] leverages = Leverages(fit, units);

        // Leverage also magnifies the spread of a unit's partners, so it goes early whatever the unit's own.
        double partner = spreads.Max();
        Gains = gains;
        Order = units.InOrder(unit => new Terms(gains[unit], spreads[unit] + partner, size * leverages[unit]).Bound);
        terms = Array.ConvertAll(Order, unit => new Terms(gains[unit], spreads[unit], leverages[unit]));
        largestFrom = new Terms[terms.Length + 1];
        for (int position = terms.Length - 1; position >= 0; position--)
            largestFrom[position] = Terms.Max(terms[position], largestFrom[position + 1]);
    }

    public int[] Order { get; }

    /// <summary>Each unit's move to first order.</summary>
    public double[] Gains { get; }

    public double Of(ReadOnlySpan<int> chosen, int more = 0, int next = 0)
    {
        var sum = default(Terms).Plus(largestFrom[next], more);
        foreach (int position in chosen)
            sum = sum.Plus(terms[position], 1);
        return sum.Bound;
    }

    private static (double[] Gains, double[] Squares) FirstOrder(LinearFit fit, UnitList units, double[]? direction)
    {
        if (direction is not null)
        {
            var along = new double[fit.RowCount];
            fit.Expand(direction, 0, along);
            return (units.Sums(row => along[row] * fit.Residuals[row]), units.Sums(row => along[row] * along[row]));
        }

        var squaredGains = new double[units.Count];
        foreach (double[] column in fit.Q)
        {
            double[] scores = units.Sums(row => column[row] * fit.Residuals[row]);
            Vectors.AddProduct(squaredGains, scores, scores);
        }

        return (Array.ConvertAll(squaredGains, Math.Sqrt), units.Sums(fit.Deletions.SquaredLengthInQ));
    }

    private static double[] Leverages(LinearFit fit, UnitList units)
    {
        double[] leverage = fit.Deletions.Leverage;
        if (fit.Factors.Absorbed is not { } effects)
            return units.Sums(row => leverage[row]);
        double Share(int row) => effects.Root(row) * effects.Root(row) / effects.MajorWeights[effects.Major.Codes[row]];
        var (largestShares, shares) = (new double[units.Count], new double[units.Count]);
        var isWithinUnit = new bool[effects.Major.Count];
        for (int level = 0; level < effects.Major.Count; level++)
        {
            var rows = effects.Major.RowsOf(level);
            isWithinUnit[level] = !(units.Groups?.VariesAmong(rows) ?? rows.Length > 1);
            if (isWithinUnit[level])
                continue;
            foreach (int row in rows)
                shares[units.UnitOf(row)] += Share(row);
            foreach (int row in rows)
            {
                int unit = units.UnitOf(row);
                (largestShares[unit], shares[unit]) = (Math.Max(largestShares[unit], shares[unit]), 0);
            }
        }

        double OfSlopes(int row) => isWithinUnit[effects.Major.Codes[row]] ? effects.SlopeLeverage(row) : 0;
        Vectors.AddScaled(largestShares, 1, units.Sums(row => Math.Max(0, leverage[row] - Share(row) - OfSlopes(row))));
        return largestShares;
    }

    /// <summary>The three sums of the bound.</summary>
    private readonly record struct Terms(double Gain, double Spread, double Leverage)
    {
        public double Bound =>
            Leverage + Rounding < 1
                ? Gain + (Spread * (Leverage + Rounding) / (1 - Leverage - Rounding))
                : double.PositiveInfinity;

        public static Terms Max(Terms a, Terms b) =>
            new(Math.Max(a.Gain, b.Gain), Math.Max(a.Spread, b.Spread), Math.Max(a.Leverage, b.Leverage));

        public Terms Plus(Terms other, int times) =>
            new(Gain + (times * other.Gain), Spread + (times * other.Spread), Leverage + (times * other.Leverage));
    }
}
