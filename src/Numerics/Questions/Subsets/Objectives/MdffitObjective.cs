using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>
/// MDFFIT is the fall in the residual sum of squares less Σe², so more rows add at most Σ(r² − e²) + (Σ√g|r|)²/(1 − t).
/// </summary>
internal sealed class MdffitObjective(RowOrder order) : Objective(order, CountOf<Features>())
{
    private readonly double largestSquare = order.Residual.Max(residual => residual * residual);

    public override double Need(SetNode node, double cutoff) =>
        (-cutoff / Order.Geometry.Fit.Rss * (1 - node.RoundingError))
        - (node.RoundingError * (node.Drop + largestSquare));

    public override void Prepare(SetNode node)
    {
        node.Unit = node.Parent is { } parent
            ? parent.Unit + (Order.Residual[node.Position] * Order.Residual[node.Position])
            : 0;
        node.Level = node.Drop - node.Unit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector<double> Score(SetNode node, int position)
    {
        Vector<double> residual = Load(node.Residual, position),
            first = Load(Order.Residual, position);
        return new Vector<double>(node.Level)
            + (residual * residual / Load(node.Complement, position))
            - (first * first);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        double leverage = node.Leverage(position),
            residual = node.Residual[position],
            first = Order.Residual[position];
        Named<Features>(features) = new(
            Trace: leverage,
            Coupling: Math.Sqrt(leverage) * Math.Abs(residual),
            Gain: (residual * residual) - (first * first)
        );
    }

    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        ref readonly var sums = ref Named<Features>(totals);
        return node.Level + sums.Gain + (sums.Coupling * sums.Coupling * Inflation(sums.Trace));
    }

    /// <param name="Trace">g, whose sum is t.</param>
    /// <param name="Coupling">√g|r|.</param>
    /// <param name="Gain">r² − e².</param>
    private readonly record struct Features(double Trace, double Coupling, double Gain);
}
