using MathNet.Numerics.LinearAlgebra;

namespace Influence.Numerics.Algebra;

/// <summary>
/// A function of a symmetric matrix times a vector, from products with the matrix alone (Saad 1992). The function is
/// taken of the matrix as it acts on v, Av, A²v and so on. That is exact once they span all that they can, and right
/// far sooner where the eigenvalues lie close together.
/// </summary>
internal static class Lanczos
{
    // The change in the answer, as a share of it, at which it has settled.
    private const double Tolerance = 1e-11;

    // What rounding leaves of a product that lies in the span of the earlier ones, as a share of the largest.
    private const double Exhausted = 1e-14;

    public static double[] Apply(Func<double[], double[]> times, Func<double, double> function, double[] vector)
    {
        double length = Vectors.Norm(vector);
        if (length == 0)
            return vector;
        OrthonormalBasis basis = new();
        basis.Append([.. vector], length);
        List<(double Diagonal, double Below)> entries = [];
        var (answer, nextLook, largest) = (Array.Empty<double>(), 4, 0.0);
        while (true)
        {
            AmbientCancellation.Check();
            double[] product = times(basis.Columns[^1]);
            largest = Math.Max(largest, Vectors.Norm(product));
            entries.Add((basis.Remove(product.AsSpan())[^1], Vectors.Norm(product)));
            bool isExact = entries.Count == vector.Length || !(entries[^1].Below > Exhausted * largest);
            if (isExact || entries.Count == nextLook)
            {
                double[] earlier = [.. answer, .. new double[entries.Count - answer.Length]];
                answer = FirstColumn(entries, function);
                if (isExact || Vectors.Norm(answer.Plus(-1, earlier)) < Tolerance * Vectors.Norm(answer))
                    return basis.Columns.Times(answer.Scaled(length));
                nextLook += 2 + (nextLook / 3);
            }

            basis.Append(product, entries[^1].Below);
        }
    }

    /// <summary>That of the function of a tridiagonal matrix.</summary>
    private static double[] FirstColumn(List<(double Diagonal, double Below)> entries, Func<double, double> function)
    {
        double Entry(int j, int k) =>
            j == k ? entries[j].Diagonal
            : Math.Abs(j - k) == 1 ? entries[Math.Min(j, k)].Below
            : 0;
        var parts = Matrix<double>.Build.Dense(entries.Count, entries.Count, Entry).Evd(Symmetricity.Symmetric);
        double[] vectors = parts.EigenVectors.AsColumnMajorArray();
        var column = new double[entries.Count];
        for (int k = 0; k < column.Length; k++)
        {
            var own = vectors.AsSpan(k * column.Length, column.Length);
            Vectors.AddScaled(column, function(parts.EigenValues[k].Real) * own[0], own);
        }

        return column;
    }
}
