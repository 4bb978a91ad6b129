using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>
/// The t test of one more column, with the two sets of weighted residuals that make its added-variable plot.
/// </summary>
/// <param name="Column">The column, given the model.</param>
/// <param name="Response">The response, given the model.</param>
/// <param name="Slope">The column's coefficient.</param>
/// <param name="Rss">The residual sum of squares with the column.</param>
/// <param name="Degrees">The residual degrees of freedom with it.</param>
internal sealed record AddedVariable(double[] Column, double[] Response, double Slope, double Rss, int Degrees)
{
    // A constructed variable carries the rounding of the fitted values, which is more than that of a column of data.
    private const double AliasTolerance = 1e-10;

    public double Statistic => Slope * Vectors.Norm(Column) / Math.Sqrt(Rss / Degrees);

    public double PValue => Inference.PValue(Statistic, Degrees);

    /// <summary>The test, or null where the fit is perfect or the model already holds the column.</summary>
    public static AddedVariable? Of(LinearFit fit, double[] residuals, double[] column)
    {
        var (coordinates, added) = fit.Factors.Split(column);
        bool isNew = Vectors.Norm(added) > AliasTolerance * Vectors.Norm(coordinates);
        if (fit.IsPerfect || fit.ResidualDegrees < 2 || !isNew)
            return null;
        double slope = Vectors.Dot(added, residuals) / Vectors.SumOfSquares(added);
        var left = new double[added.Length];
        Vectors.SetSum(left, residuals, -slope, added);
        return new(added, residuals, slope, Vectors.SumOfSquares(left), fit.ResidualDegrees - 1);
    }
}
