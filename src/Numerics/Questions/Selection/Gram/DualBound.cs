using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>
/// A lower bound on the cost of keeping only t of a node's k free columns.
/// Dropping a set T costs b_T′S_TT⁻¹b_T, which is the maximum of 2w′b − w′Sw over the w that are zero outside T. So
/// take any v, and for w that v with the kept set K zeroed. With r = b − Sv,
///   cost ≥ v′(b + r) − Σ_{j∈K} [ 2v_j·r_j + v_j²·S_jj + Σ_{l∈K, l≠j} v_j·v_l·S_jl ].
/// The inner sum is at most that of row j's positive entries, and at most t − 1 times its largest; K is then at worst
/// the t largest brackets. Cancellation between the many dropped columns is kept exactly, which bounds on |S| lose. Any
/// v is valid. A good one solves Sv = b with each entry capped, so that no one bracket is large.
/// </summary>
internal sealed unsafe class DualBound<T>
    where T : struct, ILanes<T>
{
    // Tuned on simulated and real problems. The count of nodes is flat within about a fifth of it.
    private const double CapScale = 1.5;

    private readonly double[] memory;
    private readonly double* own;
    private readonly double* positive;
    private readonly double* largest;
    private readonly double* scratch;
    private readonly double* inverses;
    private double total;

    public DualBound(int capacity)
    {
        int stride = (capacity + 7) & ~7;
        memory = Lanes.AllocateAligned(5 * stride, out own);
        positive = own + stride;
        largest = positive + stride;
        scratch = largest + stride;
        inverses = scratch + stride;
    }

    /// <summary>
    /// Improves the node's v for proving that keeping t columns costs more than <paramref name="gap"/>, and sums its
    /// rows.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(GramNode node, int k, int t, double gap)
    {
        double cap = CapScale * Math.Sqrt(gap / Math.Sqrt(t * (k - t)));
        Relax(node, k, cap);
        SumRows(node, k);

        double* v = node.Trial,
            r = node.Shortfall,
            diagonal = node.Inverse.Diagonal,
            b = node.Inverse.Vector;
        var sum = Vector<double>.Zero;
        for (int i = 0; i < k; i += Vector<double>.Count)
        {
            Vector<double> trial = Vector.Load(v + i),
                shortfall = Vector.Load(r + i),
                square = trial * trial * Vector.Load(diagonal + i);
            sum += trial * (Vector.Load(b + i) + shortfall);
            ((2 * trial * shortfall) + square).Store(own + i);
            var cross = Vector.MinNative(Vector.Load(positive + i), (t - 1) * Vector.Load(largest + i));
            (cross / ((cap * Vector.SquareRoot(square)) + new Vector<double>(1e-300))).Store(node.Crowding + i);
        }

        total = Vector.Sum(sum);
        GC.KeepAlive(memory);
    }

    /// <summary>The bound, for the prepared node and any t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cost(int k, int t)
    {
        var others = T.All(t - 1);
        for (int i = 0; i < k; i += T.Count)
            (T.Load(own + i) + T.Min(T.Load(positive + i), others * T.Load(largest + i))).Store(scratch + i);

        // For any level, the t largest sum to at most Σ max(x, level) − (k − t)·level, and to just that at the t-th: no
        // sort.
        var least = T.All(double.PositiveInfinity);
        for (int i = 0; i < k; i += T.Count)
        {
            T level = T.Load(scratch + i),
                sum = level * T.All(t - k);
            for (int j = 0; j < k; j++)
                sum += T.Max(level, T.All(scratch[j]));
            least = T.Min(least, sum);
        }

        least.Store(scratch);
        double brackets = scratch[0];
        for (int lane = 1; lane < T.Count; lane++)
            brackets = double.MinNative(brackets, scratch[lane]);
        return total - brackets;
    }

    /// <summary>One Gauss-Seidel sweep on Sv = b, with a lower cap for columns whose cross terms were large.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(GramNode node, int k, double cap)
    {
        var inverse = node.Inverse;
        double* v = node.Trial,
            r = node.Shortfall,
            steps = scratch,
            caps = own,
            reciprocals = inverses;
        for (int i = 0; i < k; i += Vector<double>.Count)
        {
            Vector<double> reciprocal = Vector<double>.One / Vector.Load(inverse.Diagonal + i),
                crowding = Vector<double>.One + Vector.Load(node.Crowding + i);
            reciprocal.Store(reciprocals + i);
            (cap * Vector.SquareRoot(reciprocal / (crowding * Vector.SquareRoot(crowding)))).Store(caps + i);
        }

        for (int i = 0; i < k; i++)
        {
            double step = double.MaxNative(-caps[i] - v[i], double.MinNative(caps[i] - v[i], r[i] * reciprocals[i]));
            steps[i] = step;
            SymmetricSystem.Combine<T>(r, r, -step, inverse.Row(i), k);
        }

        for (int i = 0; i < k; i++)
        {
            v[i] += steps[i];
            r[i] -= steps[i] * inverse.Diagonal[i];
        }
    }

    /// <summary>
    /// The sum of the positive, and the largest, of v_j·v_l·S_jl over l. By symmetry that runs down the columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumRows(GramNode node, int k)
    {
        var inverse = node.Inverse;
        double* v = node.Trial;
        for (int i = 0, end = (k + 7) & ~7; i < end; i += T.Count)
        {
            T trial = T.Load(v + i),
                zero = default,
                sum = zero,
                most = zero;
            for (int row = 0; row < k; row++)
            {
                var product = T.Max(trial * T.All(v[row]) * T.Load(inverse.Row(row) + i), zero);
                sum += product;
                most = T.Max(most, product);
            }

            sum.Store(positive + i);
            most.Store(largest + i);
        }
    }
}
