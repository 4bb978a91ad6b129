using System.Collections.Concurrent;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection.Gram;

namespace Influence.Numerics.Selection;

/// <summary>
/// Branch and bound over subsets of terms, for any judge. One instance serves many threads, and spaces of one rank.
/// </summary>
internal sealed class ModelTree
{
    private readonly ConcurrentBag<GramSearch> idle = [];

    /// <summary>Searches a subtree until the clock is over, and returns what is left of it, the nearest last.</summary>
    public (List<Subtree> Remaining, long Nodes) Search(
        ModelSpace space,
        Subtree part,
        IModelJudge judge,
        SliceClock clock,
        double thoroughness = 1
    )
    {
        var walk = new SelectWalk(judge, clock) { Thoroughness = thoroughness };
        var gram = idle.TryTake(out var spare) ? spare : GramSearch.Create(space);
        new StableSearch(space, gram, walk).Run(part);
        idle.Add(gram);
        walk.Remaining.Reverse();
        return (walk.Remaining, walk.Nodes);
    }
}
