using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Acceptance;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>Tests a model against every pair or triple in one go, which suits up to a million or two of them.</summary>
internal sealed class SetAcceptability : IAcceptability
{
    public const long MaxSets = 2_000_000;

    private const int SampledBlocks = 32;
    private const double OperationsPerSet = 30;

    private readonly SweepProblem problem;
    private readonly SetBlocks sets;
    private readonly List<DeletedSet> witnesses;

    public SetAcceptability(SweepProblem problem, SetBlocks sets)
    {
        (this.problem, this.sets) = (problem, sets);
        var census = new CensusSearch(problem, sets);
        var counted = census.Run(new IndexRange(0, sets.BlockCount), census.Empty, SliceClock.Unlimited).Found;
        witnesses = [.. counted.Witnesses.Select(witness => sets.Describe(witness.Indexes)).OfType<DeletedSet>()];
        AcceptableBelow = counted.AcceptableBelow;

        // Any one judging set gives a valid limit, and the calm ones give the lowest.
        var judges = Array.FindAll(sets.Sample(SampledBlocks), set => set.Judges);
        double Limit(int columns) =>
            judges
                .Select(set => set.Reach((problem.Ratio(columns) - 1) * set.Rss))
                .Append(double.PositiveInfinity)
                .Min();
        InferiorAbove = [.. Enumerable.Range(0, problem.Fit.Rank + 1).Select(Limit)];
    }

    public double[] AcceptableBelow { get; }

    public double[] InferiorAbove { get; }

    public double OperationsPerTest => sets.Count * OperationsPerSet;

    public bool PassesEveryDeletion(ReducedFit model)
    {
        var deleted = new ReducedSets(problem, model);
        bool stands = !deleted.IsCondemnedBy(witnesses, problem);
        for (long block = 0; stands && block < sets.BlockCount; block++)
            stands = !deleted.IsCondemnedBy(sets.Block(block), problem);
        return stands;
    }
}
