using System.Collections.Concurrent;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>
/// Counts the models that are acceptable without each single row, as a search over branches of the tree of models.
/// An exhaustive one also finds the best model without each row as it goes.
/// </summary>
internal sealed class RowSweep(SweepProblem problem, Lazy<DropTree> tree, Lazy<RowFacts> rows)
    : ISearch<Branch, SweepState>
{
    private readonly Lazy<RowChampions> champions = new(() => new(problem, rows.Value));
    private readonly ConcurrentBag<RowWalk> idleWalks = [];

    public SweepState Empty => SweepState.Empty;

    public IReadOnlyList<Branch> Split(SweepState start) => [Branch.Root];

    public double Weigh(Branch part) => part.Share();

    public Slice<Branch, SweepState> Run(Branch part, SweepState known, SliceClock clock)
    {
        var best = problem.Settings.Exhaustive ? champions.Value : null;
        foreach (int[] model in known.Contenders.Append(tree.Value.Seed))
            best?.Offer(model);
        var walk = idleWalks.TryTake(out var idle) ? idle : new RowWalk(problem, tree.Value, rows.Value, best);
        var slice = walk.Run(part, known, clock);
        idleWalks.Add(walk);
        return slice;
    }

    public SweepState Merge(SweepState left, SweepState right) => SweepState.Merge(left, right, problem.Settings.Top);
}
