namespace Influence.Numerics.Algebra;

/// <summary>
/// The Q of a QR factorisation, grown a column at a time. Gram-Schmidt applied twice keeps it orthogonal to rounding
/// for any columns that are independent to rounding (Giraud, Langou and Rozložník 2005).
/// </summary>
internal sealed class OrthonormalBasis
{
    // Summing by blocks keeps a block of the vector in cache, and rounding errors from growing with its length.
    private const int Block = 1024;

    private readonly List<double[]> columns = [];

    public IReadOnlyList<double[]> Columns => columns;

    /// <summary>
    /// Leaves in <paramref name="vector"/> its part orthogonal to the basis, and returns the coordinates of the rest.
    /// </summary>
    public double[] Remove(Span<double> vector)
    {
        AmbientCancellation.Check();
        var first = new double[columns.Count];
        var second = new double[columns.Count];
        Pass(vector, null, first);
        Pass(vector, first, second);
        Pass(vector, second, null);
        Vectors.AddScaled(first, 1, second);
        return first;
    }

    /// <summary>The same for a column of data, which is spread over threads where it is long.</summary>
    public double[] Remove(double[] vector)
    {
        if (vector.Length <= Parallelism.ChunkRows)
            return Remove(vector.AsSpan());

        // The sum after the coordinates is the squared length of what is left.
        double[] Spread(double[]? subtract, bool measure) => Parallelism.SumChunks(vector.Length, (start, count) =>
            {
                var sums = new double[columns.Count + 1];
                Pass(vector.AsSpan(start, count), subtract, measure ? sums : null, start);
                sums[^1] = Vectors.SumOfSquares(vector.AsSpan(start, count));
                return sums;
            });

        double[] first = Spread(null, measure: true)[..^1],
            sums = Spread(first, measure: true),
            second = sums[..^1];

        // These passes wait on memory, so the last is saved where the vector is already orthogonal to rounding.
        if (Vectors.Norm(second) > 4 * Vectors.Epsilon * Math.Sqrt(sums[^1]))
        {
            Spread(second, measure: false);
            Vectors.AddScaled(first, 1, second);
        }

        return first;
    }

    /// <summary>
    /// Appends what is new in a vector, unless that is under <paramref name="tolerance"/> of its length. Returns the
    /// length appended.
    /// </summary>
    public double Extend(ReadOnlySpan<double> vector, double tolerance = 0)
    {
        double[] rest = vector.ToArray();
        Remove(rest);
        double norm = Vectors.Norm(rest);
        if (norm <= tolerance * Vectors.Norm(vector))
            return 0;
        Append(rest, norm);
        return norm;
    }

    /// <summary>Takes over a vector that is already orthogonal to the basis and has the given length.</summary>
    public void Append(double[] vector, double norm)
    {
        Vectors.Scale(vector, 1 / norm);
        columns.Add(vector);
    }

    private void Pass(Span<double> vector, double[]? subtract, double[]? measure, int offset = 0)
    {
        double[] scales = subtract is null ? [] : Array.ConvertAll(subtract, value => -value);
        for (int start = 0; start < vector.Length; start += Block)
        {
            var block = vector.Slice(start, Math.Min(Block, vector.Length - start));
            Vectors.AddCombination(block, scales, columns, offset + start);
            for (int j = 0; measure is not null && j < columns.Count; j++)
                measure[j] += Vectors.Dot(block, columns[j].AsSpan(offset + start));
        }
    }
}
