using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>
/// Looks for sets whose block of the hat matrix has an eigenvalue of at least τ, that is, for which τI − H is not
/// positive definite. Nodes factor that matrix, so the last pivot decides, and more rows can only get there if t ≥ 1.
/// For the potential τ follows the cutoff; at τ = 1 these are the sets that cost rank.
/// </summary>
internal sealed class EigenvalueObjective(RowOrder order, bool seeksRankLoss) : Objective(order, CountOf<Features>())
{
    public override bool TakesSmallerSets => seeksRankLoss;

    public override double Offset(double cutoff) =>
        seeksRankLoss ? 0
        : cutoff < 0 ? 1 / (1 - cutoff)
        : 1;

    // A set that costs rank does so only to within the conditioning of the data.
    public override double Need(SetNode node, double cutoff) => -node.RoundingError - (seeksRankLoss ? 1e-6 : 0);

    public override Vector<double> Score(SetNode node, int position) => -Load(node.Complement, position);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        Named<Features>(features) = new(Trace: node.Leverage(position));
    }

    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        ref readonly var sums = ref Named<Features>(totals);
        return sums.Trace - 1;
    }

    /// <param name="Trace">g, whose sum is t.</param>
    private readonly record struct Features(double Trace);
}
