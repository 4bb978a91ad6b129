using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using static Influence.Numerics.Sweeps.Rows.RowKernel;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>
/// Feeds the kernel one block of rows at a time. Its memory depends on neither the rows nor the models.
/// </summary>
internal sealed unsafe class RowScreen
{
    private const int LevelVectors = 2 * (ModelBatch.MaxColumns + 1);
    private const int FrameVectors = (ModelBatch.MaxColumns + 2) * (ModelBatch.MaxColumns + 3) / 2;

    private readonly SweepProblem problem;
    private readonly RowFacts rows;
    private readonly double[] memory;
    private readonly double* levels;
    private readonly double* frames;
    private readonly double* q;

    public RowScreen(SweepProblem problem, RowFacts rows)
    {
        this.problem = problem;
        this.rows = rows;
        memory = Lanes.AllocateAligned((LevelVectors + FrameVectors + problem.Fit.Rank) * Stride, out levels);
        frames = levels + (LevelVectors * Stride);
        q = frames + (FrameVectors * Stride);
    }

    /// <summary>
    /// Adds to the verdicts of at least the wanted models, given the best score so far without each row.
    /// </summary>
    public void Run(ModelBatch batch, double[] bestScores)
    {
        switch (problem.Settings.Width)
        {
            case LaneWidth.Bits512:
                Run<Lanes512>(batch, bestScores);
                break;
            case LaneWidth.Bits256:
                Run<Lanes256>(batch, bestScores);
                break;
            case LaneWidth.Bits128:
                Run<Lanes128>(batch, bestScores);
                break;
            default:
                Run<OneLane>(batch, bestScores);
                break;
        }

        GC.KeepAlive(memory);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run<T>(ModelBatch batch, double[] bestScores)
        where T : struct, ILanes<T>
    {
        var fit = problem.Fit;
        fixed (
            double* steps = batch.Steps,
                extra = batch.Extra
        )
        fixed (Verdict* verdicts = batch.Verdicts)
        fixed (int* wantedBefore = batch.WantedBefore)
        {
            var block = new RowBlock
            {
                FullRss = fit.Rss,
                Margin = problem.Margin,
                Extra = extra,
                Verdicts = verdicts,
                WantedBefore = wantedBefore,
            };
            for (int start = 0; start < fit.RowCount; start += BlockRows)
            {
                block.Rows = Math.Min(BlockRows, rows.PaddedCount - start);
                LoadVectors<T>(batch, start, block.Rows);
                LoadLevels<T>(batch, bestScores, start, block.Rows);
                double* duals = frames + (2 * Stride);
                Screen<T>(block, frames, duals, batch.Columns, 0, steps, levels, duals + (batch.Columns * Stride));
            }
        }
    }

    /// <summary>
    /// Builds the first model's e and 1 − h, and the free duals, from Q. A batch is large enough to repay it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadVectors<T>(ModelBatch batch, int start, int count)
        where T : struct, ILanes<T>
    {
        var fit = problem.Fit;
        int real = Math.Min(count, fit.RowCount - start);
        for (int j = 0; j < fit.Rank; j++)
        {
            fit.Q[j].AsSpan(start, real).CopyTo(new Span<double>(q + (j * Stride), real));
            new Span<double>(q + (j * Stride) + real, count - real).Clear();
        }

        rows.Residuals.AsSpan(start, count).CopyTo(new Span<double>(frames, count));
        rows.Complements.AsSpan(start, count).CopyTo(new Span<double>(frames + Stride, count));
        double* duals = frames + (2 * Stride);
        for (int depth = 1; depth <= batch.Stack.Depth; depth++)
        {
            Combine<T>(q, batch.Stack.Lost(depth, out double effect)[..fit.Rank], count, duals);
            Drop<T>(frames, frames + Stride, duals, effect, 1, count, frames);
        }

        for (int column = 0; column < batch.Columns; column++)
            Combine<T>(
                q,
                column < batch.Slots.Length ? batch.Stack.Dual(batch.Slots[column])[..fit.Rank] : [],
                count,
                duals + (column * Stride)
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LoadLevels<T>(ModelBatch batch, double[] bestScores, int start, int count)
        where T : struct, ILanes<T>
    {
        fixed (
            double* judged = &rows.JudgedRss[start],
                variances = &rows.Variances[start],
                best = &bestScores[start]
        )
        {
            for (int dropped = 0; dropped <= batch.Columns; dropped++)
            {
                int columns = Math.Max(batch.Stack.Columns - dropped, 0);
                T ratio = T.All(problem.Ratio(columns)),
                    penalty = T.All(-problem.DeletedScale.Penalty(columns));
                var inverseFactor = T.All(1 / problem.DeletedScale.Factor(columns));
                double* pair = levels + (2 * dropped * Stride);
                for (int i = 0; i < count; i += T.Count)
                {
                    (ratio * T.Load(judged + i)).Store(pair + i);
                    (T.MultiplyAdd(penalty, T.Load(variances + i), T.Load(best + i)) * inverseFactor).Store(
                        pair + Stride + i
                    );
                }
            }
        }
    }
}
