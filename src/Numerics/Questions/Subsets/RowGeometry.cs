using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Subsets;

/// <summary>
/// The rows of a fit as points. Their inner products are the entries of the hat matrices, which are never formed.
/// </summary>
internal sealed class RowGeometry
{
    // Below this the constant lies in the model's span, and centring leaves nothing in its direction to rescale.
    private const double InSpan = 1e-9;

    private readonly double[] mean;
    private readonly double stretch;

    public RowGeometry(LinearFit fit)
    {
        Fit = fit;
        ResidualLength = Math.Sqrt(fit.Rss);
        mean =
        [
            .. fit.Q.Select(column => column.Sum() / fit.RowCount),
            fit.Residuals.Sum() / ResidualLength / fit.RowCount,
        ];
        double explained = fit.RowCount * Vectors.SumOfSquares(mean),
            root = Math.Sqrt(1 - explained);
        stretch = 1 - explained < InSpan ? 0 : fit.RowCount / (root * (1 + root));
    }

    public LinearFit Fit { get; }

    /// <summary>The root of the residual sum of squares.</summary>
    public double ResidualLength { get; }

    /// <summary>The residual, by way of e/(1 − h), which keeps its digits at high leverage.</summary>
    public double Residual(int row) =>
        Fit.Deletions.Complement[row] == 0 ? 0 : Fit.Deletions.Predicted[row] * Fit.Deletions.Complement[row];

    /// <summary>The residual in units that make the residual sum of squares 1.</summary>
    public double UnitResidual(int row) => Residual(row) / ResidualLength;

    /// <summary>The row of Q.</summary>
    public double[] Point(int row)
    {
        var columns = Fit.Q;
        var point = new double[columns.Count];
        for (int j = 0; j < point.Length; j++)
            point[j] = columns[j][row];
        return point;
    }

    /// <summary>The row of an orthonormal basis of [X y].</summary>
    public double[] Augmented(int row) => [.. Point(row), UnitResidual(row)];

    /// <summary>The same once the columns are centred.</summary>
    public double[] Centred(int row)
    {
        double[] point = Augmented(row);
        Vectors.AddScaled(point, -1, mean);
        Vectors.AddScaled(point, stretch * Vectors.Dot(point, mean), mean);
        return point;
    }

    /// <summary>The row's effect on the coefficients when deleted alone, in Q's coordinates.</summary>
    public double[] Effect(int row)
    {
        double[] point = Point(row);
        Vectors.Scale(point, Fit.Deletions.Predicted[row]);
        return point;
    }

    /// <summary>Orders rows by their predictors and weight; copies compare equal.</summary>
    public int ComparePoints(int left, int right)
    {
        var columns = Fit.Q;
        int order = 0;
        for (int j = 0; order == 0 && j < columns.Count; j++)
            order = columns[j][left].CompareTo(columns[j][right]);
        return order;
    }

    /// <summary>Orders rows by their predictors, weight and response; copies compare equal.</summary>
    public int CompareRows(int left, int right) =>
        ComparePoints(left, right) is not 0 and var order ? order : Fit.Residuals[left].CompareTo(Fit.Residuals[right]);

    public static double[] Sum(IEnumerable<double[]> points) =>
        points.Aggregate(
            (sum, point) =>
            {
                Vectors.AddScaled(sum, 1, point);
                return sum;
            }
        );
}
