using System.Numerics;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Acceptance;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>
/// Counting against pairs or triples. There are too many sets to keep anything for each, so it is three searches: a
/// census of the sets, the verdicts on the models, and a last pass for the listed models' largest D.
/// </summary>
internal sealed class SetCounting : ICounting
{
    private readonly SweepProblem problem;
    private readonly SetBlocks sets;
    private readonly Lazy<DropTree> tree;
    private readonly Step<IndexRange, Census> census;
    private readonly Step<VerdictPart, Verdicts> verdicts;
    private readonly Step<IndexRange, WorstSets> worst;

    public SetCounting(SweepProblem problem, SetBlocks sets, Lazy<DropTree> tree, CountingPlan plan)
    {
        (this.problem, this.sets, this.tree) = (problem, sets, tree);
        Acceptability = sets.Count <= SetAcceptability.MaxSets ? new(() => new SetAcceptability(problem, sets)) : null;
        var judge = new Lazy<VerdictSearch>(() => new(problem, tree.Value, sets));
        census = new("sweep-census", "Testing sets of rows", () => new CensusSearch(problem, sets)) { Version = 2 };
        verdicts = new("sweep-verdicts", "Counting acceptable models", () => judge.Value)
        {
            Version = 2,
            First = (earlier, _) => judge.Value.Empty with { Census = Usable(earlier.Of(census)) },
            Effort = plan.Effort,
            Parts = earlier => plan.Counts(earlier) ? judge.Value.Split(judge.Value.Empty) : [],
        };
        worst = new("sweep-worst", "Finding each listed model's worst set", () => new WorstSearch(problem, sets))
        {
            First = (earlier, _) => new(plan.Listed(earlier), []),
        };
    }

    public Lazy<IAcceptability>? Acceptability { get; }

    public IEnumerable<Turn> Turns =>
        [new(census, 1, ShareOfRest: 0.5), new(verdicts, 1, ShareOfRest: 0.7), new(worst, 1)];

    public Tally Conclude(IOutcomes outcomes)
    {
        var (state, unfinished) = outcomes.Of(verdicts);
        var branches = unfinished.Select(part => part.Branch).OfType<Branch>();
        var undecided = tree.Value.CountReduced(branches).Aggregate(BigInteger.Add) + state.Trials.Length;
        var counted = outcomes.Of(census);
        return new(
            state.Decided,
            undecided,
            counted.IsFinished && unfinished.Count == 0,
            counted.State.Influential,
            counted.State.Skipped
        );
    }

    /// <summary>A largest D is undefined where the last pass was cut short.</summary>
    public SweptModel[] Describe(int[][] listed, IOutcomes outcomes)
    {
        var found = outcomes.Of(worst);
        return
        [
            .. listed.Select((terms, place) => Describe(terms, found.IsFinished ? found.State.Worst[place] : null)),
        ];
    }

    public SweptModel Describe(int[] terms)
    {
        var model = new ReducedSets(problem, terms);
        Ranked? found = null;
        for (long block = 0; block < sets.BlockCount; block++)
            found = model.Worst(sets.Block(block), found);
        return Describe(terms, found);
    }

    /// <summary>A census that was cut short still has witnesses, but clears no model.</summary>
    private static Census Usable(Outcome<IndexRange, Census> census) =>
        census.IsFinished ? census.State : census.State with { AcceptableBelow = [] };

    private SweptModel Describe(int[] terms, Ranked? found)
    {
        var model = new ReducedFit(problem, terms);
        return SweptModel.Of(
            problem,
            model,
            model.WithoutEachRow().Predicted,
            -found?.Value ?? double.NaN,
            found?.Indexes ?? []
        );
    }
}
