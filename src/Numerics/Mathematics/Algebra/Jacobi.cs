namespace Influence.Numerics.Algebra;

/// <summary>
/// One-sided Jacobi: pairs of vectors are rotated until all are orthogonal, and their lengths are then the singular
/// values. It keeps small ones accurate (Demmel and Veselić 1992) and gives the same bits everywhere.
/// </summary>
internal static class Jacobi
{
    private const int MaxSweeps = 60;

    /// <summary>Makes the first <paramref name="height"/> entries orthogonal; those below turn with them.</summary>
    public static void Orthogonalize(double[][] vectors, int height) =>
        Sweep(vectors, height, leastCosine: 4 * Vectors.Epsilon, leastProduct: 0, withEarlier: false);

    /// <summary>
    /// The largest eigenvalue of the vectors' inner products. They may be dependent, and are overwritten.
    /// </summary>
    public static double LargestEigenvalue(double[][] vectors)
    {
        double negligible = Vectors.Epsilon * vectors.Sum(vector => Vectors.SumOfSquares(vector));
        Sweep(vectors, vectors[0].Length, leastCosine: 0, leastProduct: negligible, withEarlier: true);
        return vectors.Max(vector => Vectors.SumOfSquares(vector));
    }

    // Each vector is paired with all earlier ones or all later ones. The choice decides only the last bits.
    private static void Sweep(double[][] vectors, int height, double leastCosine, double leastProduct, bool withEarlier)
    {
        bool turned = true;
        for (int sweep = 0; turned && sweep < MaxSweeps; sweep++)
        {
            turned = false;
            for (int j = 0; j < vectors.Length; j++)
            {
                AmbientCancellation.Check();
                var (first, end) = withEarlier ? (0, j) : (j + 1, vectors.Length);
                for (int k = first; k < end; k++)
                    turned |= Rotate(vectors[j], vectors[k], height, leastCosine, leastProduct);
            }
        }
    }

    private static bool Rotate(double[] x, double[] y, int height, double leastCosine, double leastProduct)
    {
        double xy = Vectors.Dot(x.AsSpan(0, height), y);
        if (Math.Abs(xy) <= leastProduct)
            return false;
        double xx = Vectors.SumOfSquares(x.AsSpan(0, height));
        double yy = Vectors.SumOfSquares(y.AsSpan(0, height));
        if (Math.Abs(xy) <= leastCosine * Math.Sqrt(xx * yy))
            return false;
        double cotangent = (yy - xx) / (2 * xy);
        double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + (cotangent * cotangent)));
        double cosine = 1 / Math.Sqrt(1 + (tangent * tangent));
        Vectors.Rotate(x, y, cosine, -cosine * tangent);
        return true;
    }
}
