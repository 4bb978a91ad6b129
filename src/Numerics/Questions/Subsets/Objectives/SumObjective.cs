using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>
/// Scores ‖Σz‖² for fixed vectors z, which gives MEWDFFIT and Wilks' Λ. With s the sum so far, k more rows add
/// Σ(2s′z + ‖z‖²) and their products with each other, which come to at most (Σ‖z‖)²(1 − 1/k).
/// </summary>
/// <param name="order">The rows.</param>
/// <param name="point">A row's z.</param>
/// <param name="width">Its length.</param>
/// <param name="scoreOf">The score that a key stands for.</param>
internal sealed class SumObjective(RowOrder order, Func<int, double[]> point, int width, Func<double, double> scoreOf)
    : Objective(order, CountOf<Features>())
{
    private readonly OrderedPoints points = new(order.Rows, point, width);
    private readonly double[] squares = order.Gather(row => Vectors.SumOfSquares(point(row)));

    public override double Need(SetNode node, double cutoff) =>
        (scoreOf(cutoff) * (1 - node.RoundingError)) - (node.RoundingError * (node.Position < 0 ? 0 : squares[0]));

    public override void Prepare(SetNode node)
    {
        var sum = new double[width];
        for (var above = node; above.Parent is not null; above = above.Parent)
            Vectors.AddScaled(sum, 1, points[above.Position]);
        node.Level = Vectors.SumOfSquares(sum);
        if (node.Parent is not null)
            points.Project(sum, node.Start, node.End, node.Along);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector<double> Score(SetNode node, int position) =>
        new Vector<double>(node.Level) + (2 * Load(node.Along, position)) + Load(squares, position);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        double square = squares[position];
        Named<Features>(features) = new(Gain: (2 * node.Along[position]) + square, Length: Math.Sqrt(square));
    }

    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        ref readonly var sums = ref Named<Features>(totals);
        double aligned = Math.Sqrt(node.Level) + sums.Length;
        double products = sums.Length * sums.Length * (1 - (1.0 / node.Wanted));
        return Math.Min(aligned * aligned, node.Level + sums.Gain + products);
    }

    /// <param name="Gain">2s′z + ‖z‖².</param>
    /// <param name="Length">‖z‖.</param>
    private readonly record struct Features(double Gain, double Length);
}
