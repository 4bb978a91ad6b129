using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>
/// A node's free columns gathered by term, with each term's block of S factorised. It is refilled at each node.
/// </summary>
internal sealed unsafe class TermGroups(ModelSpace space)
{
    private readonly int[] groupOfTerm = new int[space.Terms.Count];
    private readonly int[] starts = new int[space.Rank + 2];
    private readonly int[] members = new int[space.Rank];
    private readonly int[] terms = new int[space.Rank];
    private readonly double[][]?[] factors = new double[space.Terms.Count][][];
    private readonly double[] solved = new double[space.Rank];

    public int Count { get; private set; }

    /// <summary>The group of each of the node's columns.</summary>
    public int[] GroupOfColumn { get; } = new int[space.Rank];

    /// <summary>Each group's drop cost, b′S⁻¹b over its columns.</summary>
    public double[] Costs { get; } = new double[space.Rank];

    public ReadOnlySpan<int> Terms => terms.AsSpan(0, Count);

    public ReadOnlySpan<int> Columns(int group) => members.AsSpan(starts[group], Width(group));

    public int Width(int group) => starts[group + 1] - starts[group];

    /// <summary>The Cholesky factor of the group's block of S.</summary>
    public double[][] Factor(int group) => factors[terms[group]]!;

    /// <summary>The first free group that this one requires, or −1.</summary>
    public int FirstUnder(int group)
    {
        var requires = space.Terms[terms[group]].Requires;
        for (int index = 0; index < requires.Count; index++)
        {
            if (groupOfTerm[requires[index]] >= 0)
                return groupOfTerm[requires[index]];
        }

        return -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(GramNode node, int k)
    {
        Array.Fill(groupOfTerm, -1);
        Array.Clear(starts);
        Count = 0;
        for (int column = 0; column < k; column++)
        {
            int term = node.Terms[column];
            if (groupOfTerm[term] < 0)
                (groupOfTerm[term], terms[Count]) = (Count++, term);
            GroupOfColumn[column] = groupOfTerm[term];
            starts[groupOfTerm[term] + 2]++;
        }

        // A counting sort: each group's start stands one place late, and moves to its end as the group fills.
        for (int group = 0; group < Count; group++)
            starts[group + 2] += starts[group + 1];
        for (int column = 0; column < k; column++)
            members[starts[GroupOfColumn[column] + 1]++] = column;
    }

    /// <summary>Whether every group is one column that waits for no other.</summary>
    public bool ArePlain(int k)
    {
        for (int group = 0; Count == k && group < Count; group++)
        {
            if (FirstUnder(group) >= 0)
                return false;
        }

        return Count == k;
    }

    /// <summary>Fills the factors and the costs, or says that rounding has left a block without a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryPrice(GramNode node)
    {
        for (int group = 0; group < Count; group++)
        {
            var columns = Columns(group);
            if (factors[terms[group]] is not { } lower || lower.Length != columns.Length)
                lower = factors[terms[group]] = Triangle(columns.Length);
            for (int i = 0; i < columns.Length; i++)
            {
                for (int j = 0; j < i; j++)
                    lower[i][j] = node.Inverse.Row(columns[i])[columns[j]];
                (lower[i][i], solved[i]) = (node.Inverse.Diagonal[columns[i]], node.Inverse.Vector[columns[i]]);
            }

            if (!Cholesky.TryFactor(lower))
                return false;
            Cholesky.Forward(lower, solved.AsSpan(0, columns.Length));
            Costs[group] = Vectors.SumOfSquares(solved.AsSpan(0, columns.Length));
        }

        return true;
    }

    private static double[][] Triangle(int size) => [.. Enumerable.Range(1, size).Select(length => new double[length])];
}
