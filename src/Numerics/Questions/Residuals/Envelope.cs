using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using MathNet.Numerics.Distributions;

namespace Influence.Numerics.Residuals;

/// <summary>
/// Where each ordered standardized residual falls 95 times in 100 if the model is right (Atkinson 1981).
/// </summary>
/// <param name="Ranks">Places in the rising order, from 0.</param>
/// <param name="Lower">The lower end for each.</param>
/// <param name="Upper">The upper end for each.</param>
internal sealed record Envelope(int[] Ranks, double[] Lower, double[] Upper)
{
    // Of 79 simulations, the second from each end are the 2.5% points.
    private const int Simulations = 79;
    private const int MaxRanks = 120;
    private const int MaxProjectedRows = 2000;
    private const int MaxProjectedCells = 100_000;

    /// <summary>The envelopes of the residuals and of their sizes, over the rows whose leverage is not 1.</summary>
    public static (Envelope Signed, Envelope Sizes) Simulate(LinearFit fit, int seed)
    {
        var random = new Random(seed);
        int[] rows = [.. Enumerable.Range(0, fit.RowCount).Where(row => fit.Deletions.Complement[row] > 0)];
        int[] ranks = SpreadRanks(rows.Length);

        // In a large sample the design hardly matters, and the order statistics can be drawn directly.
        bool project = fit.RowCount <= MaxProjectedRows && (long)fit.RowCount * fit.Rank <= MaxProjectedCells;
        var draws = Enumerable
            .Range(0, Simulations)
            .Select(_ => project ? Projected(fit, rows, ranks, random) : Independent(rows.Length, ranks, random))
            .ToArray();
        return (
            Summarize(ranks, [.. draws.Select(draw => draw.Signed)]),
            Summarize(ranks, [.. draws.Select(draw => draw.Sizes)])
        );
    }

    /// <summary>Blom's approximation to the expected normal order statistic, or to that of the sizes.</summary>
    public static double Score(int rank, int count, bool ofSizes) => Quantile((rank + 0.625) / (count + 0.25), ofSizes);

    private static double Quantile(double probability, bool ofSizes) =>
        StandardNormal.Quantile(ofSizes ? (1 + probability) / 2 : probability);

    /// <summary>All ranks, or some that are evenly spaced on the normal scale.</summary>
    private static int[] SpreadRanks(int count)
    {
        double end = Score(count - 1, count, ofSizes: false);
        if (count <= MaxRanks)
            return [.. Enumerable.Range(0, count)];
        int RankAt(int step) => (int)(count * StandardNormal.Tail(end * (1 - (2.0 * step / (MaxRanks - 1)))));
        return [.. Enumerable.Range(0, MaxRanks).Select(RankAt).Distinct()];
    }

    private static (double[] Signed, double[] Sizes) Projected(LinearFit fit, int[] rows, int[] ranks, Random random)
    {
        var noise = new double[fit.RowCount];
        Normal.Samples(random, noise, 0, 1);
        fit.Factors.Remove(noise);
        double variance = Algebra.Vectors.SumOfSquares(noise) / fit.ResidualDegrees;
        double[] signed = Array.ConvertAll(rows, row =>
                noise[row] / Math.Sqrt(variance * fit.Deletions.Complement[row])
            ),
            sizes = Array.ConvertAll(signed, Math.Abs);
        Array.Sort(signed);
        Array.Sort(sizes);
        return (Array.ConvertAll(ranks, rank => signed[rank]), Array.ConvertAll(ranks, rank => sizes[rank]));
    }

    /// <summary>
    /// Ordered uniforms are partial sums of exponentials over their total, and a run of exponentials is one gamma.
    /// </summary>
    private static (double[] Signed, double[] Sizes) Independent(int count, int[] ranks, Random random)
    {
        double sum = 0;
        double[] sums =
        [
            .. ranks.Select(
                (rank, index) => sum += Gamma.Sample(random, rank - (index == 0 ? -1 : ranks[index - 1]), 1)
            ),
        ];
        double total = sum + Gamma.Sample(random, count - ranks[^1], 1);
        double[] Draw(bool ofSizes) =>
            Standardize(Array.ConvertAll(sums, part => Quantile(part / total, ofSizes)), ranks, count, ofSizes);
        return (Draw(ofSizes: false), Draw(ofSizes: true));
    }

    /// <summary>
    /// Residuals have their mean and scale fitted, which narrows the band: this takes both out, to first order, from
    /// their departures from the scores.
    /// </summary>
    private static double[] Standardize(double[] ordered, int[] ranks, int count, bool ofSizes)
    {
        double shift = 0,
            stretch = 0;
        for (int index = 0; index < ranks.Length; index++)
        {
            double share =
                    (ranks[Math.Min(index + 1, ranks.Length - 1)] - ranks[Math.Max(index - 1, 0)]) / (2.0 * count),
                score = Score(ranks[index], count, ofSizes);
            shift += ofSizes ? 0 : share * (ordered[index] - score);
            stretch += share * score * (ordered[index] - score);
        }

        return Array.ConvertAll(ordered, value => (value - shift) / (1 + stretch));
    }

    private static Envelope Summarize(int[] ranks, double[][] draws)
    {
        double[][] byRank = [.. ranks.Select((_, index) => Array.ConvertAll(draws, draw => draw[index]))];
        Array.ForEach(byRank, Array.Sort);
        return new Envelope(
            ranks,
            Array.ConvertAll(byRank, values => values[1]),
            Array.ConvertAll(byRank, values => values[^2])
        );
    }
}
