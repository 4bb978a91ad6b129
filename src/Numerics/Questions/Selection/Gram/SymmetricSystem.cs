using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>
/// A symmetric matrix M over the k free columns, with a vector x. Rows are stored whole for vector loads, the diagonal
/// apart, and everything from column k up to the next multiple of 8 is zero. A column leaves by the last taking its
/// place.
/// </summary>
internal readonly unsafe struct SymmetricSystem(double* memory, int stride)
{
    public double* Vector { get; } = memory;

    public double* Diagonal { get; } = memory + stride;

    public static int Length(int columns, int stride) => (columns + 2) * stride;

    /// <summary>Takes entry j out of a vector of k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Remove(double* vector, int k, int j)
    {
        vector[j] = vector[k - 1];
        vector[k - 1] = 0;
    }

    /// <summary>target = source + scale · row, over k entries and their padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Combine<T>(double* target, double* source, double scale, double* row, int k)
        where T : struct, ILanes<T>
    {
        var factor = T.All(scale);
        for (int i = 0, end = (k + 7) & ~7; i < end; i += T.Count)
            T.MultiplyAdd(factor, T.Load(row + i), T.Load(source + i)).Store(target + i);
    }

    /// <summary>A row, with zero for its diagonal entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* Row(int row) => Diagonal + ((row + 1) * stride);

    /// <summary>
    /// Writes to <paramref name="target"/>, which may be this, the system after eliminating column j: its Schur
    /// complement.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Eliminate<T>(SymmetricSystem target, int k, int j)
        where T : struct, ILanes<T> => Reduce<T>(target, k, j, 1 / Diagonal[j]);

    /// <summary>Writes to another system this one without row and column j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyWithout<T>(SymmetricSystem target, int k, int j)
        where T : struct, ILanes<T> => Reduce<T>(target, k, j, 0);

    /// <summary>Takes out row and column j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int k, int j)
    {
        new ReadOnlySpan<double>(Row(k - 1), k).CopyTo(new Span<double>(Row(j), k));
        for (int row = 0; row < k - 1; row++)
            Remove(Row(row), k, j);
        Remove(Vector, k, j);
        Remove(Diagonal, k, j);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reduce<T>(SymmetricSystem target, int k, int j, double inverse)
        where T : struct, ILanes<T>
    {
        double* pivot = Row(j);
        Combine<T>(target.Vector, Vector, -Vector[j] * inverse, pivot, k);
        Remove(target.Vector, k, j);
        var negated = T.All(-inverse);
        for (int i = 0, end = (k + 7) & ~7; i < end; i += T.Count)
            T.MultiplyAdd(negated * T.Load(pivot + i), T.Load(pivot + i), T.Load(Diagonal + i))
                .Store(target.Diagonal + i);
        Remove(target.Diagonal, k, j);

        // The last row overwrites the pivot's, which by then no other row needs.
        for (int row = 0; row < k; row++)
        {
            if (row == j)
                continue;
            double* written = target.Row(row == k - 1 ? j : row);
            Combine<T>(written, Row(row), -pivot[row] * inverse, pivot, k);
            written[row] = 0;
            Remove(written, k, j);
        }
    }
}
