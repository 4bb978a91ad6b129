using Influence.Numerics.Algebra;

namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// The quadratic term of the score about the full fit. It improves a one-step estimate in O(p³), which saves a
/// pass over the rows where p² is well under n. It only chooses a start, so differences are accurate enough for
/// its derivatives.
/// </summary>
internal sealed class ScoreCurvature
{
    private const double Difference = 1e-5;

    // The slope of each row's information along its linear predictor, and Σ slope · z_j z_k z_l.
    private readonly double[] slopes;
    private readonly double[][][] moments;

    public ScoreCurvature(GlmProblem problem, double[] eta, double[][] columns)
    {
        slopes = Columns.Tabulate(eta.Length, row =>
        {
            double step = Difference * (problem.Link.IsPositive ? eta[row] : 1);
            return (problem.Terms(row, eta[row] + step).Observed - problem.Terms(row, eta[row] - step).Observed)
                / (2 * step);
        });
        moments = Array.ConvertAll(columns, first =>
            Array.ConvertAll(columns, second => columns.Dots(Product(Product(slopes, first), second)))
        );
    }

    /// <summary>
    /// What the term adds to the other rows' score at a change, given the deleted row and its coordinates.
    /// </summary>
    public double[] Score(double[] change, int row, double[] own) =>
        Array
            .ConvertAll(moments, matrix => Vectors.Dot(matrix.Dots(change), change) / -2)
            .Plus(slopes[row] * Math.Pow(Vectors.Dot(own, change), 2) / 2, own);

    private static double[] Product(double[] x, double[] y)
    {
        var product = new double[x.Length];
        Vectors.AddProduct(product, x, y);
        return product;
    }
}
