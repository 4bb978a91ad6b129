using System.Collections.Concurrent;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>
/// Models as the selection defines them, ready to be scored without sets. Threads share it, and it keeps a few
/// thousand.
/// </summary>
internal sealed class SelectedModels(SweepProblem problem)
{
    private const double MaxEntriesKept = 4e7;

    private readonly ConcurrentDictionary<int[], ReducedSets> kept = new(IndexesComparer.Instance);
    private readonly bool tabled = problem.Settings.DeleteSize > 1;
    private int keptCount;

    private double EntriesPerModel =>
        (problem.Fit.Rank + 2.0) * (problem.Fit.Rank + (tabled ? problem.Fit.RowCount : 0));

    public ReducedSets Of(int[] terms)
    {
        if (kept.TryGetValue(terms, out var known))
            return known;
        bool hasRoom = Volatile.Read(ref keptCount) * EntriesPerModel < MaxEntriesKept;
        var model = new ReducedSets(problem, new SelectedFit(problem.Selection.Space, terms), tabled && hasRoom);
        if (hasRoom && kept.TryAdd(terms, model))
            Interlocked.Increment(ref keptCount);
        return model;
    }

    /// <summary>Null for what the selection passes over: no column, or a term that adds nothing.</summary>
    public ReducedSets? IfCandidate(int[] terms)
    {
        bool hasColumn = terms.Length > 0 || problem.Fit.Design.HasIntercept;
        bool isCandidate = problem.HasAliasing
            ? kept.ContainsKey(terms) || problem.Selection.Space.Evaluate(terms) is not null
            : hasColumn;
        return isCandidate ? Of(terms) : null;
    }
}
