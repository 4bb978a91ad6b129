using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets.Objectives;

/// <summary>
/// Scores ‖Δ + x‖², where Δ is the move so far and x = Σ Aq_i δ_i the move still to come. With a = ‖Aq‖, c = Δ′Aq and
/// X = Σ√g|r|/(1 − t), each δ_i lies within √g_i·X of r_i, so ‖x‖ ≤ Σa|r| + XΣa√g and Δ′x ≤ Σcr + XΣ|c|√g.
/// As a ≥ √g, also ‖x‖ ≤ Σa|r|/(1 − Σa√g), so to cover a distance d the rows need Σa(|r|/d + √g) ≥ 1. That single sum
/// stops a row of high leverage and another with a large residual from counting as one row with both.
/// </summary>
internal sealed class CookObjective(RowOrder order) : Objective(order, CountOf<Features>())
{
    private readonly double perUnit = (double)order.Geometry.Fit.ParameterCount / order.Geometry.Fit.ResidualDegrees;

    public override bool UsesSensitivity => true;

    public override double Need(SetNode node, double cutoff) =>
        (-cutoff * perUnit * (1 - node.RoundingError)) - (node.RoundingError * Vectors.SumOfSquares(node.Shift));

    public override void Prepare(SetNode node)
    {
        node.Level = Vectors.SumOfSquares(node.Shift);
        node.Unit = node.Need > node.Level ? 1 / (Math.Sqrt(node.Need) - Math.Sqrt(node.Level)) : 0;
        if (node.Parent is not null)
            Order.Points.Project(node.Apply(node.Shift), node.Start, node.End, node.Along);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector<double> Score(SetNode node, int position)
    {
        var predicted = Load(node.Residual, position) / Load(node.Complement, position);
        return new Vector<double>(node.Level)
            + (predicted * ((2 * Load(node.Along, position)) + (predicted * Load(node.SquaredSensitivity, position))));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        double leverage = node.Leverage(position);
        double root = Math.Sqrt(leverage);
        double sensitivity = Math.Sqrt(Math.Abs(node.SquaredSensitivity[position]));
        double residual = node.Residual[position],
            size = Math.Abs(residual),
            along = node.Along[position];
        Named<Features>(features) = new(
            Trace: leverage,
            Coupling: root * size,
            Move: sensitivity * size,
            MoveGrowth: sensitivity * root,
            Along: along * residual,
            AlongGrowth: Math.Abs(along) * root,
            Reach: (sensitivity * size * node.Unit) + Math.Max(sensitivity * root, leverage)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        ref readonly var sums = ref Named<Features>(totals);
        if (node.Unit > 0 && sums.Reach < 1 - node.RoundingError)
            return double.NegativeInfinity;
        double spread = sums.Coupling * Inflation(sums.Trace);
        double move = sums.Move + (spread * sums.MoveGrowth);
        double along = sums.Along + (spread * sums.AlongGrowth);
        return node.Level + (2 * along) + (move * move);
    }

    /// <param name="Trace">g, whose sum is t.</param>
    /// <param name="Coupling">√g|r|.</param>
    /// <param name="Move">a|r|.</param>
    /// <param name="MoveGrowth">a√g.</param>
    /// <param name="Along">cr.</param>
    /// <param name="AlongGrowth">|c|√g.</param>
    /// <param name="Reach">a(|r|/d + √g).</param>
    private readonly record struct Features(
        double Trace,
        double Coupling,
        double Move,
        double MoveGrowth,
        double Along,
        double AlongGrowth,
        double Reach
    );
}
