namespace Influence.Numerics.Algebra;

/// <summary>A = U D V′, by <see cref="Jacobi"/> rotations. The largest value comes first.</summary>
/// <param name="Values">The diagonal of D.</param>
/// <param name="Left">The columns of U.</param>
/// <param name="Right">The columns of V.</param>
internal sealed record SingularValues(double[] Values, double[][] Left, double[][] Right)
{
    /// <summary>Decomposes a matrix of full column rank, given by its columns.</summary>
    public static SingularValues Of(IReadOnlyList<double[]> columns)
    {
        // V is carried below A, so that one rotation turns both.
        int count = columns.Count,
            height = count == 0 ? 0 : columns[0].Length;
        var work = new double[count][];
        for (int j = 0; j < count; j++)
        {
            columns[j].CopyTo(work[j] = new double[height + count], 0);
            work[j][height + j] = 1;
        }

        Jacobi.Orthogonalize(work, height);
        double[] keys = Array.ConvertAll(work, column => -Vectors.Norm(column.AsSpan(0, height)));
        Array.Sort(keys, work);
        double[][] left = Array.ConvertAll(work, column => column[..height]);
        for (int j = 0; j < count; j++)
            Vectors.Scale(left[j], -1 / keys[j]);
        return new(Array.ConvertAll(keys, key => -key), left, Array.ConvertAll(work, column => column[height..]));
    }
}
