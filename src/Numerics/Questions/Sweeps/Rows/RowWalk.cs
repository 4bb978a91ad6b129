using System.Runtime.CompilerServices;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>
/// One thread's walk for single deletions. SS(i) only rises as terms leave, so a subtree's first model bounds all of
/// it, and one witness row condemns it.
/// </summary>
internal sealed class RowWalk : DropWalk
{
    private const int PrunedBatchColumns = 7;

    private readonly SweepProblem problem;
    private readonly RowFacts rows;
    private readonly RowChampions? champions;
    private readonly double[] bestScores;
    private readonly ModelBatch batch;
    private readonly RowScreen screen;
    private AcceptableModels acceptable;
    private long work;

    /// <summary>
    /// With <paramref name="champions"/> every model meets every row, and the best are offered to them.
    /// </summary>
    public RowWalk(SweepProblem problem, DropTree tree, RowFacts rows, RowChampions? champions)
        : base(tree, new DropStack(problem, tree, rows.Tracked.Length), BatchColumns(problem.Settings))
    {
        (this.problem, this.rows, this.champions) = (problem, rows, champions);
        bestScores = champions?.Scores ?? [.. Enumerable.Repeat(double.NegativeInfinity, rows.PaddedCount)];
        Stack.Track([.. rows.Tracked.Select(row => new[] { row })]);
        batch = new ModelBatch(Stack);
        screen = new RowScreen(problem, rows);
        acceptable = new AcceptableModels(problem, []);
    }

    public Slice<Branch, SweepState> Run(Branch branch, SweepState known, SliceClock clock)
    {
        (acceptable, work) = (new AcceptableModels(problem, known.Top), 0);
        var remaining = Walk(branch, clock);
        return new(acceptable.ToState() with { Contenders = champions?.Holders() ?? [] }, remaining, work);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override bool IsCondemned(int smallest)
    {
        if (champions is not null)
            return false;
        var (error, ratio) = (problem.Margin * (problem.Fit.Rss + Stack.Extra), problem.Ratio(smallest));
        bool condemned = Stack.Extra - error > rows.InferiorAbove[smallest];
        var rssWithout = Stack.RssWithout();
        for (int lane = 0; lane < rows.Tracked.Length && !condemned; lane++)
        {
            int row = rows.Tracked[lane];
            condemned = rssWithout[lane] - (error / rows.Complements[row]) > ratio * rows.JudgedRss[row];
        }

        return condemned;
    }

    protected override void Visit(List<int> free)
    {
        batch.Prepare(Tree, free);
        if (ChooseWanted())
            screen.Run(batch, bestScores);
        Collect();
    }

    private static int BatchColumns(SweepSettings settings) =>
        settings.BatchColumns ?? (settings.Exhaustive ? ModelBatch.MaxColumns : PrunedBatchColumns);

    /// <summary>Settles what the bounds can, and says whether any model must still meet the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ChooseWanted()
    {
        var (margin, fullRss, largest) = (problem.Margin, problem.Fit.Rss, Stack.Columns);
        double[]? wholeReach = champions?.WholeReach;
        int wanted = 0;
        for (int index = 0; index < batch.Count; index++)
        {
            if (batch.IsModel(index))
            {
                int columns = largest - int.PopCount(index);
                double extra = batch.Extra[index];
                double error = margin * (fullRss + extra);
                bool inferior = extra - error > rows.InferiorAbove[columns];
                bool contends = wholeReach is not null && extra - error <= wholeReach[columns];
                batch.Verdicts[index] =
                    (inferior ? Verdict.Inferior : Verdict.None) | (contends ? Verdict.Contender : Verdict.None);
                if (!inferior && extra + error >= rows.AcceptableBelow[columns])
                    wanted++;
                work++;
            }

            batch.WantedBefore[(index / 8) + 1] = wanted;
        }

        return wanted > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect()
    {
        for (int index = 0; index < batch.Count; index++)
        {
            var verdict = batch.Verdicts[index];
            if ((verdict & (Verdict.Inferior | Verdict.Contender)) == Verdict.Inferior || !batch.IsModel(index))
                continue;
            int columns = Stack.Columns - int.PopCount(index);
            if ((verdict & Verdict.Contender) != 0 && columns > 0)
                champions?.Offer(Model(index));
            if ((verdict & Verdict.Inferior) != 0 || !problem.IsReduced(columns))
                continue;
            if ((verdict & Verdict.MaybeInferior) != 0 && !rows.PassesEveryDeletion(new(problem, Model(index))))
                continue;
            if (acceptable.Count(columns, batch.Extra[index]))
                acceptable.Rank(Model(index));
        }
    }

    private int[] Model(int index) => Tree.ModelWithout(Dropped.Concat(batch.DroppedPositions(index)));
}
