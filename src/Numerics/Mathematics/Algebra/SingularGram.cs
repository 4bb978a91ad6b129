namespace Influence.Numerics.Algebra;

/// <summary>
/// A large matrix of inner products, factored as LL′ without the vectors that earlier ones explain. Those get an
/// infinite diagonal and so a zero in every solution, which makes the inverse a generalised one.
/// </summary>
internal sealed class SingularGram
{
    // Rounding leaves a dependent vector about ε of its squared length for each vector in the dependence.
    private const double LeastNewShare = 1e-10;

    // So many rows stay in cache while the earlier rows pass by once.
    private const int Panel = 16;
    private const int RowsAtOnce = 16 * Panel;

    private readonly double[][] lower;
    private readonly double[]? scales;
    private readonly Lazy<double[][]> inverse;

    /// <summary>Takes over a lower triangle, whose row j has j + 1 entries.</summary>
    /// <param name="triangle">The inner products.</param>
    /// <param name="scales">
    /// Each vector's squared length before anything cancelled, if that is not the diagonal.
    /// </param>
    public SingularGram(double[][] triangle, double[]? scales = null)
    {
        (lower, this.scales) = (triangle, scales);
        for (int first = 0; first < lower.Length; first += RowsAtOnce)
            FactorRows(first, Math.Min(lower.Length, first + RowsAtOnce));
        Rank = lower.Count(row => double.IsFinite(row[^1]));
        inverse = new(Invert);
    }

    public int Rank { get; }

    /// <summary>The lower triangle of the inverse.</summary>
    public double[][] Inverse => inverse.Value;

    /// <summary>The squared length of what is new in a vector; infinite for one that earlier ones explain.</summary>
    public double Pivot(int j) => lower[j][j] * lower[j][j];

    /// <summary>Replaces x by the inverse times x.</summary>
    public void Solve(double[] x)
    {
        Cholesky.Forward(lower, x);
        Cholesky.Backward(lower, x);
    }

    /// <summary>Runs work on the panels of a range of rows, on several threads where the matrix is large.</summary>
    private void ForPanels(int first, int end, Action<int, int> work)
    {
        if (lower.Length <= RowsAtOnce)
        {
            work(first, end);
            return;
        }

        Parallelism.Map(((end - first - 1) / Panel) + 1, panel =>
        {
            int start = first + (panel * Panel);
            work(start, Math.Min(end, start + Panel));
            return true;
        });
    }

    private void FactorRows(int first, int end)
    {
        ForPanels(first, end, (start, stop) => Eliminate(start, stop, 0, first));
        for (int j = first; j < end; j++)
        {
            AmbientCancellation.Check();
            Eliminate(j, j + 1, first, j);
            double[] row = lower[j];
            double pivot = row[j] - Vectors.SumOfSquares(row.AsSpan(0, j));
            row[j] = pivot > LeastNewShare * (scales?[j] ?? row[j]) ? Math.Sqrt(pivot) : double.PositiveInfinity;
        }
    }

    private void Eliminate(int firstRow, int endRow, int firstColumn, int endColumn)
    {
        for (int k = firstColumn; k < endColumn; k++)
        {
            double[] earlier = lower[k];
            for (int j = firstRow; j < endRow; j++)
                lower[j][k] = (lower[j][k] - Vectors.Dot(lower[j].AsSpan(0, k), earlier)) / earlier[k];
        }
    }

    private double[][] Invert()
    {
        // Column j of L⁻¹, from its diagonal down.
        int size = lower.Length;
        var columns = new double[size][];
        ForPanels(0, size, (start, stop) =>
        {
            for (int j = start; j < stop; j++)
                (columns[j] = new double[size - j])[0] = 1 / lower[j][j];
            for (int k = start + 1; k < size; k++)
            {
                for (int j = start; j < Math.Min(stop, k); j++)
                    columns[j][k - j] = -Vectors.Dot(lower[k].AsSpan(j, k - j), columns[j]) / lower[k][k];
            }
        });
        double[][] result = [.. lower.Select(row => new double[row.Length])];
        ForPanels(0, size, (start, stop) =>
        {
            for (int k = 0; k < stop; k++)
            {
                for (int j = Math.Max(start, k); j < stop; j++)
                    result[j][k] = Vectors.Dot(columns[j], columns[k].AsSpan(j - k));
            }
        });
        return result;
    }
}
