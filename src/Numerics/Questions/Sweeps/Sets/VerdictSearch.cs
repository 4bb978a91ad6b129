using System.Collections.Concurrent;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps.Sets;

/// <summary>
/// Either a branch of the tree of models to walk, or some models to try against a range of blocks of sets.
/// </summary>
internal sealed record VerdictPart(Branch? Branch, int[][] Models, IndexRange Blocks, double Share);

/// <summary>A model that has met some of the blocks, and whether a set in them condemned it.</summary>
internal sealed record Trial(Ranked Model, int Columns, long BlocksMet, bool Condemned);

/// <summary>The models decided, those still on trial, and the census from which the search started.</summary>
internal sealed record Verdicts(SweepState Decided, Trial[] Trials, Census? Census);

/// <summary>
/// Decides which models are acceptable. Witness sets condemn whole subtrees and the census clears the models far under
/// the threshold. The others go on trial against all sets, in batches; a trial ends when its parts have covered every
/// block.
/// </summary>
internal sealed class VerdictSearch(SweepProblem problem, DropTree tree, SetBlocks sets)
    : ISearch<VerdictPart, Verdicts>
{
    private readonly ConcurrentBag<VerdictWalk> idle = [];

    public Verdicts Empty => new(SweepState.Empty, [], null);

    public IReadOnlyList<VerdictPart> Split(Verdicts start) => [Walking(Branch.Root)];

    public double Weigh(VerdictPart part) => part.Share * (part.Blocks.End - part.Blocks.Start) / sets.BlockCount;

    public Verdicts Share(Verdicts state) =>
        state with
        {
            Trials = Array.FindAll(state.Trials, trial => trial.Condemned),
        };

    public Verdicts Merge(Verdicts left, Verdicts right)
    {
        var trials = left
            .Trials.Concat(right.Trials)
            .GroupBy(trial => trial.Model.Indexes, IndexesComparer.Instance)
            .Select(parts =>
                parts.First() with
                {
                    BlocksMet = parts.Sum(part => part.BlocksMet),
                    Condemned = parts.Any(part => part.Condemned),
                }
            )
            .ToLookup(trial => trial.BlocksMet >= sets.BlockCount);
        var decided = trials[true]
            .Where(trial => !trial.Condemned)
            .Select(trial => new SweepState([.. new long[trial.Columns], 1], [trial.Model], trial.Model, []))
            .Append(right.Decided)
            .Aggregate(left.Decided, (sum, state) => SweepState.Merge(sum, state, problem.Settings.Top));
        return new Verdicts(decided, [.. trials[false]], left.Census ?? right.Census);
    }

    public Slice<VerdictPart, Verdicts> Run(VerdictPart part, Verdicts known, SliceClock clock)
    {
        if (part.Branch is null)
            return Try(part, known, clock);
        var walk = idle.TryTake(out var spare) ? spare : new VerdictWalk(problem, tree, sets);
        var (cleared, doubtful, branches) = walk.Run(part.Branch, known, clock);
        idle.Add(walk);
        var tried = Try(
            part with
            {
                Branch = null,
                Models = doubtful,
                Share = part.Share - branches.Sum(branch => branch.Share()),
            },
            known,
            clock
        );
        return new(
            tried.Found with
            {
                Decided = cleared,
            },
            [.. branches.Select(Walking), .. tried.Remaining],
            tried.Work
        );
    }

    private VerdictPart Walking(Branch branch) => new(branch, [], new(0, sets.BlockCount), branch.Share());

    private Slice<VerdictPart, Verdicts> Try(VerdictPart part, Verdicts known, SliceClock clock)
    {
        var condemned = known
            .Trials.Where(trial => trial.Condemned)
            .Select(trial => trial.Model.Indexes)
            .ToHashSet(IndexesComparer.Instance);
        var models = Array.ConvertAll(part.Models, terms => new ReducedSets(problem, terms));
        var standing = models.Where(model => !condemned.Contains(model.Model.Terms)).ToHashSet();
        long next = part.Blocks.Start,
            work = 0;
        while (standing.Count > 0 && next < part.Blocks.End && (next == part.Blocks.Start || !clock.IsOver))
        {
            var block = sets.Block(next++);
            work += (long)standing.Count * block.Count;
            standing.RemoveWhere(model => model.IsCondemnedBy(block, problem));
        }

        // A condemned model need meet no more sets, so it is credited with this part's whole range.
        Trial[] trials =
        [
            .. models.Select(model => new Trial(
                new Ranked(model.Model.Terms, problem.GammaKey(model.Model.Extra, model.Model.Columns)),
                model.Model.Columns,
                (standing.Contains(model) ? next : part.Blocks.End) - part.Blocks.Start,
                !standing.Contains(model)
            )),
        ];
        var rest = part with { Models = [.. standing.Select(model => model.Model.Terms)] };
        return new(
            Empty with
            {
                Trials = trials,
            },
            standing.Count == 0
                ? []
                : [.. (part.Blocks with { Start = next }).Halves().Select(blocks => rest with { Blocks = blocks })],
            work
        );
    }
}

/// <summary>
/// Walks the tree with the witness sets in the stack's lanes, until it has a batch of models that they leave in doubt.
/// </summary>
internal sealed class VerdictWalk(SweepProblem problem, DropTree tree, SetBlocks sets)
    : DropWalk(tree, new DropStack(problem, tree, CensusSearch.MaxWitnesses), leafColumns: 0)
{
    private const int BatchModels = 128;

    private readonly List<int[]> doubtful = [];
    private AcceptableModels cleared = new(problem, []);
    private DeletedSet[] witnesses = [];
    private double[] acceptableBelow = [];

    protected override bool IsFull => doubtful.Count >= BatchModels;

    public (SweepState Cleared, int[][] Doubtful, List<Branch> Remaining) Run(
        Branch branch,
        Verdicts known,
        SliceClock clock
    )
    {
        var census = problem.Settings.Exhaustive ? null : known.Census;
        witnesses =
        [
            .. (census?.Witnesses ?? []).Select(witness => sets.Describe(witness.Indexes)).OfType<DeletedSet>(),
        ];
        acceptableBelow = census?.AcceptableBelow ?? [];
        cleared = new AcceptableModels(problem, known.Decided.Top);
        doubtful.Clear();
        Stack.Track(Array.ConvertAll(witnesses, witness => witness.Rows));
        var remaining = Walk(branch, clock);
        return (cleared.ToState(), [.. doubtful], remaining);
    }

    protected override bool IsCondemned(int smallest)
    {
        double error = problem.Margin * (problem.Fit.Rss + Stack.Extra),
            ratio = problem.Ratio(smallest);
        var rssWithout = Stack.RssWithout();
        for (int lane = 0; lane < witnesses.Length; lane++)
        {
            if (rssWithout[lane] - (error / witnesses[lane].Complement.Determinant) > ratio * witnesses[lane].Rss)
                return true;
        }

        return false;
    }

    protected override void Visit(List<int> free)
    {
        if (!problem.IsReduced(Stack.Columns))
            return;
        if (
            acceptableBelow.Length == 0
            || Stack.Extra + (problem.Margin * (problem.Fit.Rss + Stack.Extra)) >= acceptableBelow[Stack.Columns]
        )
            doubtful.Add(Tree.ModelWithout(Dropped));
        else if (cleared.Count(Stack.Columns, Stack.Extra))
            cleared.Rank(Tree.ModelWithout(Dropped));
    }
}
