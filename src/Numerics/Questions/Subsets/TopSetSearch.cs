using Influence.Numerics.Searching;
using Influence.Numerics.Subsets.Objectives;
using Influence.Numerics.Subsets.Stepwise;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets;

/// <summary>
/// The top sets by a measure. The stepwise searches, improved by swaps, give it a full list to beat from the start.
/// </summary>
internal sealed class TopSetSearch : SetListSearch
{
    private const int MaxSwapRounds = 10;
    private const int Descents = 100;

    private static readonly TimeSpan SamplingTime = TimeSpan.FromSeconds(1);

    private readonly Lazy<Objective> objective;

    // Each is kept only when the clock did not cut it short.
    private Guess[]? guesses;
    private Ranked[]? seed;

    public TopSetSearch(SubsetProblem problem)
        : base(problem) => objective = new(() => MeasureObjectives.For(problem));

    protected override Objective Objective => objective.Value;

    /// <summary>What each stepwise search that there is time for ends with.</summary>
    public IReadOnlyList<Guess> Guesses(SliceClock clock)
    {
        if (guesses is not null)
            return guesses;
        var (found, isComplete) = new StepwiseSearches(Problem).Run(clock);
        return isComplete ? guesses = found : found;
    }

    public override Ranked[] Seed(SliceClock clock)
    {
        if (seed is not null)
            return seed;
        int top = Problem.Settings.Top;
        var board = new Leaderboard(top, Ranked.Best(Guesses(clock).Select(guess => guess.Set), top));
        if (clock.IsOver)
            return [.. board.Entries];
        var order = Objective.Order;
        return clock.TryRun(() => Swap(board, order)) ? seed = [.. board.Entries] : [.. board.Entries];
    }

    /// <summary>
    /// A rough time on one core. Only where scoring every set would take long does it sample the pruned tree, and it
    /// gives NaN where the clock is over before there is a seed to prune by.
    /// </summary>
    public double EstimateSeconds(SliceClock clock)
    {
        if (Problem.Settings.Stepwise)
            return 0;
        double perUpdate = (20 + Problem.Geometry.Fit.Rank) * 2e-10,
            everySet = (double)Problem.SetCount * perUpdate;
        if (Problem.IsExhaustive || everySet < 1)
            return everySet;
        if (!clock.IsOver)
            _ = Seed(clock);
        if (seed is null)
            return double.NaN;
        var sampling = new SliceClock(SamplingTime);
        var walk = Walk(new Leaderboard(Problem.Settings.Top, seed));
        return perUpdate * walk.EstimateUpdates(Problem.Settings.Size, Descents, () => clock.IsOver || sampling.IsOver);
    }

    protected override ISetJudge Judge(Leaderboard board) => new TopSetJudge(Problem, board);

    private void Swap(Leaderboard board, RowOrder order)
    {
        var walk = Walk(board);
        int end = Math.Min(order.Count, StepwiseSearches.PoolSize);
        var positions = Enumerable.Range(0, end).ToDictionary(position => order.Rows[position]);
        if (Problem.FirstSet(order.Rows.Take(end)) is { } leading)
            Judge(board).Offer(leading);

        // Swapping from the runners-up too fills the list with sets that differ from the best in more than one row.
        HashSet<Ranked> tried = [];
        for (int round = 0; round < MaxSwapRounds; round++)
        {
            var next = board.Entries.FirstOrDefault(set =>
                !tried.Contains(set) && set.Indexes.All(positions.ContainsKey)
            );
            if (next is null)
                break;
            tried.Add(next);
            foreach (int leaving in next.Indexes)
                walk.Complete([.. next.Indexes.Where(row => row != leaving).Select(row => positions[row])], end);
        }
    }

    private sealed class TopSetJudge(SubsetProblem problem, Leaderboard board) : ISetJudge
    {
        public double Cutoff => board.Cutoff;

        public bool IsSelective => problem.Settings.Minimal;

        public void Offer(int[] rows)
        {
            if (!IsBeaten(rows) && problem.Rank(rows, Cutoff) is { } set)
                board.Offer(set);
        }

        public bool Excludes(int[] rows) => problem.Excludes(rows);

        // Where the fit is perfect without a few rows, every set that holds them ties at the end of the scale.
        private bool IsBeaten(int[] rows)
        {
            bool isShare = problem.Settings.Measure is SetMeasure.AndrewsPregibon or SetMeasure.Wilks;
            double bestPossible = isShare ? 0 : double.NegativeInfinity;
            return Cutoff == bestPossible && IndexesComparer.Instance.Compare(rows, board.Entries[^1].Indexes) > 0;
        }
    }
}
