using Influence.Numerics.Searching;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets;

/// <summary>The searches for one size: the top sets, and the sets that cost rank where there can be any.</summary>
internal sealed class RowSetPipeline
{
    private const double TopShare = 0.8;

    private readonly RankLossSearch losses;
    private readonly Step<SetBranch, Ranked[]> top;
    private readonly Step<SetBranch, Ranked[]>? loss;

    public RowSetPipeline(SubsetProblem problem)
    {
        (Problem, Search, losses) = (problem, new(problem), new(problem));
        var (size, limit) = (problem.Settings.Size, problem.Settings.TimeLimit);
        top = StepOf($"subsets-{size}", $"Searching sets of {size}", Search);
        if (losses.IsNeeded)
            loss = StepOf($"rank-loss-{size}", $"Checking the rank without sets of {size}", losses);
        Steps = loss is null ? Pipeline.Of(top, limit) : new([new(top, TopShare), new(loss, 1)], limit);
    }

    public SubsetProblem Problem { get; }

    public TopSetSearch Search { get; }

    public Pipeline Steps { get; }

    public RowSets Conclude(IOutcomes outcomes)
    {
        var sets = outcomes.Of(top);
        var deficient = loss is null ? new(losses.Singles, []) : outcomes.Of(loss);
        return new()
        {
            Sets = [.. sets.State.Select(set => Problem.Describe(set.Indexes))],
            RankDeficient = [.. deficient.State.Select(set => set.Indexes)],
            SetCount = Problem.SetCount,
            Proved = sets.IsFinished && deficient.IsFinished && !Problem.Settings.Stepwise,
        };
    }

    private static Step<SetBranch, Ranked[]> StepOf(string name, string title, SetListSearch search) =>
        new(name, title, () => search) { First = (_, clock) => search.Seed(clock) };
}
