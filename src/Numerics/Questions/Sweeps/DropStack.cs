using System.Numerics;
using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Sweeps;

/// <summary>
/// The models on the path from the full one to the current one, a frame for each dropped column. A frame holds the free
/// duals and the response, made orthogonal to the dropped duals by modified Gram-Schmidt. Each vector is its p
/// coordinates followed by its entries at the rows of a few tracked sets, so one update serves both.
/// </summary>
internal sealed class DropStack
{
    private readonly SweepProblem problem;
    private readonly int[] firstSlot;
    private readonly Frame?[] frames;
    private readonly int coordinates;
    private readonly int setSize;
    private readonly int lanes;
    private readonly int stride;

    /// <summary>Makes room to track up to <paramref name="capacity"/> sets of rows.</summary>
    public DropStack(SweepProblem problem, DropTree tree, int capacity)
    {
        this.problem = problem;
        SlotColumns = [.. tree.Columns.SelectMany(columns => columns)];
        firstSlot = new int[tree.Columns.Length + 1];
        for (int position = 0; position < tree.Columns.Length; position++)
            firstSlot[position + 1] = firstSlot[position] + tree.Columns[position].Length;
        frames = new Frame?[SlotColumns.Length + 1];
        coordinates = RoundUp(problem.Fit.Rank);
        setSize = problem.Settings.DeleteSize;
        lanes = RoundUp(capacity);
        stride = coordinates + (setSize * lanes);
    }

    /// <summary>How many columns are dropped.</summary>
    public int Depth { get; private set; }

    public int Columns => problem.Fit.Rank - Depth;

    /// <summary>The rise in the residual sum of squares over the full model's.</summary>
    public double Extra => Top.Extra;

    /// <summary>The coordinates of the part of the response that is still fitted.</summary>
    public ReadOnlySpan<double> Response => Top.Response.AsSpan(0, coordinates);

    private int[] SlotColumns { get; }

    private Frame Top => FrameAt(Depth);

    public int FirstSlot(int position) => firstSlot[position];

    /// <summary>The coordinates of a free column's dual.</summary>
    public ReadOnlySpan<double> Dual(int slot) => Top.Duals.AsSpan(slot * stride, coordinates);

    /// <summary>
    /// The coordinates of the unit direction lost at a depth from 1, and the response's coordinate along it.
    /// </summary>
    public ReadOnlySpan<double> Lost(int depth, out double effect)
    {
        effect = FrameAt(depth).Effect;
        return FrameAt(depth).Direction.AsSpan(0, coordinates);
    }

    /// <summary>Returns to the full model, and tracks these sets, none of which may cost it rank.</summary>
    public void Track(IReadOnlyList<int[]> sets)
    {
        var fit = problem.Fit;
        Depth = 0;
        var root = Top;
        fit.Effects.CopyTo(root.Response, 0);
        for (int slot = 0; slot < SlotColumns.Length; slot++)
            problem.Duals[SlotColumns[slot]].CopyTo(root.Duals, slot * stride);

        var q = new double[setSize * fit.Rank];
        for (int lane = 0; lane < sets.Count; lane++)
        {
            for (int a = 0, entry = 0; a < setSize; a++)
            {
                int row = sets[lane][a],
                    offset = coordinates + (a * lanes) + lane;
                var rowOfQ = q.AsSpan(a * fit.Rank, fit.Rank);
                for (int j = 0; j < fit.Rank; j++)
                    rowOfQ[j] = fit.Q[j][row];
                root.Response[offset] = -fit.Deletions.Predicted[row] * fit.Deletions.Complement[row];
                for (int slot = 0; slot < SlotColumns.Length; slot++)
                    root.Duals[(slot * stride) + offset] = Vectors.Dot(rowOfQ, problem.Duals[SlotColumns[slot]]);
                for (int b = 0; b <= a; b++)
                {
                    double inEffects = b < a ? fit.Factors.Absorbed?.Entry(row, sets[lane][b]) ?? 0 : 0;
                    root.Complements[(entry++ * lanes) + lane] =
                        b == a
                            ? fit.Deletions.Complement[row]
                            : -Vectors.Dot(rowOfQ, q.AsSpan(b * fit.Rank)) - inEffects;
                }
            }
        }
    }

    public void Drop(int position)
    {
        for (int slot = firstSlot[position]; slot < firstSlot[position + 1]; slot++)
            DropSlot(slot);
    }

    public void Restore(int position) => Depth -= firstSlot[position + 1] - firstSlot[position];

    public void RestoreAll() => Depth = 0;

    /// <summary>
    /// The current model's SS(I) = SS − e′(I − H)⁻¹e for each tracked set, by elimination across the lanes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> RssWithout()
    {
        var top = Top;
        if (top.HasRssWithout)
            return top.RssWithout;
        var rss = new Vector<double>(problem.Fit.Rss + top.Extra);
        for (int lane = 0; lane < lanes; lane += Vector<double>.Count)
        {
            Vector<double> e0 = new(top.Response, coordinates + lane),
                g00 = new(top.Complements, lane);
            var explained = e0 * e0 / g00;
            if (setSize > 1)
            {
                Vector<double> g10 = new(top.Complements, lanes + lane),
                    l10 = g10 / g00;
                var e1 = new Vector<double>(top.Response, coordinates + lanes + lane) - (l10 * e0);
                var g11 = new Vector<double>(top.Complements, (2 * lanes) + lane) - (l10 * g10);
                explained += e1 * e1 / g11;
                if (setSize > 2)
                {
                    Vector<double> g20 = new(top.Complements, (3 * lanes) + lane),
                        l20 = g20 / g00;
                    Vector<double> g21 = new Vector<double>(top.Complements, (4 * lanes) + lane) - (l20 * g10),
                        l21 = g21 / g11;
                    var e2 =
                        new Vector<double>(top.Response, coordinates + (2 * lanes) + lane) - (l20 * e0) - (l21 * e1);
                    explained +=
                        e2 * e2 / (new Vector<double>(top.Complements, (5 * lanes) + lane) - (l20 * g20) - (l21 * g21));
                }
            }

            (rss - explained).CopyTo(top.RssWithout, lane);
        }

        top.HasRssWithout = Depth > 0;
        return top.RssWithout;
    }

    private static int RoundUp(int count) => (count + 7) & ~7;

    private void DropSlot(int slot)
    {
        Frame parent = Top,
            child = FrameAt(++Depth);
        var direction = child.Direction.AsSpan();
        parent.Duals.AsSpan(slot * stride, stride).CopyTo(direction);
        var head = direction[..coordinates];
        Vectors.Scale(direction, 1 / Vectors.Norm(head));
        child.Effect = Vectors.Dot(head, parent.Response);
        child.Extra = parent.Extra + (child.Effect * child.Effect);
        child.HasRssWithout = false;
        Vectors.SetSum(child.Response, parent.Response, -child.Effect, direction);
        for (int later = slot + 1; later < SlotColumns.Length; later++)
        {
            var dual = parent.Duals.AsSpan(later * stride, stride);
            Vectors.SetSum(child.Duals.AsSpan(later * stride, stride), dual, -Vectors.Dot(head, dual), direction);
        }

        parent.Complements.CopyTo(child.Complements, 0);
        for (int a = 0, entry = 0; a < setSize; a++)
        {
            for (int b = 0; b <= a; b++)
                Vectors.AddProduct(
                    child.Complements.AsSpan(entry++ * lanes, lanes),
                    direction[(coordinates + (a * lanes))..],
                    direction[(coordinates + (b * lanes))..]
                );
        }
    }

    private Frame FrameAt(int depth) => frames[depth] ??= new Frame(SlotColumns.Length, stride, setSize, lanes);

    private sealed class Frame(int slots, int stride, int setSize, int lanes)
    {
        public readonly double[] Duals = new double[slots * stride];

        /// <summary>The fitted part of the response, followed by the tracked rows' residuals, negated.</summary>
        public readonly double[] Response = new double[stride];

        /// <summary>The lower triangle of I − H for each tracked set.</summary>
        public readonly double[] Complements = new double[setSize * (setSize + 1) / 2 * lanes];

        public readonly double[] Direction = new double[stride];
        public readonly double[] RssWithout = new double[lanes];
        public double Effect;
        public double Extra;
        public bool HasRssWithout;
    }
}
