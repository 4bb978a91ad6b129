using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>
/// Scores the fall in the residual sum of squares, with which F rises. More rows add at most Σr² + (Σ√g|r|)²/(1 − t).
/// That is at most Σr²/(1 − t), so to add d they need Σ(r²/d + g) ≥ 1.
/// </summary>
internal sealed class OutlierObjective(RowOrder order, int size) : Objective(order, CountOf<Features>())
{
    public override double Need(SetNode node, double cutoff) =>
        (1 - node.RoundingError) / (1 + ((Order.Geometry.Fit.ResidualDegrees - size) / (size * Math.Abs(cutoff))));

    public override void Prepare(SetNode node) => node.Unit = node.Need > node.Drop ? 1 / (node.Need - node.Drop) : 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector<double> Score(SetNode node, int position)
    {
        var residual = Load(node.Residual, position);
        return new Vector<double>(node.Drop) + (residual * residual / Load(node.Complement, position));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        double leverage = node.Leverage(position);
        double square = node.Residual[position] * node.Residual[position];
        Named<Features>(features) = new(
            Trace: leverage,
            Coupling: Math.Sqrt(leverage * square),
            Square: square,
            Reach: (square * node.Unit) + leverage
        );
    }

    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        ref readonly var sums = ref Named<Features>(totals);
        if (node.Unit > 0 && sums.Reach < 1)
            return double.NegativeInfinity;
        return node.Drop + sums.Square + (sums.Coupling * sums.Coupling * Inflation(sums.Trace));
    }

    /// <param name="Trace">g, whose sum is t.</param>
    /// <param name="Coupling">√g|r|.</param>
    /// <param name="Square">r².</param>
    /// <param name="Reach">r²/d + g.</param>
    private readonly record struct Features(double Trace, double Coupling, double Square, double Reach);
}
