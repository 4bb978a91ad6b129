using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>
/// The search among terms of one column that wait for no other. Each node finds the most free columns that could still
/// improve some size. With two or fewer it scans them all; otherwise it branches on the column that matters most, first
/// with it and then without.
/// </summary>
internal sealed unsafe class ColumnSearch<T>(ModelSpace space)
    where T : struct, ILanes<T>
{
    private const int ScannedColumns = 2;

    private readonly GramNode?[] nodes = new GramNode?[space.Rank + 1];
    private readonly DualBound<T> bound = new(space.Rank);
    private readonly double[] costs = new double[space.Rank];
    private readonly bool prunes = !space.Exhaustive;

    /// <summary>A bound on the rounding error in any sum of squares of the subtree in hand.</summary>
    public double Error { get; set; }

    public GramNode Node(int depth) => nodes[depth] ??= new GramNode(space.Rank - depth + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(SelectWalk walk, Position at)
    {
        var (depth, k, size, most, fixedRss, allRss, share) = at;
        var node = Node(depth);
        while (true)
        {
            walk.Nodes++;
            if (k > 0 && most >= k && allRss - Error <= walk.Cutoffs[size + k])
                walk.Offer(node.Terms.AsSpan(0, k));
            for (int i = 0; i < k; i++)
                costs[i] = node.Cost(i);
            most = Tighten(walk, node, k, size, Math.Min(most, k - 1), allRss);
            if (most <= ScannedColumns)
                break;

            int j = Choose(node, k);
            double childShare = share * SelectWalk.ShareWithTerm((double)most / k);
            var child = new Position(depth + 1, k - 1, size + 1, most - 1, fixedRss - node.Gain(j), allRss, childShare);
            (allRss, share) = (allRss + costs[j], share - childShare);
            node.Fix<T>(Node(depth + 1), k, j);
            SolveWith(walk, child, node.Terms[j]);
            node.Drop<T>(k--, j);
            if (walk.IsStopped)
            {
                walk.Postpone(node.Terms.AsSpan(0, k), share);
                return;
            }
        }

        if (most > 0)
            Scan(walk, node, k, size, most, fixedRss);
        walk.LeaveLeaf();
    }

    private static void OfferPairs(
        SelectWalk walk,
        GramNode node,
        int i,
        int size,
        double slope,
        double inverse,
        double rss
    )
    {
        double* row = node.Forward.Row(i);
        for (int l = 0; l < i; l++)
        {
            double product = node.Forward.Vector[l] - (slope * row[l]);
            double square = node.Forward.Diagonal[l] - (inverse * row[l] * row[l]);
            if (rss - (product * product / square) <= walk.Cutoffs[size + 2])
                walk.Offer(node.Terms[i], node.Terms[l]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveWith(SelectWalk walk, in Position child, int term)
    {
        walk.Fixed.Add(term);
        if (child.FixedRss - Error <= walk.Cutoffs[child.Size])
            walk.Offer();
        if (walk.IsStopped)
            walk.Postpone(Node(child.Depth).Terms.AsSpan(0, child.Free), child.Share);
        else
            Solve(walk, child);
        walk.Fixed.RemoveAt(walk.Fixed.Count - 1);
    }

    /// <summary>
    /// The most columns, up to <paramref name="most"/>, with which a model here might beat the cutoff for its size.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tighten(SelectWalk walk, GramNode node, int k, int size, int most, double allRss)
    {
        bool prepared = false;
        for (; most > 0 && prunes; most--)
        {
            double gap = (walk.Cutoffs[size + most] - allRss + Error) * walk.Thoroughness;
            if (gap < 0)
                continue;

            // A column that alone costs more than the gap must stay, and only so many can.
            int indispensable = 0;
            foreach (double cost in costs.AsSpan(0, k))
                indispensable += cost > gap ? 1 : 0;
            if (indispensable > most)
                continue;
            if (most <= ScannedColumns || double.IsInfinity(gap))
                break;
            if (!prepared)
                bound.Prepare(node, k, most, gap);
            prepared = true;
            if (!(bound.Cost(k, most) > gap))
                break;
        }

        return most;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(GramNode node, int k)
    {
        var (chosen, best) = (0, double.NegativeInfinity);
        for (int j = 0; j < k; j++)
        {
            double score = costs[j] + (GramSearch.GainWeight * node.Gain(j));
            if (score > best)
                (chosen, best) = (j, score);
        }

        return chosen;
    }

    /// <summary>Tries each column, and with it each earlier one, on the forward matrix. It uses up the node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(SelectWalk walk, GramNode node, int k, int size, int most, double fixedRss)
    {
        double[] cutoffs = walk.Cutoffs;
        double* c = node.Forward.Vector;
        double* diagonal = node.Forward.Diagonal;
        for (int i = k - 1; i >= 0; i--)
        {
            double inverse = 1 / diagonal[i];
            double slope = c[i] * inverse;
            double rss = fixedRss - (c[i] * slope) - Error;
            if (rss <= cutoffs[size + 1])
                walk.Offer(node.Terms[i]);
            if (most < ScannedColumns)
                continue;

            // Given column i, column l must gain what is still needed: (c_l − A_il·slope)² ≥ need·(A_ll − A_il²/A_ii).
            // The last vector runs on to column i and beyond. Those are spent, and with c at zero they seldom raise a
            // false alarm.
            double* row = node.Forward.Row(i);
            c[i] = 0;
            var (need, slopes, inverses) = (T.All(rss - cutoffs[size + 2]), T.All(-slope), T.All(-inverse));
            T excess = default;
            for (int l = 0; l < i; l += T.Count)
            {
                T entry = T.Load(row + l);
                T product = T.MultiplyAdd(slopes, entry, T.Load(c + l));
                T square = T.MultiplyAdd(inverses * entry, entry, T.Load(diagonal + l));
                excess = T.Max(excess, (product * product) - (need * square));
            }

            if (rss <= cutoffs[size + 2] || T.AnyGreater(excess, default))
                OfferPairs(walk, node, i, size, slope, inverse, rss);
        }
    }
}
