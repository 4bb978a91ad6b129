using Influence.Numerics.Searching;
using Influence.Numerics.Subsets.Objectives;
using Influence.Numerics.Subsets.Tree;

namespace Influence.Numerics.Subsets;

/// <summary>
/// The minimal sets, up to the problem's size, whose deletion costs rank: the smallest first, then by their rows.
/// </summary>
internal sealed class RankLossSearch(SubsetProblem problem) : SetListSearch(problem)
{
    // Rounding can leave the leverages of a set that costs rank a little short of 1.
    private const double NearlyOne = 0.999;

    private readonly Lazy<Objective> objective = new(() =>
        new EigenvalueObjective(
            new RowOrder(
                problem.Geometry,
                row => problem.Geometry.Fit.Deletions.Leverage[row],
                problem.Geometry.ComparePoints,
                int.MaxValue
            ),
            seeksRankLoss: true
        )
    );

    /// <summary>The rows of leverage 1.</summary>
    public Ranked[] Singles =>
        [
            .. Enumerable
                .Range(0, Complement.Length)
                .Where(row => Complement[row] == 0)
                .Take(Problem.Settings.Top)
                .Select(row => new Ranked([row], 1)),
        ];

    /// <summary>Whether any other rows have leverage enough to cost rank together.</summary>
    public bool IsNeeded =>
        Largest
            .Of(Complement.Length, Problem.Settings.Size, row => Complement[row] == 0 ? double.NaN : -Complement[row])
            .Sum(row => 1 - Complement[row]) >= NearlyOne;

    protected override Objective Objective => objective.Value;

    private double[] Complement => Problem.Geometry.Fit.Deletions.Complement;

    public override Ranked[] Seed(SliceClock clock) => Singles;

    public override IReadOnlyList<SetBranch> Split(Ranked[] start) => IsNeeded ? base.Split(start) : [];

    protected override ISetJudge Judge(Leaderboard board) => new RankLossJudge(Problem, board);

    private sealed class RankLossJudge(SubsetProblem problem, Leaderboard board) : ISetJudge
    {
        public double Cutoff => 0;

        public bool IsSelective => true;

        public void Offer(int[] rows)
        {
            var set = new Ranked(rows, rows.Length);
            bool isTooLate =
                board.Entries.Count == problem.Settings.Top && Ranked.Order.Compare(set, board.Entries[^1]) > 0;
            bool IsMinimal() => !rows.Any(kept => LosesRank([.. rows.Where(row => row != kept)]));
            if (!isTooLate && !HoldsListed(rows) && LosesRank(rows) && IsMinimal())
                board.Offer(set);
        }

        public bool Excludes(int[] rows) => rows.Length + 1 > board.Cutoff || HoldsListed(rows);

        private bool HoldsListed(int[] rows) =>
            board.Entries.Any(listed => !listed.Indexes.AsSpan().ContainsAnyExcept(rows));

        private bool LosesRank(int[] rows) => new SetFit(problem.Geometry, rows).LosesRank;
    }
}
