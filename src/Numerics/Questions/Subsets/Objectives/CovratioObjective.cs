using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>
/// Scores the larger of COVRATIO and its inverse. More rows multiply it by (1 − u)^p / det(I − G), where u is the share
/// that they take from the residual sum of squares S. Now Σr²/S ≤ u ≤ (Σr² + (Σ√g|r|)²/(1 − t))/S, and
/// t ≤ −ln det(I − G) ≤ −ln(1 − t). The first-order terms have opposite signs, so each row's are summed as one feature.
/// </summary>
internal sealed class CovratioObjective(RowOrder order, int size) : Objective(order, CountOf<Features>())
{
    private const double LargestLogarithm = 600;

    private readonly int parameters = order.Geometry.Fit.ParameterCount;
    private readonly double degreesRatio =
        (double)order.Geometry.Fit.ResidualDegrees / (order.Geometry.Fit.ResidualDegrees - size);

    // The rounding error in S, which may be a small difference, is raised to the power p.
    public override double Need(SetNode node, double cutoff) =>
        1 - node.Drop > node.RoundingError
            ? Math.Exp(Math.Min(-cutoff, LargestLogarithm) - (node.RoundingError * (parameters + 1) / (1 - node.Drop)))
            : double.NegativeInfinity;

    public override void Prepare(SetNode node)
    {
        node.Unit = 1 / (1 - node.Drop);
        node.Level = (parameters * Math.Log(degreesRatio / node.Unit)) - Math.Log(node.Determinant);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector<double> Score(SetNode node, int position)
    {
        Vector<double> residual = Load(node.Residual, position),
            complement = Load(node.Complement, position);
        var left = new Vector<double>(1 - node.Drop) - (residual * residual / complement);
        var isSwamped = Vector.LessThan(left, new Vector<double>(SetNode.SafeComplement * (1 - node.Drop)));
        Vector<double> ratio = Vector<double>.One / (complement * node.Determinant),
            power = left * degreesRatio;
        for (int exponent = parameters; exponent > 0; exponent >>= 1, power *= power)
        {
            if ((exponent & 1) == 1)
                ratio *= power;
        }

        return Vector.ConditionalSelect(
            isSwamped,
            new Vector<double>(double.PositiveInfinity),
            Vector.Max(ratio, Vector<double>.One / ratio)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        double leverage = node.Leverage(position);
        double share = node.Residual[position] * node.Residual[position] * node.Unit;
        Named<Features>(features) = new(
            Trace: leverage,
            Coupling: Math.Sqrt(leverage * share),
            Share: share,
            Rise: leverage - (parameters * share),
            Fall: (parameters * share) - leverage + (2 * node.RoundingError)
        );
    }

    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        ref readonly var sums = ref Named<Features>(totals);
        double cross = sums.Coupling * sums.Coupling * Inflation(sums.Trace);
        double share = sums.Share + cross;
        if (!(share < 1))
            return double.PositiveInfinity;
        double rise = node.Level + sums.Rise + BeyondFirstOrder(sums.Trace);
        double fall = -node.Level + sums.Fall + (parameters * (cross + BeyondFirstOrder(share)));
        return Math.Exp(Math.Max(rise, fall));
    }

    private static double BeyondFirstOrder(double x) => -Math.Log(1 - x) - x;

    /// <param name="Trace">g, whose sum is t.</param>
    /// <param name="Coupling">√g|r|/√S.</param>
    /// <param name="Share">r²/S.</param>
    /// <param name="Rise">g − pr²/S: the first-order rise of the logarithm.</param>
    /// <param name="Fall">The opposite, rounded up.</param>
    private readonly record struct Features(double Trace, double Coupling, double Share, double Rise, double Fall);
}
