namespace Influence.Numerics.Algebra;

/// <summary>Symmetric matrices kept as their lower triangles: row j has j + 1 entries.</summary>
internal static class Triangle
{
    public static double[][] Zero(int size)
    {
        var rows = new double[size][];
        for (int j = 0; j < size; j++)
            rows[j] = new double[j + 1];
        return rows;
    }

    /// <summary>The inner products of some vectors.</summary>
    public static double[][] Gram(IReadOnlyList<double[]> vectors) =>
        [.. vectors.Select((vector, j) => vectors.Take(j + 1).Select(other => Vectors.Dot(vector, other)).ToArray())];

    /// <summary>An entry on either side of the diagonal.</summary>
    public static double At(this double[][] triangle, int j, int k) => j >= k ? triangle[j][k] : triangle[k][j];

    /// <summary>triangle += scale · xx′</summary>
    public static void AddSquare(this double[][] triangle, double scale, ReadOnlySpan<double> x)
    {
        for (int j = 0; j < x.Length; j++)
            Vectors.AddScaled(triangle[j], scale * x[j], x);
    }

    /// <summary>The matrix times x.</summary>
    public static double[] SymmetricTimes(this double[][] triangle, ReadOnlySpan<double> x)
    {
        var product = new double[x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            product[j] = Vectors.Dot(triangle[j], x);
            Vectors.AddScaled(product.AsSpan(0, j), x[j], triangle[j]);
        }

        return product;
    }
}
