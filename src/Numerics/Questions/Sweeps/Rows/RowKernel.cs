using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Sweeps.Rows;

/// <summary>
/// Where a block's data lies. Every vector of rows starts <see cref="RowKernel.Stride"/> after the one before.
/// </summary>
internal unsafe struct RowBlock
{
    /// <summary>The rows in the block, padded to a multiple of <see cref="RowKernel.RowMultiple"/>.</summary>
    public int Rows;

    public double FullRss;
    public double Margin;
    public double* Extra;
    public Verdict* Verdicts;
    public int* WantedBefore;
}

/// <summary>
/// Tests a batch of models against a block of rows that stays in cache.
/// Invariant: on entering a subtree, e and g are its first model's residuals and 1 − h, and the vectors from u on are
/// its free duals, orthogonal to those dropped. As SS(i) = SS − e²/g and g > 0, SS(i) exceeds a level L just where (SS
/// − L)·g − e² > 0, which needs no division. Levels come in pairs, a pair for each number of columns dropped: that at
/// which D reaches its threshold, and that below which the model beats the best so far without the row.
/// </summary>
internal static unsafe class RowKernel
{
    public const int BlockRows = 256;
    public const int RowMultiple = 32;

    /// <summary>
    /// A cache line more than a block, so that the same row of different vectors falls in different cache sets.
    /// </summary>
    public const int Stride = BlockRows + 8;

    /// <summary>target = Σ coordinates[j] · column j, for the columns at <paramref name="columns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine<T>(double* columns, ReadOnlySpan<double> coordinates, int rows, double* target)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < rows; i += 4 * T.Count)
        {
            T first = default,
                second = default,
                third = default,
                fourth = default;
            double* column = columns + i;
            foreach (double coordinate in coordinates)
            {
                var weight = T.All(coordinate);
                first = T.MultiplyAdd(weight, T.Load(column), first);
                second = T.MultiplyAdd(weight, T.Load(column + T.Count), second);
                third = T.MultiplyAdd(weight, T.Load(column + (2 * T.Count)), third);
                fourth = T.MultiplyAdd(weight, T.Load(column + (3 * T.Count)), fourth);
                column += Stride;
            }

            first.Store(target + i);
            second.Store(target + i + T.Count);
            third.Store(target + i + (2 * T.Count));
            fourth.Store(target + i + (3 * T.Count));
        }
    }

    /// <summary>Writes e + a·u and g + s·u² as the two vectors at <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Drop<T>(double* e, double* g, double* u, double a, double s, int rows, double* target)
        where T : struct, ILanes<T>
    {
        T effect = T.All(a),
            scale = T.All(s);
        for (int i = 0; i < rows; i += T.Count)
        {
            var dual = T.Load(u + i);
            T.MultiplyAdd(effect, dual, T.Load(e + i)).Store(target + i);
            T.MultiplyAdd(scale * dual, dual, T.Load(g + i)).Store(target + Stride + i);
        }
    }

    /// <summary>
    /// Screens the models from <paramref name="index"/> that drop any of the <paramref name="left"/> duals at
    /// <paramref name="u"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Screen<T>(
        in RowBlock block,
        double* e,
        double* u,
        int left,
        int index,
        double* step,
        double* levels,
        double* spare
    )
        where T : struct, ILanes<T>
    {
        if (left == ModelBatch.FewestColumns)
        {
            ScreenEight<T>(block, e, u, index, step, levels);
            return;
        }

        int second = index + (1 << (left - 1)),
            end = index + (1 << left);
        if (block.WantedBefore[second / 8] > block.WantedBefore[index / 8])
            Screen<T>(block, e, u + Stride, left - 1, index, step, levels, spare);
        if (block.WantedBefore[end / 8] == block.WantedBefore[second / 8])
            return;

        step += ModelBatch.StepCount(left - 1);
        int rows = block.Rows;
        Drop<T>(e, e + Stride, u, step[0], step[1], rows, spare);
        for (int later = 1; later < left; later++)
        {
            var c = T.All(step[1 + later]);
            double* source = u + (later * Stride),
                target = spare + ((later + 1) * Stride);
            for (int i = 0; i < rows; i += 2 * T.Count)
            {
                T.MultiplyAdd(c, T.Load(u + i), T.Load(source + i)).Store(target + i);
                T.MultiplyAdd(c, T.Load(u + i + T.Count), T.Load(source + i + T.Count)).Store(target + i + T.Count);
            }
        }

        Screen<T>(
            block,
            spare,
            spare + (2 * Stride),
            left - 1,
            second,
            step + left + 1,
            levels + (2 * Stride),
            spare + ((left + 1) * Stride)
        );
    }

    /// <summary>The eight subsets of the last three duals, in registers: nothing is stored in the loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void ScreenEight<T>(
        in RowBlock block,
        double* residuals,
        double* duals,
        int index,
        double* step,
        double* levels
    )
        where T : struct, ILanes<T>
    {
        double* rss = stackalloc double[8];
        for (int k = 0; k < 8; k++)
            rss[k] = block.FullRss + block.Extra[index + k];

        var up = T.All(double.PositiveInfinity);
        var down = T.All(double.NegativeInfinity);
        T under0 = up,
            under1 = up,
            under2 = up,
            under3 = up,
            under4 = up,
            under5 = up,
            under6 = up,
            under7 = up;
        T gain0 = down,
            gain1 = down,
            gain2 = down,
            gain3 = down,
            gain4 = down,
            gain5 = down,
            gain6 = down,
            gain7 = down;
        for (
            double* end = residuals + block.Rows;
            residuals < end;
            residuals += T.Count, duals += T.Count, levels += T.Count
        )
        {
            T e = T.Load(residuals),
                g = T.Load(residuals + Stride);
            T u = T.Load(duals),
                v = T.Load(duals + Stride),
                w = T.Load(duals + (2 * Stride));
            Test(e, g, rss, levels, ref under0, ref gain0);
            Test(Residual(e, w, step), Complement(g, w, step), rss + 1, levels + (2 * Stride), ref under1, ref gain1);
            T ev = Residual(e, v, step + 2),
                gv = Complement(g, v, step + 2),
                wv = Residual(w, v, step + 4);
            Test(ev, gv, rss + 2, levels + (2 * Stride), ref under2, ref gain2);
            Test(
                Residual(ev, wv, step + 5),
                Complement(gv, wv, step + 5),
                rss + 3,
                levels + (4 * Stride),
                ref under3,
                ref gain3
            );

            e = Residual(e, u, step + 7);
            g = Complement(g, u, step + 7);
            v = Residual(v, u, step + 9);
            w = Residual(w, u, step + 10);
            Test(e, g, rss + 4, levels + (2 * Stride), ref under4, ref gain4);
            Test(
                Residual(e, w, step + 11),
                Complement(g, w, step + 11),
                rss + 5,
                levels + (4 * Stride),
                ref under5,
                ref gain5
            );
            ev = Residual(e, v, step + 13);
            gv = Complement(g, v, step + 13);
            wv = Residual(w, v, step + 15);
            Test(ev, gv, rss + 6, levels + (4 * Stride), ref under6, ref gain6);
            Test(
                Residual(ev, wv, step + 16),
                Complement(gv, wv, step + 16),
                rss + 7,
                levels + (6 * Stride),
                ref under7,
                ref gain7
            );
        }

        var verdicts = block.Verdicts + index;
        verdicts[0] |= Judge(under0, gain0, block.Margin * rss[0]);
        verdicts[1] |= Judge(under1, gain1, block.Margin * rss[1]);
        verdicts[2] |= Judge(under2, gain2, block.Margin * rss[2]);
        verdicts[3] |= Judge(under3, gain3, block.Margin * rss[3]);
        verdicts[4] |= Judge(under4, gain4, block.Margin * rss[4]);
        verdicts[5] |= Judge(under5, gain5, block.Margin * rss[5]);
        verdicts[6] |= Judge(under6, gain6, block.Margin * rss[6]);
        verdicts[7] |= Judge(under7, gain7, block.Margin * rss[7]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Residual<T>(T start, T dual, double* step)
        where T : struct, ILanes<T> => T.MultiplyAdd(T.All(*step), dual, start);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Complement<T>(T start, T dual, double* step)
        where T : struct, ILanes<T> => T.MultiplyAdd(T.All(step[1]) * dual, dual, start);

    /// <summary>Keeps the least g·(threshold level − SS(i)) and the greatest g·(best level − SS(i)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Test<T>(T e, T g, double* rss, double* levels, ref T under, ref T gain)
        where T : struct, ILanes<T>
    {
        T square = e * e,
            sum = T.All(*rss);
        under = T.Min(under, T.MultiplyAdd(T.Load(levels) - sum, g, square));
        gain = T.Max(gain, T.MultiplyAdd(T.Load(levels + Stride) - sum, g, square));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Verdict Judge<T>(T under, T gain, double margin)
        where T : struct, ILanes<T>
    {
        var below = T.All(-margin);
        var verdict =
            T.AnyGreater(below, under) ? Verdict.Inferior
            : T.AnyGreater(T.All(margin), under) ? Verdict.MaybeInferior
            : Verdict.None;
        return T.AnyGreater(gain, below) ? verdict | Verdict.Contender : verdict;
    }
}
