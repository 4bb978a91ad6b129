namespace Influence.Numerics.Algebra;

/// <summary>
/// Factors a positive semidefinite M as FF′, taking the largest remaining diagonal entry first, which reveals its rank
/// (Higham 1990). Further vectors b in the span of M become F⁺b, whose inner products are b′M⁺b.
/// </summary>
internal static class PivotedCholesky
{
    /// <summary>The rows of F and then the further vectors, of which the first <c>Rank</c> entries count.</summary>
    /// <param name="size">The order of M.</param>
    /// <param name="entry">An entry of M, in either triangle.</param>
    /// <param name="further">Vectors of that length.</param>
    /// <param name="leastPivot">The size up to which what remains of M is rounding.</param>
    public static (double[][] Rows, int Rank) Of(
        int size,
        Func<int, int, double> entry,
        double[][] further,
        double leastPivot
    )
    {
        var rows = new double[size + further.Length][];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = new double[size];
        var remaining = new double[size];
        for (int i = 0; i < size; i++)
            remaining[i] = entry(i, i);
        int rank = 0;
        for (; rank < size && Largest(remaining) is int pivot && remaining[pivot] > leastPivot; rank++)
        {
            AmbientCancellation.Check();
            double root = rows[pivot][rank] = Math.Sqrt(remaining[pivot]);
            remaining[pivot] = double.NegativeInfinity;
            var done = rows[pivot].AsSpan(0, rank);
            for (int i = 0; i < size; i++)
            {
                if (double.IsNegativeInfinity(remaining[i]))
                    continue;
                double value = rows[i][rank] = (entry(i, pivot) - Vectors.Dot(done, rows[i])) / root;
                remaining[i] -= value * value;
            }

            for (int b = 0; b < further.Length; b++)
                rows[size + b][rank] = (further[b][pivot] - Vectors.Dot(done, rows[size + b])) / root;
        }

        return (rows, rank);
    }

    private static int Largest(double[] values)
    {
        int largest = 0;
        for (int i = 1; i < values.Length; i++)
            largest = values[i] > values[largest] ? i : largest;
        return largest;
    }
}
