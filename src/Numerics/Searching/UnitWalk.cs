namespace Influence.Numerics.Searching;

/// <summary>The sets that begin with some positions, rising, and go on with one from a range.</summary>
internal sealed record UnitBranch(int[] Chosen, int Next, int Stop);

/// <summary>Decides on the sets that a walk passes. They are given as rising positions.</summary>
internal interface IUnitJudge
{
    /// <summary>
    /// Whether no set matters that begins so and takes the rest from position <paramref name="next"/> on.
    /// </summary>
    bool RulesOut(ReadOnlySpan<int> chosen, int next);

    /// <summary>
    /// Takes a set of any size up to the walk's, and says whether larger sets that hold it can matter.
    /// </summary>
    bool Visit(ReadOnlySpan<int> chosen);
}

/// <summary>Enumerates the sets of units up to a size, depth first, in slices.</summary>
internal sealed class UnitWalk(int count, int size)
{
    public UnitBranch Root => new([], 0, count);

    /// <summary>The number of ways to choose, as a double.</summary>
    public static double Combinations(int count, int size) =>
        size > count
            ? 0
            : Enumerable.Range(0, size).Aggregate(1.0, (ways, taken) => ways * (count - taken) / (taken + 1));

    /// <summary>A branch's share of the sets of full size.</summary>
    public double Weigh(UnitBranch branch)
    {
        double From(int position) => Combinations(count - position, size - branch.Chosen.Length);
        double share = (From(branch.Next) - From(branch.Stop)) / Combinations(count, size);
        return double.IsFinite(share) ? share : 0;
    }

    /// <summary>
    /// Walks a branch until the clock is over. Returns what is left, the deepest last, and the sets visited.
    /// </summary>
    public (List<UnitBranch> Remaining, long Visited) Run(UnitBranch branch, IUnitJudge judge, SliceClock clock)
    {
        int[] chosen = [.. branch.Chosen, .. new int[size - branch.Chosen.Length]];
        List<UnitBranch> remaining = [];
        long visited = 0;
        void Walk(int depth, int next, int stop)
        {
            for (; next < stop && !judge.RulesOut(chosen.AsSpan(0, depth), next); next++)
            {
                if (remaining.Count > 0 || (visited > 0 && clock.IsOver))
                {
                    remaining.Insert(0, new(chosen[..depth], next, stop));
                    return;
                }

                visited++;
                chosen[depth] = next;
                if (judge.Visit(chosen.AsSpan(0, depth + 1)) && depth + 1 < size)
                    Walk(depth + 1, next + 1, count);
            }
        }

        Walk(branch.Chosen.Length, branch.Next, branch.Stop);
        if (remaining is [var only] && only.Stop - only.Next > 1)
        {
            int middle = (only.Next + only.Stop) / 2;
            remaining = [only with { Next = middle }, only with { Stop = middle }];
        }

        return (remaining, visited);
    }
}
