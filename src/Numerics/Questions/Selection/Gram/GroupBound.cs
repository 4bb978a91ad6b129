using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>
/// <see cref="DualBound{T}"/> for terms that enter whole. For any v, with r = b − Sv, keeping a set K of terms costs at
/// least
///   v′(b + r) − Σ_{g∈K} [ 2v_g′r_g + v_g′S_gg·v_g + Σ_{h∈K, h≠g} v_g′S_gh·v_h ].
/// The inner sum is at most that of its positive entries over all h, and at most the largest entry per column of h
/// times the columns that may be kept. The largest total of brackets with just t columns is then a knapsack. Ignoring
/// the hierarchy and the limit on terms only admits more K, so the bound holds with them too.
/// </summary>
internal sealed unsafe class GroupBound<T>
    where T : struct, ILanes<T>
{
    private const double CapScale = 1.5;

    private readonly TermGroups groups;
    private readonly double[] memory;
    private readonly double* combined;
    private readonly double[] brackets;
    private readonly double[] withGroup;
    private readonly double[] target;
    private readonly double[] mostKept;
    private double total;

    public GroupBound(TermGroups groups, int capacity)
    {
        this.groups = groups;
        memory = Lanes.AllocateAligned((capacity + 7) & ~7, out combined);
        (brackets, withGroup) = (new double[capacity], new double[capacity]);
        (target, mostKept) = (new double[capacity], new double[capacity + 1]);
    }

    /// <summary>
    /// Improves the node's v for proving that keeping t columns costs more than <paramref name="gap"/>.
    /// </summary>
    public void Prepare(GramNode node, int k, int t, double gap)
    {
        double cap = CapScale * Math.Sqrt(gap / Math.Sqrt(t * (k - t)));
        for (int group = 0; group < groups.Count; group++)
            Relax(node, k, group, cap);
        SumBrackets(node, k, t, cap);
        FillKnapsack(t);
        GC.KeepAlive(memory);
    }

    /// <summary>
    /// The bound for any t up to the prepared one; infinite where no terms have just so many columns.
    /// </summary>
    public double Cost(int t) => total - mostKept[t];

    /// <summary>
    /// A step of block Gauss-Seidel on Sv = b, shortened so that the group's v′Sv stays under its cap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(GramNode node, int k, int group, double cap)
    {
        var columns = groups.Columns(group);
        double[][] lower = groups.Factor(group);

        // With S = LL′ on the group, the uncapped answer has L′v = L′v + L⁻¹r, whose length is the one to cap.
        var whitened = target.AsSpan(0, columns.Length);
        for (int i = 0; i < columns.Length; i++)
            whitened[i] = node.Shortfall[columns[i]];
        Cholesky.Forward(lower, whitened);
        for (int i = 0; i < columns.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                whitened[j] += lower[i][j] * node.Trial[columns[i]];
        }

        double crowding = 1 + node.Crowding[columns[0]];
        double allowed = cap * Math.Sqrt(columns.Length / (crowding * Math.Sqrt(crowding)));
        double length = Vectors.Norm(whitened);
        double shrink = length > allowed ? allowed / length : 1;
        Cholesky.Backward(lower, whitened);
        for (int i = 0; i < columns.Length; i++)
        {
            int column = columns[i];
            double step = (shrink * whitened[i]) - node.Trial[column];
            node.Trial[column] += step;
            SymmetricSystem.Combine<T>(node.Shortfall, node.Shortfall, -step, node.Inverse.Row(column), k);
            node.Shortfall[column] -= step * node.Inverse.Diagonal[column];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumBrackets(GramNode node, int k, int t, double cap)
    {
        double* v = node.Trial;
        total = 0;
        for (int group = 0; group < groups.Count; group++)
        {
            var columns = groups.Columns(group);
            var (square, linear) = (0.0, 0.0);
            new Span<double>(combined, (k + 7) & ~7).Clear();
            foreach (int column in columns)
            {
                SymmetricSystem.Combine<T>(combined, combined, v[column], node.Inverse.Row(column), k);
                square += v[column] * v[column] * node.Inverse.Diagonal[column];
                linear += 2 * v[column] * node.Shortfall[column];
                total += v[column] * (node.Inverse.Vector[column] + node.Shortfall[column]);
            }

            Array.Clear(withGroup, 0, groups.Count);
            for (int column = 0; column < k; column++)
                withGroup[groups.GroupOfColumn[column]] += combined[column] * v[column];
            (square, withGroup[group]) = (square + withGroup[group], 0);
            double cross = CrossTerms(Math.Max(t - columns.Length, 0));
            brackets[group] = linear + square + cross;
            double crowding = cross / ((cap * Math.Sqrt(columns.Length * Math.Max(square, 0))) + 1e-300);
            foreach (int column in columns)
                node.Crowding[column] = crowding;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CrossTerms(int otherColumns)
    {
        var (positive, densest) = (0.0, 0.0);
        for (int other = 0; other < groups.Count; other++)
        {
            double entry = double.MaxNative(withGroup[other], 0);
            (positive, densest) = (positive + entry, double.MaxNative(densest, entry / groups.Width(other)));
        }

        return Math.Min(positive, densest * otherColumns);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillKnapsack(int capacity)
    {
        Array.Fill(mostKept, double.NegativeInfinity, 1, capacity);
        for (int group = 0; group < groups.Count; group++)
        {
            var (width, bracket) = (groups.Width(group), brackets[group]);
            for (int t = capacity; t >= width; t--)
                mostKept[t] = Math.Max(mostKept[t], mostKept[t - width] + bracket);
        }
    }
}
