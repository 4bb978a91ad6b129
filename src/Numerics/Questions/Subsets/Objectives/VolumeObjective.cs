using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>
/// Scores minus the Andrews–Pregibon statistic, which is det(I − H*) for the hat matrix of [X y]. A determinant of that
/// form is at least 1 less the trace, here Σ(g + r²/S) with S the residual sum of squares.
/// </summary>
internal sealed class VolumeObjective(RowOrder order) : Objective(order, CountOf<Features>())
{
    public override double Need(SetNode node, double cutoff) =>
        -cutoff - (node.RoundingError * (cutoff + node.Determinant));

    public override void Prepare(SetNode node) => node.Level = Math.Max(0, 1 - node.Drop);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector<double> Score(SetNode node, int position)
    {
        var residual = Load(node.Residual, position);
        return ((residual * residual) - (Load(node.Complement, position) * node.Level)) * node.Determinant;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        double square = node.Residual[position] * node.Residual[position];
        Named<Features>(features) = new(ScaledTrace: (node.Leverage(position) * node.Level) + square);
    }

    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        ref readonly var sums = ref Named<Features>(totals);
        return node.Determinant * (sums.ScaledTrace - node.Level);
    }

    /// <param name="ScaledTrace">gS + r².</param>
    private readonly record struct Features(double ScaledTrace);
}
