using System.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Acceptance;
using Influence.Numerics.Sweeps.Stability;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>Counting against single rows, which is one search.</summary>
internal sealed class RowCounting : ICounting
{
    private readonly SweepProblem problem;
    private readonly Lazy<DropTree> tree;
    private readonly Lazy<RowFacts> rows;
    private readonly Step<Branch, SweepState> count;

    public RowCounting(SweepProblem problem, Lazy<DropTree> tree, CountingPlan plan)
    {
        (this.problem, this.tree, rows) = (problem, tree, new(() => new RowFacts(problem)));
        Acceptability = new(() => rows.Value);
        count = new("sweep", "Counting acceptable models", () => new RowSweep(problem, tree, rows))
        {
            // The first version also looked for the rows that change the choice, in every sweep.
            Version = 2,
            Effort = plan.Effort,
            Parts = earlier => plan.Counts(earlier) ? [Branch.Root] : [],
        };
    }

    public Lazy<IAcceptability> Acceptability { get; }

    public IEnumerable<Turn> Turns => [new(count, 1)];

    public Tally Conclude(IOutcomes outcomes)
    {
        var counted = outcomes.Of(count);
        var undecided = counted.IsFinished ? 0 : tree.Value.CountReduced(counted.Remaining).Aggregate(BigInteger.Add);
        int skipped = problem.Fit.RowCount - rows.Value.Deletable.Length;
        return new(counted.State, undecided, counted.IsFinished, rows.Value.InfluentialCount, skipped);
    }

    public SweptModel[] Describe(int[][] listed, IOutcomes outcomes) =>
        Parallelism.Map(listed.Length, place => Describe(listed[place]));

    public SweptModel Describe(int[] terms)
    {
        var model = new ReducedFit(problem, terms);
        var (extraWithout, predicted) = model.WithoutEachRow();
        var (excess, row) = rows.Value.Worst(extraWithout);
        return SweptModel.Of(problem, model, predicted, excess, row < 0 ? [] : [row]);
    }

    /// <summary>
    /// The changes among the models that an exhaustive count met, and one more that stands for all rows.
    /// </summary>
    public Changes ChangesMet(IOutcomes outcomes, int[] best)
    {
        var counted = outcomes.Of(count);
        var champions = new RowChampions(problem, rows.Value);
        foreach (int[] model in counted.State.Contenders.Append(best))
            champions.Offer(model);
        int[] chosen = champions.Whole.Indexes;
        int[] changed = [.. rows.Value.Deletable.Where(row => !champions.Without(row).SequenceEqual(chosen))];
        var first = changed.Take(problem.Settings.Top).Select(row => new ModelChange([row], champions.Without(row)));
        return new(chosen, changed.Length, [.. first], counted.IsFinished);
    }
}
