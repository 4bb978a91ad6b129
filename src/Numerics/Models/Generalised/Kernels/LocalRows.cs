using Influence.Numerics.Algebra;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// The rows at one fit, as vectors z in coordinates where the information is the identity, and what that bounds about
/// deleting them. The bounds hold for the logit and log links; for the others they rule nothing out.
/// </summary>
internal sealed class LocalRows
{
    // Under this, e^m − 1 − m cancels, and a simpler bound serves.
    private const double SmallMove = 1e-3;

    private readonly RowLoss loss;
    private readonly double deviance;
    private readonly RowValues values;
    private readonly double[][] whitened;
    private readonly double[] squaredLengths;

    // No row's linear predictor moves by more than this, the largest |z|, times the length of a step.
    private readonly double reach;
    private readonly double gradientLength;

    public LocalRows(RowLoss loss, double deviance, RowValues values, double[][] whitened)
    {
        (this.loss, this.deviance, this.values, this.whitened) = (loss, deviance, values, whitened);
        squaredLengths = new double[loss.Length];
        foreach (double[] column in whitened)
            Vectors.AddProduct(squaredLengths, column, column);
        reach = loss is CanonicalLoss ? Math.Sqrt(squaredLengths.Max()) : double.PositiveInfinity;
        gradientLength = Vectors.Norm(whitened.Dots(values.Scores));
    }

    public double Leverage(int row) => values.Curvatures[row] * squaredLengths[row];

    /// <summary>The row's part in the gradient: its score times z.</summary>
    public double[] Gradient(int row) => whitened.Row(row).Scaled(values.Scores[row]);

    /// <summary>
    /// The least deviance without a row: a floor, and a guess. Without the row the information is at least 1 − h, so
    /// Newton's decrement λ is at most the other rows' gradient over √(1 − h), and its step moves no linear predictor
    /// by more than a = reach · λ/√(1 − h). The gaps of <see cref="CanonicalLoss"/> then add up to at most λ²/(1 − a).
    /// </summary>
    public (double Floor, double Guess) Without(int row)
    {
        double root = Math.Sqrt(1 - Leverage(row));
        double decrement = (gradientLength + (Math.Abs(values.Scores[row]) * Math.Sqrt(squaredLengths[row]))) / root;
        double move = reach * decrement / root;
        double others = deviance - loss.Problem.Deviance(row, values.Eta[row]) - loss.Rounding;
        double floor = move <= CanonicalLoss.MaxMove ? others - (decrement * decrement / (1 - move)) : 0;
        return (floor, others - (decrement * decrement));
    }

    /// <summary>
    /// At a converged fit, the most that deleting some rows can add to the deviance of all; finite only where the rest
    /// are sure to have an estimate. A curvature changes by at most a factor e^|t| as η moves by t. So along a step of
    /// length r the slope of the other rows gains at least (1 − h)(1 − e^(−Mr))/M, with M the reach, and at their
    /// estimate that has cancelled their gradient. That bounds Mr, and the deviance rises by at most
    /// 2(e^(Mr) − 1 − Mr)/M².
    /// </summary>
    /// <param name="gradient">At least the length of the deleted rows' summed gradient.</param>
    /// <param name="leverage">At least the sum h of their leverages.</param>
    public double MostDistance(double gradient, double leverage)
    {
        double share = reach * (gradient + gradientLength) / (1 - leverage);
        if (!(leverage < 1 && share <= CanonicalLoss.MaxMove))
            return double.PositiveInfinity;
        double move = -Math.Log(1 - share);
        double rise = move < SmallMove ? move * move * (1 + move) : 2 * (Math.Exp(move) - 1 - move);
        return (rise / (reach * reach)) + (2 * gradientLength * move / reach) + loss.Rounding;
    }
}
