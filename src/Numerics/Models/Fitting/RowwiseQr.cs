using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fitting;

/// <summary>
/// The R of a fit's columns, grown a row at a time by Givens rotations. The rows so far need not have full rank.
/// </summary>
internal sealed class RowwiseQr(LinearFit fit)
{
    // What is left of an entry counts as a new direction above this share of its column's length so far.
    private const double RankTolerance = 1e-12;

    private readonly double[][] columns = [.. fit.Factors.Kept.Select(j => fit.Design.Columns[j])];
    private readonly double[][] triangle = [.. Enumerable.Range(0, fit.Rank).Select(_ => new double[fit.Rank + 1])];
    private readonly double[] squares = new double[fit.Rank];
    private readonly double[] work = new double[fit.Rank + 1];

    /// <summary>
    /// Adds a weighted row times <paramref name="scale"/>, and returns its recursive residual: NaN where it
    /// raises the rank.
    /// </summary>
    public double Add(int row, double scale, double response)
    {
        Load(row, scale, work);
        work[^1] = response;
        Vectors.AddProduct(squares, work, work);
        for (int j = 0; j < triangle.Length; j++)
        {
            double pivot = triangle[j][j],
                entry = work[j];
            if (pivot == 0 && Math.Abs(entry) <= RankTolerance * Math.Sqrt(squares[j]))
                continue;
            double length = Math.Sqrt((pivot * pivot) + (entry * entry));
            Vectors.Rotate(triangle[j].AsSpan(j), work.AsSpan(j), pivot / length, entry / length);
            if (pivot == 0)
                return double.NaN;
        }

        return work[^1];
    }

    /// <summary>
    /// The leverage of a row that was added with this scale. <paramref name="scratch"/> holds p numbers.
    /// </summary>
    public double Leverage(int row, double scale, Span<double> scratch)
    {
        Load(row, scale, scratch);
        for (int j = 0; j < triangle.Length; j++)
        {
            scratch[j] = triangle[j][j] == 0 ? 0 : scratch[j] / triangle[j][j];
            Vectors.AddScaled(scratch[(j + 1)..], -scratch[j], triangle[j].AsSpan(j + 1));
        }

        return Vectors.SumOfSquares(scratch);
    }

    // With an intercept the first row can be the origin, which removes offsets and keeps equal values equal.
    private void Load(int row, double scale, Span<double> target)
    {
        AmbientCancellation.Check();
        scale *= fit.Factors.RootWeight(row);
        for (int j = 0; j < columns.Length; j++)
            target[j] = scale * (columns[j][row] - (j > 0 && fit.Design.HasIntercept ? columns[j][0] : 0));
    }
}
