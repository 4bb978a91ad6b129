using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps;

/// <summary>
/// Walks a branch depth first, keeping or dropping one term at a time, down to leaves of a few free columns.
/// </summary>
internal abstract class DropWalk(DropTree tree, DropStack stack, int leafColumns)
{
    private readonly List<int> dropped = new(tree.Terms.Length);
    private readonly List<int> free = new(tree.Terms.Length);
    private readonly int[] keptAbove = new int[tree.Terms.Length];
    private List<Branch> remaining = [];
    private bool stopped;

    protected DropTree Tree { get; } = tree;

    protected DropStack Stack { get; } = stack;

    /// <summary>The positions dropped on the way here.</summary>
    protected List<int> Dropped => dropped;

    /// <summary>Whether the walk has gathered enough, and should stop as if its time were up.</summary>
    protected virtual bool IsFull => false;

    /// <summary>Walks until the branch or the slice ends, and returns what is left, the nearest last.</summary>
    protected List<Branch> Walk(Branch start, SliceClock clock)
    {
        (remaining, stopped) = ([], false);
        Stack.RestoreAll();
        Array.Clear(keptAbove);
        dropped.Clear();
        dropped.AddRange(start.Dropped);
        for (int position = 0; position < start.Next; position++)
        {
            if (dropped.Contains(position))
                Stack.Drop(position);
            else
                Hold(position, 1);
        }

        Descend(start.Next, clock);
        remaining.Reverse();
        return remaining;
    }

    /// <summary>
    /// Whether the current model's submodels are all inferior, down to <paramref name="smallest"/> columns.
    /// </summary>
    protected abstract bool IsCondemned(int smallest);

    /// <summary>
    /// Deals with the current model and its submodels that lack any of the <paramref name="free"/> positions.
    /// </summary>
    protected abstract void Visit(List<int> free);

    private void Descend(int next, SliceClock clock)
    {
        int freeColumns = ListFree(next);
        bool isCondemned = IsCondemned(Stack.Columns - freeColumns);
        if (isCondemned || freeColumns <= leafColumns)
        {
            if (!isCondemned)
                Visit(free);
            stopped = clock.IsOver || IsFull;
            return;
        }

        // The seed's side goes first, since good models found early prune the rest.
        int position = free[0];
        for (int side = 0; side < 2; side++)
        {
            bool keep = Tree.InSeed[position] == (side == 0);
            if (stopped)
                remaining.Add(new Branch(keep ? [.. dropped] : [.. dropped, position], position + 1));
            else if (keep)
                Keep(position, clock);
            else
                Drop(position, clock);
        }
    }

    private void Keep(int position, SliceClock clock)
    {
        Hold(position, 1);
        Descend(position + 1, clock);
        Hold(position, -1);
    }

    private void Drop(int position, SliceClock clock)
    {
        dropped.Add(position);
        Stack.Drop(position);
        Descend(position + 1, clock);
        Stack.Restore(position);
        dropped.RemoveAt(dropped.Count - 1);
    }

    private void Hold(int position, int change)
    {
        foreach (int under in Tree.Under[position])
            keptAbove[under] += change;
    }

    private int ListFree(int next)
    {
        free.Clear();
        int columns = 0;
        for (int position = next; position < keptAbove.Length; position++)
        {
            if (keptAbove[position] > 0)
                continue;
            free.Add(position);
            columns += Tree.Columns[position].Length;
        }

        return columns;
    }
}
