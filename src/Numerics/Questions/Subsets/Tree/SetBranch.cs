namespace Influence.Numerics.Subsets.Tree;

/// <summary>The sets that begin with some positions and go on with one from a range.</summary>
/// <param name="Size">The size of the sets.</param>
/// <param name="Chosen">The positions they begin with, rising.</param>
/// <param name="Next">The first position that may follow.</param>
/// <param name="Stop">The end of the range that may follow.</param>
/// <param name="End">No later row lies at or beyond this position.</param>
/// <param name="Weight">The branch's share of the work.</param>
internal sealed record SetBranch(int Size, int[] Chosen, int Next, int Stop, int End, double Weight)
{
    /// <summary>
    /// Every set. It may span all the rows, so that a search with no time left need not put them in order.
    /// </summary>
    public static SetBranch Root(int size, int rows) => new(size, [], 0, rows, rows, Weight: 1);

    /// <summary>The branch without the positions that an order lacks.</summary>
    public SetBranch Within(RowOrder order) =>
        this with
        {
            Stop = Math.Min(Stop, order.Count),
            End = Math.Min(End, order.Count),
        };

    /// <summary>The branch as two where it has several children, the earlier last.</summary>
    public SetBranch[] Halves()
    {
        if (Stop - Next < 2)
            return [this];
        int middle = Next + Math.Max(1, (Stop - Next) / (2 * (Size - Chosen.Length)));
        return [this with { Next = middle, Weight = Weight / 2 }, this with { Stop = middle, Weight = Weight / 2 }];
    }
}
