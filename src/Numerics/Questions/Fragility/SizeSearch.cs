using Influence.Numerics.Searching;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Fragility;

/// <param name="Lower">The lower bound before this search.</param>
/// <param name="Best">
/// The smallest set found, and of several the earliest. One from before counts as half a row smaller, so that its own
/// size is not searched.
/// </param>
internal sealed record SizeState(int Lower, Ranked[] Best)
{
    public static SizeState Of(Bracket start) =>
        new(start.Lower, start.Rows is { } rows ? [new(rows, rows.Length - 0.5)] : []);
}

/// <summary>
/// Closes a bracket from below: it searches the sets up to one size, then up to the next. The branch at the root of a
/// size is never divided, and hands on to the next size when it is done.
/// </summary>
internal sealed class SizeSearch(FragilityProblem problem) : ISearch<SetBranch, SizeState>
{
    // A walk keeps a few numbers for every row at every depth.
    private const int MaxRowsByDepth = 5_000_000;
    private const int DepthAlwaysAllowed = 10;

    // Beyond this size a walk finishes only where the bounds are close, which shows that leverage matters little.
    private const int DeepSize = 20;
    private const double CloseBounds = 1.25;

    private readonly Lazy<RowOrder> order = new(() => MarginObjective.OrderRows(problem));

    public SizeState Empty => new(0, []);

    public IReadOnlyList<SetBranch> Split(SizeState start) =>
        start.Best is [{ Indexes: [] }] || !problem.Fit.IsPlain || problem.Fit.IsPerfect
            ? []
            : Level(problem.Settings.Exhaustive ? 1 : Math.Max(1, start.Lower), start);

    // How much work the larger sizes hold is unknown, so progress is left to the time limit.
    public double Weigh(SetBranch part) => part.Chosen.Length == 0 ? 1 : 0;

    public Slice<SetBranch, SizeState> Run(SetBranch part, SizeState known, SliceClock clock)
    {
        if (part.Size > LastSize(known))
            return new(Empty, [], 0);
        var board = new Leaderboard(1, known.Best);
        var objective = new MarginObjective(order.Value, problem, part.Size);
        var walk = new SetWalk(objective, new RefitJudge(problem, board), 1, problem.Settings.Exhaustive);
        var left = walk.Run(part.Within(order.Value), clock);
        if (part.Chosen.Length == 0 && left is not [{ Chosen.Length: 0 }, ..])
            left.InsertRange(0, Level(part.Size + 1, known with { Best = [.. board.Entries] }));
        var found = new SizeState(0, [.. board.Entries.Except(known.Best)]);
        return new(found, left is [{ Chosen.Length: > 0 } only] ? only.Halves() : left, walk.Work);
    }

    public SizeState Merge(SizeState left, SizeState right) =>
        new(Math.Max(left.Lower, right.Lower), Ranked.Best([.. left.Best, .. right.Best], 1));

    public Bracket Conclude(Outcome<SetBranch, SizeState> outcome)
    {
        var (state, remaining) = outcome;
        var bracket = new Bracket(state.Lower, state.Best.FirstOrDefault()?.Indexes);
        if (!problem.Fit.IsPlain)
            return bracket;
        int finished = Math.Min(LastSize(state), remaining.Min(part => (int?)part.Size - 1) ?? int.MaxValue);
        return bracket.AtLeast(Math.Min(finished + 1, bracket.Upper(problem)));
    }

    private int LastSize(SizeState state)
    {
        int below = state.Best is [var best] ? (int)Math.Floor(best.Value) : problem.LargestSize;

        // A search that is hopeless never starts, so it finds no set that would change this.
        bool isHopeless = state.Lower > DeepSize && below > CloseBounds * state.Lower && !problem.Settings.Exhaustive;
        return Math.Min(below, isHopeless ? 0 : Math.Max(DepthAlwaysAllowed, MaxRowsByDepth / problem.Fit.RowCount));
    }

    private SetBranch[] Level(int size, SizeState state) =>
        size <= LastSize(state) ? [SetBranch.Root(size, problem.Fit.RowCount)] : [];

    private sealed class RefitJudge(FragilityProblem problem, Leaderboard board) : ISetJudge
    {
        public double Cutoff => 0;

        public void Offer(int[] rows)
        {
            var set = new Ranked(rows, rows.Length);
            bool isBetter = board.Entries is not [var best] || Ranked.Order.Compare(set, best) < 0;
            if (isBetter && problem.Without(rows) is { Overturns: true })
                board.Offer(set);
        }

        public bool Excludes(int[] rows) => problem.Without(rows) is null;
    }
}
