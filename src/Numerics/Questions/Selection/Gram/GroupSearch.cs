using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>Where a walk on cross-products stands.</summary>
/// <param name="Depth">Which of the search's nodes holds it.</param>
/// <param name="Free">Its free columns, k.</param>
/// <param name="Size">The columns of the fixed model.</param>
/// <param name="Most">The most free columns that a model of interest holds.</param>
/// <param name="FixedRss">The fixed model's residual sum of squares.</param>
/// <param name="AllRss">That of the model with every free column.</param>
/// <param name="Share">The subtree's share of the work.</param>
internal record struct Position(int Depth, int Free, int Size, int Most, double FixedRss, double AllRss, double Share);

/// <summary>
/// Branch and bound on cross-products for factors and interactions. It fixes or drops whole terms, and hands a subtree
/// to the search of single columns once nothing else is free.
/// </summary>
internal sealed unsafe class GroupSearch<T> : GramSearch
    where T : struct, ILanes<T>
{
    // A factor or a parent of interactions keeps the quicker search of single columns waiting, so it goes earlier.
    private const double CompoundPriority = 2;

    private readonly ModelSpace space;
    private readonly ColumnSearch<T> singles;
    private readonly TermGroups groups;
    private readonly GroupBound<T> bound;
    private readonly double[] priorities;

    public GroupSearch(ModelSpace space)
    {
        (this.space, singles, groups) = (space, new(space), new(space));
        (bound, priorities) = (new(groups, space.Rank), new double[space.Rank]);
    }

    public override void Run(GramStart start, SelectWalk walk)
    {
        singles.Error = start.Error;
        singles.Node(0).Load(start);
        Solve(
            walk,
            new(0, start.Columns.Length, start.Model.Size, start.Most, start.Model.Rss, start.Block.Rss, start.Share)
        );
    }

    private void Solve(SelectWalk walk, Position at)
    {
        var node = singles.Node(at.Depth);
        while (true)
        {
            int termsLeft = space.MaxTerms - walk.Fixed.Count;
            groups.Gather(node, at.Free);
            if (groups.ArePlain(at.Free))
            {
                singles.Solve(walk, at with { Most = Math.Min(at.Most, termsLeft) });
                return;
            }

            walk.Nodes++;
            bool allMayEnter = at.Most >= at.Free && groups.Count <= termsLeft;
            if (allMayEnter && at.AllRss - singles.Error <= walk.Cutoffs[at.Size + at.Free])
                walk.Offer(groups.Terms);
            at.Most = Math.Min(at.Most, groups.Count <= termsLeft ? at.Free - 1 : WidestTogether(termsLeft));
            at.Most = groups.TryPrice(node) && !space.Exhaustive ? Tighten(walk, node, at) : at.Most;
            if (at.Most <= 0)
            {
                walk.LeaveLeaf();
                return;
            }

            int group = Choose(node);
            int term = groups.Terms[group];
            if (groups.Width(group) <= at.Most)
                at.Share -= SolveWith(walk, at, term);
            at = Drop(node, at, term);
            if (walk.IsStopped)
            {
                walk.Postpone(node.Terms.AsSpan(0, at.Free), at.Share);
                return;
            }
        }
    }

    /// <summary>Searches the subtree with a term fixed, and returns its share of the work.</summary>
    private double SolveWith(SelectWalk walk, Position parent, int term)
    {
        var at = parent with
        {
            Depth = parent.Depth + 1,
            Share = parent.Share * SelectWalk.ShareWithTerm((double)parent.Most / parent.Free),
        };
        var (source, child) = (singles.Node(parent.Depth), singles.Node(at.Depth));
        for (int column; (column = Array.IndexOf(source.Terms, term, 0, at.Free)) >= 0; source = child)
        {
            at.FixedRss -= source.Gain(column);
            source.Fix<T>(child, at.Free--, column);
            (at.Size, at.Most) = (at.Size + 1, at.Most - 1);
        }

        walk.Fixed.Add(term);
        if (at.FixedRss - singles.Error <= walk.Cutoffs[at.Size])
            walk.Offer();
        if (walk.IsStopped)
            walk.Postpone(child.Terms.AsSpan(0, at.Free), at.Share);
        else
            Solve(walk, at);
        walk.Fixed.RemoveAt(walk.Fixed.Count - 1);
        return at.Share;
    }

    /// <summary>Takes a term out of the node, with the interactions above it.</summary>
    private Position Drop(GramNode node, Position at, int term)
    {
        for (int column = at.Free - 1; column >= 0; column--)
        {
            int owner = node.Terms[column];
            if (owner != term && !space.Terms[owner].Requires.Contains(term))
                continue;
            at.AllRss += node.Cost(column);
            node.Drop<T>(at.Free--, column);
        }

        return at;
    }

    /// <summary>The most columns with which a model here might beat the cutoff for its size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Tighten(SelectWalk walk, GramNode node, Position at)
    {
        bool prepared = false;
        for (int most = at.Most; most > 0; most--)
        {
            double gap = (walk.Cutoffs[at.Size + most] - at.AllRss + singles.Error) * walk.Thoroughness;
            if (gap < 0)
                continue;

            // A term that alone costs more than the gap must stay, and only so many columns can.
            int indispensable = 0;
            for (int group = 0; group < groups.Count; group++)
                indispensable += groups.Costs[group] > gap ? groups.Width(group) : 0;
            if (indispensable > most)
                continue;
            if (double.IsInfinity(gap))
                return most;
            if (!prepared)
                bound.Prepare(node, at.Free, most, gap);
            prepared = true;
            if (!(bound.Cost(most) > gap))
                return most;
        }

        return 0;
    }

    private int WidestTogether(int terms) =>
        Enumerable.Range(0, groups.Count).Select(groups.Width).OrderDescending().Take(terms).Sum();

    /// <summary>
    /// The group that matters most among those that wait for no other. A parent matters as its interactions do.
    /// </summary>
    private int Choose(GramNode node)
    {
        Array.Clear(priorities, 0, groups.Count);
        for (int group = 0; group < groups.Count; group++)
        {
            double score = groups.Costs[group];
            foreach (int column in groups.Columns(group))
                score += GainWeight * node.Gain(column);
            int under = groups.FirstUnder(group);
            int eligible = under < 0 ? group : under;
            bool isCompound = under >= 0 || groups.Width(group) > 1;
            priorities[eligible] = double.MaxNumber(
                priorities[eligible],
                isCompound ? CompoundPriority * score : score
            );
        }

        int chosen = -1;
        for (int group = 0; group < groups.Count; group++)
        {
            if (groups.FirstUnder(group) < 0 && (chosen < 0 || priorities[group] > priorities[chosen]))
                chosen = group;
        }

        return chosen;
    }
}
