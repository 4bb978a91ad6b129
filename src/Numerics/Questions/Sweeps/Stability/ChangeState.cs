using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>
/// Some numbered sets of rows or, with a subtree, a piece of the own search of the one set in the range.
/// </summary>
internal sealed record ChangePart(IndexRange Sets, Subtree? Subtree, double WeightPerSet);

/// <summary>A set of rows and the model chosen without it.</summary>
internal sealed record SetChange(int[] Rows, int[] Terms);

/// <summary>
/// The best model so far in an own search that spans slices, and whether the contenders had found no change.
/// </summary>
internal sealed record Challenger(int[] Rows, Ranked Model, bool IsNew);

/// <summary>What a pass over the sets has found.</summary>
/// <param name="Contenders">What it started from.</param>
/// <param name="Count">
/// The sets that it was the first to find to change the choice, apart from the challengers'.
/// </param>
/// <param name="Unsettled">The numbers of the first sets that the contenders do not settle.</param>
/// <param name="First">The first changes, in row order.</param>
/// <param name="Challengers">The changes from own searches that did not end in one slice.</param>
internal sealed record ChangeState(
    Contenders? Contenders,
    long Count,
    long[] Unsettled,
    SetChange[] First,
    Challenger[] Challengers
)
{
    /// <summary>With this many unsettled sets there may be more, so the second pass looks for them again.</summary>
    public const int MaxUnsettledListed = 4096;

    public static readonly ChangeState Empty = new(null, 0, [], [], []);

    public static ChangeState Merge(ChangeState left, ChangeState right, int top)
    {
        var challengers = left
            .Challengers.Concat(right.Challengers)
            .OrderBy(challenger => challenger.Model, Ranked.Order);
        return new(
            left.Contenders ?? right.Contenders,
            left.Count + right.Count,
            [.. left.Unsettled.Concat(right.Unsettled).Order().Take(MaxUnsettledListed)],
            Earliest([.. left.First, .. right.First], top),
            [.. challengers.DistinctBy(challenger => challenger.Rows, IndexesComparer.Instance)]
        );
    }

    /// <summary>The first changes in row order. Of two for one set, the one listed first stands.</summary>
    public static SetChange[] Earliest(SetChange[] changes, int top)
    {
        var distinct = changes.DistinctBy(change => change.Rows, IndexesComparer.Instance);
        return [.. distinct.OrderBy(change => change.Rows, IndexesComparer.Instance).Take(top)];
    }
}
