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

    /// <summary>Leaves in <paramref name="vector"/> its part orthogonal to the basis, and returns the coordinates of the rest.</summary>
    public double[] Remove(Span<double> vector)
    {
        var first = new double[columns.Count];
        var second = new double[columns.Count];
        Pass(vector, null, first);
        Pass(vector, first, second);
        Pass(vector, second, null);
        Vectors.AddScaled(first, 1, second);
        return first;
    }

    /// <summary>Takes over a vector that is already orthogonal to the basis and has the given length.</summary>
    public void Append(double[] vector, double norm)
    {
        Vectors.Scale(vector, 1 / norm);
        columns.Add(vector);
    }

    private void Pass(Span<double> vector, double[]? subtract, double[]? measure)
    {
        for (int start = 0; start < vector.Length; start += Block)
        {
            var block = vector.Slice(start, Math.Min(Block, vector.Length - start));
            for (int j = 0; subtract is not null && j < columns.Count; j++)
                Vectors.AddScaled(block, -subtract[j], columns[j].AsSpan(start));
            for (int j = 0; measure is not null && j < columns.Count; j++)
                measure[j] += Vectors.Dot(block, columns[j].AsSpan(start));
        }
    }
}
