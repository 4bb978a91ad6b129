using Influence.Numerics.Searching;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets;

/// <summary>A branch and bound whose state is a short ordered list of sets.</summary>
internal abstract class SetListSearch(SubsetProblem problem) : ISearch<SetBranch, Ranked[]>
{
    public Ranked[] Empty => [];

    protected SubsetProblem Problem => problem;

    protected abstract Objective Objective { get; }

    /// <summary>What is known before the search starts, or as much of it as the clock allows.</summary>
    public abstract Ranked[] Seed(SliceClock clock);

    public virtual IReadOnlyList<SetBranch> Split(Ranked[] start) =>
        problem.Settings.Stepwise ? [] : [SetBranch.Root(problem.Settings.Size, problem.Geometry.Fit.RowCount)];

    public double Weigh(SetBranch part) => part.Weight;

    public Slice<SetBranch, Ranked[]> Run(SetBranch part, Ranked[] known, SliceClock clock)
    {
        var board = new Leaderboard(problem.Settings.Top, known);
        var walk = Walk(board);
        var left = walk.Run(part.Within(Objective.Order), clock);
        return new([.. board.Entries.Except(known)], left is [var only] ? only.Halves() : left, walk.Work);
    }

    public Ranked[] Merge(Ranked[] left, Ranked[] right) =>
        right.Length == 0 ? left : Ranked.Best([.. left, .. right], problem.Settings.Top);

    protected SetWalk Walk(Leaderboard board) =>
        new(Objective, Judge(board), problem.Settings.Top, problem.IsExhaustive);

    protected abstract ISetJudge Judge(Leaderboard board);
}
