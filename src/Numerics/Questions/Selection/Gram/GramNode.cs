using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>
/// A subtree's k free columns, seen from both ends: from the fixed columns alone, and from the model with all.
/// </summary>
internal sealed unsafe class GramNode
{
    private readonly double[] memory;

    public GramNode(int capacity)
    {
        // An odd number of cache lines, so that a column's entries do not all fall in one cache set.
        int stride = ((capacity + 7) & ~7) | 8,
            system = SymmetricSystem.Length(capacity, stride);
        memory = Lanes.AllocateAligned((2 * system) + (3 * stride), out double* start);
        Forward = new SymmetricSystem(start, stride);
        Inverse = new SymmetricSystem(start + system, stride);
        Trial = start + (2 * system);
        Shortfall = Trial + stride;
        Crowding = Shortfall + stride;
        Terms = new int[capacity];
    }

    /// <summary>Cross-products A and c given the fixed columns. Adding column j gains c_j²/A_jj.</summary>
    public SymmetricSystem Forward { get; }

    /// <summary>S = A⁻¹ and the coefficients b. Dropping column j costs b_j²/S_jj.</summary>
    public SymmetricSystem Inverse { get; }

    /// <summary>The vector v of <see cref="DualBound{T}"/>, which each node improves and passes on.</summary>
    public double* Trial { get; }

    /// <summary>b − Sv.</summary>
    public double* Shortfall { get; }

    /// <summary>How large each column's cross terms were in the last bound, beside its own term.</summary>
    public double* Crowding { get; }

    /// <summary>The term of each column.</summary>
    public int[] Terms { get; }

    /// <summary>The fall in the fixed model's sum of squares with column j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gain(int j) => Forward.Vector[j] * Forward.Vector[j] / Forward.Diagonal[j];

    /// <summary>The rise in the largest model's sum of squares without column j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int j) => Inverse.Vector[j] * Inverse.Vector[j] / Inverse.Diagonal[j];

    public void Load(GramStart start)
    {
        Array.Clear(memory);
        start.Terms.CopyTo(Terms, 0);

        // Columns of length 1, so that no product leaves the range of a double whatever the units.
        double[] lengths = Array.ConvertAll(start.Columns, column => Vectors.Norm(start.Model.Remainder(column)));
        for (int i = 0; i < lengths.Length; i++)
        {
            var column = start.Model.Remainder(start.Columns[i]);
            double[] inverseRow = start.Block.InverseRows[i];
            Forward.Vector[i] = Vectors.Dot(column, start.Model.Residuals) / lengths[i];
            Shortfall[i] = Inverse.Vector[i] = start.Block.Estimates[i] * lengths[i];
            (Forward.Diagonal[i], Inverse.Diagonal[i]) = (1, start.Block.Inflations[i]);
            for (int j = 0; j < i; j++)
            {
                Forward.Row(i)[j] = Forward.Row(j)[i] =
                    Vectors.Dot(column, start.Model.Remainder(start.Columns[j])) / lengths[i] / lengths[j];
                Inverse.Row(i)[j] = Inverse.Row(j)[i] =
                    Vectors.Dot(inverseRow, start.Block.InverseRows[j]) * lengths[i] * lengths[j];
            }
        }
    }

    /// <summary>Makes <paramref name="child"/>, which may be this node, the subtree with column j fixed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fix<T>(GramNode child, int k, int j)
        where T : struct, ILanes<T>
    {
        Forward.Eliminate<T>(child.Forward, k, j);
        SymmetricSystem.Combine<T>(child.Shortfall, Shortfall, Trial[j], Inverse.Row(j), k);
        Inverse.CopyWithout<T>(child.Inverse, k, j);
        SymmetricSystem.Combine<T>(child.Trial, Trial, 0, Trial, k);
        SymmetricSystem.Combine<T>(child.Crowding, Crowding, 0, Crowding, k);
        Terms.AsSpan(0, k).CopyTo(child.Terms);
        child.Forget(k, j);
    }

    /// <summary>Makes this the subtree without column j.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drop<T>(int k, int j)
        where T : struct, ILanes<T>
    {
        SymmetricSystem.Combine<T>(Shortfall, Shortfall, -Shortfall[j] / Inverse.Diagonal[j], Inverse.Row(j), k);
        Inverse.Eliminate<T>(Inverse, k, j);
        Forward.Remove(k, j);
        Forget(k, j);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forget(int k, int j)
    {
        SymmetricSystem.Remove(Trial, k, j);
        SymmetricSystem.Remove(Shortfall, k, j);
        SymmetricSystem.Remove(Crowding, k, j);
        Terms[j] = Terms[k - 1];
    }
}
