using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Fragility;

/// <summary>
/// Scores minus the margin b − k√(SV), for sets up to a size; S is the residual sum of squares and V the variance over
/// σ². With c the coefficient's sensitivity to a row, C = Σ√g|c| and R = Σ√g|r|, more rows lower b by at most
/// Σcr + CR/(1 − t), raise V by at most Σc² + C²/(1 − t) and lower S by at least Σr². The new √(SV) is at most the old
/// times the mean of the two ratios, so each row's first-order terms add up as one feature.
/// </summary>
internal sealed class MarginObjective(RowOrder order, FragilityProblem problem, int size) : Objective(order, 4)
{
    public const int Trace = 0,
        ResidualSum = 1,
        SensitivitySum = 2,
        Gain = 3;

    private readonly double[] direction = UnitDirection(problem);
    private readonly double estimate =
        problem.Full.Estimate / Vectors.Norm(problem.Full.Direction) / order.Geometry.ResidualLength;
    private readonly double criticalFactor = problem.CriticalFactor(size);

    public override bool TakesSmallerSets => true;

    /// <summary>
    /// The rows by how much they lower the margin, with an allowance for what their leverage may add to others.
    /// </summary>
    public static RowOrder OrderRows(FragilityProblem problem)
    {
        var geometry = new RowGeometry(problem.Fit);
        double[] margins = problem.Full.MarginsWithout(),
            leverage = problem.Fit.Deletions.Leverage;
        double margin = problem.Full.Margin;
        return new RowOrder(
            geometry,
            row => margin - margins[row] + (margin * leverage[row]),
            geometry.CompareRows,
            int.MaxValue
        );
    }

    public override double Need(SetNode node, double cutoff) =>
        -node.RoundingError * (estimate + Vectors.Norm(node.Shift) + criticalFactor);

    public override void Prepare(SetNode node)
    {
        double[] applied = node.Apply(direction);
        (node.Level, node.Unit) = (
            estimate - Vectors.Dot(direction, node.Shift),
            Vectors.Dot(direction, applied) * (1 + node.RoundingError)
        );
        Order.Points.Project(applied, node.Start, node.End, node.Along);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector<double> Score(SetNode node, int position)
    {
        Vector<double> residual = Load(node.Residual, position),
            sensitivity = Load(node.Along, position),
            inverse = Vector<double>.One / Load(node.Complement, position);
        var product =
            (new Vector<double>(Rss(node)) - (residual * residual * inverse))
            * (new Vector<double>(node.Unit) + (sensitivity * sensitivity * inverse));
        return (sensitivity * residual * inverse)
            - new Vector<double>(node.Level)
            + (criticalFactor * Vector.SquareRoot(Vector.Abs(product)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Describe(SetNode node, int position, Span<double> features)
    {
        double leverage = node.Leverage(position),
            root = Math.Sqrt(leverage),
            residual = node.Residual[position],
            sensitivity = node.Along[position];
        (features[Trace], features[ResidualSum], features[SensitivitySum]) = (
            leverage,
            root * Math.Abs(residual),
            root * Math.Abs(sensitivity)
        );
        features[Gain] =
            (sensitivity * residual)
            + (
                criticalFactor == 0
                    ? 0
                    : Clearance(node)
                        / 2
                        * ((sensitivity * sensitivity / node.Unit) - (residual * residual / Rss(node)))
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Bound(SetNode node, ReadOnlySpan<double> totals)
    {
        double clearance = Clearance(node);
        double partner = totals[ResidualSum] + (clearance * totals[SensitivitySum] / (2 * node.Unit));
        double secondOrder = totals[SensitivitySum] * partner * Inflation(totals[Trace]);
        return clearance - node.Level + totals[Gain] + secondOrder;
    }

    private static double[] UnitDirection(FragilityProblem problem)
    {
        double[] direction = [.. problem.Full.Direction];
        Vectors.Scale(direction, 1 / Vectors.Norm(direction));
        return direction;
    }

    private static double Rss(SetNode node) => Math.Abs(1 - node.Drop) + node.RoundingError;

    private double Clearance(SetNode node) => criticalFactor * Math.Sqrt(Rss(node) * node.Unit);
}
