using System.Runtime.CompilerServices;

namespace Influence.Numerics.Subsets.Tree;

/// <summary>
/// Decides which of a node's children can matter, and which rows can join each. It keeps, for every feature, the sums
/// of the largest values from a mark to the node's end. Marks lie ever further apart, so a million candidates need
/// about a hundred. Negative values count as 0, so the sums also hold for smaller sets.
/// </summary>
internal sealed class SuffixBounds(Objective objective, SetNode node)
{
    private static readonly int[] Offsets = MarkOffsets();

    private readonly int features = objective.FeatureCount;
    private readonly double[] own = new double[objective.FeatureCount],
        sums = new double[objective.FeatureCount],
        none = new double[objective.FeatureCount];

    // By mark and feature: the largest value, and the sums of the k, k − 1 and k − 2 largest, where k rows are wanted.
    private double[] largest = [],
        all = [],
        butOne = [],
        butTwo = [];
    private double[] leaders = [];
    private int marks;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Build()
    {
        int wanted = node.Wanted;
        marks = MarkOf(node.End - 1) + 1;
        if (largest.Length < (marks + 1) * features)
        {
            double[] Allocate() => new double[(marks + 1) * features];
            (largest, all, butOne, butTwo) = (Allocate(), Allocate(), Allocate(), Allocate());
        }

        if (leaders.Length != wanted * features)
            leaders = new double[wanted * features];
        Array.Clear(leaders);
        for (int mark = marks; mark >= 0; mark--)
        {
            for (int position = PositionOf(mark), end = PositionOf(mark + 1); position < end; position++)
            {
                objective.Describe(node, position, own);
                for (int feature = 0; feature < own.Length; feature++)
                {
                    int first = feature * wanted,
                        place = first + wanted - 1;
                    double value = own[feature];
                    if (value <= leaders[place])
                        continue;
                    for (; place > first && leaders[place - 1] < value; place--)
                        leaders[place] = leaders[place - 1];
                    leaders[place] = value;
                }
            }

            for (int feature = 0, entry = mark * features; feature < features; feature++, entry++)
            {
                int first = feature * wanted;
                double sum = 0;
                for (int place = 0; place < wanted - 2; place++)
                    sum += leaders[first + place];
                (largest[entry], butTwo[entry], butOne[entry]) = (
                    leaders[first],
                    sum,
                    sum + leaders[first + wanted - 2]
                );
                all[entry] = butOne[entry] + leaders[first + wanted - 1];
            }
        }
    }

    /// <summary>The position from which on no child can matter.</summary>
    public int Stop() => FirstFailure(0, all, none);

    /// <summary>The position from which on no row is in any set that matters.</summary>
    public int End() => FirstFailure(0, largest, butOne.AsSpan(0, features));

    /// <summary>The position from which on no row can join a child, or −1 where the child cannot matter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int EndOf(int child)
    {
        int mark = MarkOf(child + 1);
        objective.Describe(node, child, own);
        if (Fails(butOne, mark, own))
            return -1;
        for (int feature = 0; feature < features; feature++)
            own[feature] += butTwo[(mark * features) + feature];
        return FirstFailure(mark, largest, own);
    }

    private static int[] MarkOffsets()
    {
        List<int> offsets = [];
        for (long offset = 0; offset < int.MaxValue; offset += 1 + (offset / 8))
            offsets.Add((int)offset);
        return [.. offsets];
    }

    private int PositionOf(int mark) => Math.Min(node.End, node.Start + Offsets[mark]);

    private int MarkOf(int position) =>
        Array.BinarySearch(Offsets, position - node.Start) is var found && found >= 0 ? found : ~found - 1;

    private int FirstFailure(int low, double[] table, ReadOnlySpan<double> extra)
    {
        for (int high = marks; low < high; )
        {
            int middle = (low + high) / 2;
            (low, high) = Fails(table, middle, extra) ? (low, middle) : (middle + 1, high);
        }

        return PositionOf(low);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Fails(double[] table, int mark, ReadOnlySpan<double> extra)
    {
        for (int feature = 0; feature < sums.Length; feature++)
            sums[feature] = table[(mark * features) + feature] + extra[feature];
        return objective.Bound(node, sums) < node.Need;
    }
}
