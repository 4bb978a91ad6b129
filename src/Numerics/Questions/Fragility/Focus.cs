using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility;

/// <summary>
/// One coefficient in a <see cref="RowSpace"/>, in units that give length 1 to the residuals and to what the other
/// columns leave of its own column.
/// </summary>
internal sealed class Focus
{
    public Focus(FragilityProblem problem, RowSpace space)
    {
        (Problem, Space) = (problem, space);
        var fit = problem.Fit;
        double unitError = Vectors.Norm(problem.Full.Direction),
            residualLength = Math.Sqrt(fit.Rss);
        Column = new double[fit.RowCount];
        fit.Expand(problem.Full.Direction, 0, Column);
        Vectors.Scale(Column, 1 / unitError);
        Residuals = Array.ConvertAll(fit.Residuals, residual => residual / residualLength);
        Direction = [.. space.Q.Select(column => Vectors.Dot(column, Column))];
        Estimate = problem.Full.Estimate / unitError / residualLength;
        Noise = (fit.SpanRounding * (1 + Estimate)) + (Math.Sqrt(fit.RssFloor) / residualLength);
    }

    public FragilityProblem Problem { get; }

    public RowSpace Space { get; }

    /// <summary>The coefficient's column given the others, turned so that the estimate is positive.</summary>
    public double[] Column { get; }

    /// <summary>That column's coordinates in the space's Q.</summary>
    public double[] Direction { get; }

    public double[] Residuals { get; }

    public double Estimate { get; }

    /// <summary>The length of the rounding error in the response.</summary>
    public double Noise { get; }

    /// <summary>A row of the space's Q, less its part along the coefficient's column.</summary>
    public double[] OtherPoint(int row)
    {
        double[] point = Space.Point(row);
        Vectors.AddScaled(point, -Column[row], Direction);
        return point;
    }

    /// <summary>
    /// An orthonormal basis of the other columns: Q reflected so that its first column is the coefficient's.
    /// </summary>
    public double[][] OtherColumns()
    {
        double[] mirror = [.. Direction];
        mirror[0] += Math.CopySign(1, mirror[0]);
        Vectors.Scale(mirror, 1 / Vectors.Norm(mirror));
        var along = new double[Space.RowCount];
        Space.Expand(mirror, along);
        double[] Reflected(int j)
        {
            var column = new double[along.Length];
            Vectors.SetSum(column, Space.Q[j], -2 * mirror[j], along);
            return column;
        }

        return [.. Enumerable.Range(1, Space.Width - 1).Select(Reflected)];
    }
}
