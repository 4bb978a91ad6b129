using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Bounds;

/// <summary>The lines of some rows that are consecutive in order of importance, as the bytes of floats.</summary>
internal sealed record PairBlock(int Start, byte[] Lines);

/// <summary>
/// For <see cref="LevelBound"/>, the most that a row's terms with itself and k − 1 others can total: m·m′(z·z′) for the
/// push and (z·z′)² for the loss. For any θ ≥ 0, k − 1 terms x total at most (k − 1)θ + Σ(x − θ)₊. That is a line in k,
/// and is exact where k − 1 terms pass θ. So one pass over a row's terms gives a few lines that serve every k, and no
/// table of pairs is kept.
/// </summary>
/// <param name="rows">The rows, by importance.</param>
/// <param name="blocks">The lines of those that have been reached.</param>
internal sealed class PairTotals(int[] rows, IReadOnlyList<PairBlock> blocks)
{
    // More than the rounding in a sum of products, as a share of it.
    private const double SumRounding = 1e-9;

    private const int LinesPerSum = 5;
    private const double SizeRatio = 1.7;

    /// <summary>Computes the lines of some rows, for sizes from <paramref name="size"/> up.</summary>
    public static byte[] LinesOf(LevelBound bound, ReadOnlySpan<int> rows, int size)
    {
        var lines = new Line[2 * LinesPerSum * rows.Length];
        double[] hat = new double[bound.Mix.Length],
            terms = new double[hat.Length];
        var histogram = new Histogram();
        double largestMix = bound.Mix.Max(Math.Abs),
            largestLeverage = bound.Leverage.Max();
        for (int place = 0; place < rows.Length; place++)
        {
            int row = rows[place];
            var (mix, leverage) = (bound.Mix[row], bound.Leverage[row]);
            bound.Focus.Space.Expand(bound.Focus.OtherPoint(row), hat);
            hat[row] = 0;
            void Total(int sum, double[] factors, double scale, double own, double ceiling)
            {
                Array.Clear(terms);
                Vectors.AddProduct(terms, hat, factors);
                Vectors.Scale(terms, scale);
                histogram.Count(terms, ceiling);
                histogram.Draw(own, size, lines.AsSpan(((2 * place) + sum) * LinesPerSum, LinesPerSum));
            }

            Total(
                0,
                bound.Mix,
                mix,
                mix * mix * leverage,
                Math.Abs(mix) * largestMix * Math.Sqrt(leverage * largestLeverage)
            );
            Total(1, hat, 1, leverage * leverage, leverage * largestLeverage);
        }

        return MemoryMarshal.AsBytes(lines.AsSpan()).ToArray();
    }

    /// <summary>Lowers the totals of the rows that have lines, for sets of a size.</summary>
    public void Tighten(int size, double[] pushes, double[] losses)
    {
        foreach (var block in blocks)
        {
            var lines = MemoryMarshal.Cast<byte, Line>(block.Lines.AsSpan());
            for (int index = 0; index < lines.Length; index++)
            {
                var (place, sum) = Math.DivRem(index / LinesPerSum, 2);
                ref double total = ref (sum == 0 ? pushes : losses)[rows[block.Start + place]];
                total = Math.Min(total, lines[index].Intercept + ((size - 1.0) * lines[index].Slope));
            }
        }
    }

    private readonly record struct Line(float Intercept, float Slope);

    /// <summary>Positive terms by their leading bits, sixteen bins to a doubling, the largest first.</summary>
    private sealed class Histogram
    {
        private const int Shift = 48;
        private const int Bins = 16 * 40;

        // The bin after the last takes the terms that are not positive.
        private readonly double[] sums = new double[Bins + 1];
        private readonly int[] counts = new int[Bins + 1];
        private long first;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Count(double[] terms, double ceiling)
        {
            Array.Clear(sums);
            Array.Clear(counts);
            long top = first = BitConverter.DoubleToInt64Bits(ceiling) >> Shift;
            foreach (double term in terms)
            {
                // Half the terms are negative, so arithmetic finds the bin where a branch would be mispredicted.
                long bits = BitConverter.DoubleToInt64Bits(term) >> Shift,
                    below = top - bits;
                below &= ~(below >> 63);
                below += (Bins - 1 - below) & ((Bins - 1 - below) >> 63);
                long bin = below + ((Bins - below) & (bits >> 63));
                sums[bin] += term;
                counts[bin]++;
            }
        }

        /// <summary>Takes θ at the foot of the bin in which each size is reached.</summary>
        public void Draw(double own, double size, Span<Line> lines)
        {
            var (bin, count, sum) = (0, counts[0], sums[0]);
            for (int line = 0; line < lines.Length; line++, size *= SizeRatio)
            {
                while (count < size - 1 && bin < Bins - 1)
                    (count, sum) = (count + counts[++bin], sum + sums[bin]);
                double foot =
                    bin == Bins - 1 || first <= bin ? 0 : BitConverter.Int64BitsToDouble((first - bin) << Shift);
                double intercept = own + (sum * (1 + SumRounding)) - (count * foot);
                lines[line] = new(MathF.BitIncrement((float)intercept), MathF.BitIncrement((float)foot));
            }
        }
    }
}
