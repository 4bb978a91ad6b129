using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Multivariate;

/// <summary>
/// The principal components of a correlation matrix (Critchley 1985). The estimates are the eigenvalues, and then
/// the angle in degrees of each component from the full data's. A refit's distance is the Frobenius norm of the
/// matrix's change.
/// </summary>
internal sealed class PrincipalComponents : IRefittable
{
    private readonly IReadOnlyList<double[]> columns;
    private readonly Moments moments;
    private readonly double[][] correlations;

    /// <summary>Takes variables that are not constant.</summary>
    public PrincipalComponents(IReadOnlyList<double[]> columns, double[]? weights)
    {
        (this.columns, moments) = (columns, Moments.Of(columns, weights));
        correlations = Correlations(moments);
        (Eigenvalues, double[][] vectors) = Decompose(correlations);
        Loadings = Array.ConvertAll(vectors, vector =>
            vector.Scaled(Math.Sign(vector.MaxBy(entry => Searching.Ties.Round(Math.Abs(entry)))))
        );
        Estimates = [.. Eigenvalues, .. new double[columns.Count]];
    }

    public double[] Eigenvalues { get; }

    public double[][] Loadings { get; }

    public double[] Estimates { get; }

    public int RowCount => moments.Count;

    public double RefitCost => 1e4 + (100 * Math.Pow(columns.Count, 3));

    public double[] Scores(int row) =>
        Loadings.Dots(
            Columns.Tabulate(columns.Count, j =>
                (columns[j][row] - moments.Means[j])
                / Math.Sqrt(moments.Scatter[j][j] / moments.Weight * RowCount / (RowCount - 1))
            )
        );

    public Refit Without(params int[] rows)
    {
        double[][] rest = Correlations(moments.Without(rows));
        double change = Math.Sqrt(
            rest.Zip(correlations, (column, full) => Vectors.SumOfSquares(column.Plus(-1, full))).Sum()
        );
        if (double.IsNaN(change))
            return Refit.Failed(FitStatus.RankDeficient);
        var (values, vectors) = Decompose(rest);
        return Refit.Of([.. values, .. vectors.Zip(Loadings, Angle)], change);
    }

    private static double[][] Correlations(Moments moments) =>
        Columns.Tabulate(moments.Means.Length, j =>
            Columns.Tabulate(moments.Means.Length, k => moments.Correlation(j, k))
        );

    /// <summary>
    /// Adding the identity gives the decomposition the full rank that it needs, and leaves the vectors as they are.
    /// </summary>
    private static (double[] Values, double[][] Vectors) Decompose(double[][] matrix)
    {
        var parts = SingularValues.Of(
            Columns.Tabulate(matrix.Length, j => matrix[j].Plus(1, Columns.Unit(matrix.Length, j)))
        );
        return (Array.ConvertAll(parts.Values, value => Math.Max(0, value - 1)), parts.Right);
    }

    private static double Angle(double[] one, double[] other)
    {
        double cosine = Vectors.Dot(one, other);
        return double.RadiansToDegrees(Math.Atan2(Vectors.Norm(one.Plus(-cosine, other)), Math.Abs(cosine)));
    }
}
