using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Subsets.Tree;

/// <summary>
/// A depth-first branch and bound over sets of rows, for one thread. It only nominates; its judge decides.
/// </summary>
/// <param name="objective">What is scored and bounded.</param>
/// <param name="judge">Takes the nominees.</param>
/// <param name="listed">
/// How many sets are kept. A set that passes over that many copies of one of its rows ties with as many earlier sets.
/// </param>
/// <param name="exhaustive">Whether to score every set.</param>
internal sealed class SetWalk(Objective objective, ISetJudge judge, int listed, bool exhaustive)
{
    private readonly RowOrder order = objective.Order;
    private readonly List<Frame> frames = [];
    private int size,
        depth;

    /// <summary>Nodes factored and sets scored.</summary>
    public long Work { get; private set; }

    /// <summary>Walks a branch until the clock is over, and returns what is left, the deepest last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public List<SetBranch> Run(SetBranch branch, SliceClock clock)
    {
        int floor = branch.Chosen.Length;
        Descend(branch);
        double offset = objective.Offset(judge.Cutoff);
        do
        {
            Step(frames[depth]);
            while (depth >= floor && frames[depth].Next >= frames[depth].Stop)
                depth--;
            if (objective.Offset(judge.Cutoff) is var latest && latest != offset)
            {
                offset = latest;
                for (int level = 0; level <= depth; level++)
                    Compute(frames[level], level >= floor);
            }
        } while (depth >= floor && !clock.IsOver);
        return Remains(floor);
    }

    /// <summary>
    /// Offers every promising way to complete some positions, in any order, by one of the first <paramref name="end"/>.
    /// </summary>
    public void Complete(int[] chosen, int end)
    {
        AmbientCancellation.Check();
        size = chosen.Length + 1;
        for (int level = 0; level < size; level++)
            Compute(Place(level, level == 0 ? -1 : chosen[level - 1], 0, end), bounded: false);
        var node = frames[depth].Node;
        for (int position = 0; (position = node.Nominate(position, end)) < end; position++)
        {
            AmbientCancellation.Check();
            if (Array.IndexOf(chosen, position) < 0)
                judge.Offer(RowsWith(position));
            node.Aim(judge.Cutoff);
        }
    }

    /// <summary>
    /// Estimates how many candidates a whole walk would update, from random descents (Knuth 1975). They favour early
    /// children, under which most of the tree lies. It takes fewer where it is late, and cuts the last one short.
    /// </summary>
    public double EstimateUpdates(int setSize, int descents, Func<bool> isLate)
    {
        var random = new Random(1);
        Descend(SetBranch.Root(setSize, order.Count));
        double total = 0;
        int taken = 0;
        do
        {
            double peers = 1;
            for (depth = 0; frames[depth] is { Node.Wanted: > 1 } frame && frame.Next < frame.Stop; )
            {
                double span = Math.Log(frame.Stop - frame.Next + 1);
                int rank = Math.Min((int)Math.Exp(span * random.NextDouble()), frame.Stop - frame.Next),
                    child = frame.Next + rank - 1;
                peers *= span / Math.Log(1 + (1.0 / rank));
                int end = EndOf(frame, child);
                if (end <= child + 1)
                    break;
                total += peers * (end - child + RowOrder.Padding);
                if (Enter(depth + 1, child, child + 1, end, end).Node.IsBlind || isLate())
                    break;
            }
        } while (++taken < descents && !isLate());

        return total / taken;
    }

    private void Descend(SetBranch branch)
    {
        size = branch.Size;
        int[] path = [-1, .. branch.Chosen];
        for (int level = 0; level < branch.Chosen.Length; level++)
            Compute(Place(level, path[level], path[level + 1], branch.End), bounded: false);
        Enter(branch.Chosen.Length, path[^1], branch.Next, branch.Stop, branch.End).Weight = branch.Weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(Frame frame)
    {
        var node = frame.Node;
        node.Aim(judge.Cutoff);
        if (node.Wanted == 1)
        {
            int nominee = node.Nominate(frame.Next, frame.Stop);
            Work += Math.Max(0, Math.Min(nominee + 1, frame.Stop) - frame.Next);
            frame.Next = nominee + 1;
            if (nominee < frame.Stop && !IsRedundant(node, nominee))
                judge.Offer(RowsWith(nominee));
            return;
        }

        int end = -1;
        while (end < 0 && frame.Next < frame.Stop)
            end = EndOf(frame, frame.Next++);
        if (end < 0)
            return;
        int child = frame.Next - 1;
        if (objective.TakesSmallerSets && node.Nominate(child, child + 1) == child)
            judge.Offer(RowsWith(child));
        if (end <= child + 1)
            return;

        double share = frame.Weight * node.Wanted / (frame.Stop - frame.Next + node.Wanted);
        frame.Weight -= share;
        var below = Enter(depth + 1, child, child + 1, end, end);
        below.Weight = share;
        if ((below.Node.IsBlind || judge.IsSelective) && judge.Excludes(RowsWith(null)))
            depth--;
    }

    private int EndOf(Frame frame, int child) =>
        IsRedundant(frame.Node, child) ? -1
        : frame.IsBounded ? Math.Min(frame.End, frame.Bounds.EndOf(child))
        : frame.End;

    private bool IsRedundant(SetNode node, int child) =>
        !exhaustive && Math.Min(order.EarlierCopies[child], child - node.Position - 1) >= listed;

    private Frame Enter(int level, int position, int next, int stop, int end)
    {
        var frame = Place(level, position, next, end);
        (frame.Next, frame.Stop, frame.End) = (next, stop, end);
        Compute(frame, bounded: true);
        if (!objective.TakesSmallerSets)
            frame.Stop = Math.Min(frame.Stop, frame.End - frame.Node.Wanted + 1);
        return frame;
    }

    private Frame Place(int level, int position, int start, int end)
    {
        depth = level;
        if (level == frames.Count)
        {
            var node = new SetNode(objective, level == 0 ? null : frames[level - 1].Node);
            frames.Add(new Frame(node, new SuffixBounds(objective, node)));
        }

        frames[level].Node.Place(position, start, end, size);
        return frames[level];
    }

    private void Compute(Frame frame, bool bounded)
    {
        Work++;
        frame.Node.Factor(judge.Cutoff);
        frame.IsBounded =
            bounded && !exhaustive && frame.Node.Wanted > 1 && !double.IsNegativeInfinity(frame.Node.Need);
        if (!frame.IsBounded)
            return;
        frame.Bounds.Build();
        frame.End = Math.Min(frame.End, frame.Bounds.End());
        frame.Stop = Math.Min(Math.Min(frame.Stop, frame.End), frame.Bounds.Stop());
    }

    private int[] Chosen(int level)
    {
        var chosen = new int[level];
        for (int i = 0; i < level; i++)
            chosen[i] = frames[i + 1].Node.Position;
        return chosen;
    }

    private int[] RowsWith(int? last)
    {
        int[] rows = Array.ConvertAll(last is { } position ? [.. Chosen(depth), position] : Chosen(depth), chosen =>
            order.Rows[chosen]
        );
        Array.Sort(rows);
        return rows;
    }

    private List<SetBranch> Remains(int floor)
    {
        List<SetBranch> remains = [];
        for (int level = floor; level <= depth; level++)
        {
            if (frames[level] is var frame && frame.Next < frame.Stop)
                remains.Add(new SetBranch(size, Chosen(level), frame.Next, frame.Stop, frame.End, frame.Weight));
        }

        return remains;
    }

    /// <summary>A node on the path, and how far the walk has come through its children.</summary>
    private sealed record Frame(SetNode Node, SuffixBounds Bounds)
    {
        public int Next { get; set; }

        public int Stop { get; set; }

        public int End { get; set; }

        public double Weight { get; set; }

        public bool IsBounded { get; set; }
    }
}
