using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Influence.Numerics.TwoWay;

/// <summary>The upper tail of a simulated statistic.</summary>
/// <param name="Reached">How many trials reached the observed value.</param>
/// <param name="Largest">The largest values, falling, as far as the critical one.</param>
internal sealed record SimulatedTail(int Reached, double[] Largest);

/// <summary>
/// What some trials found. The shares are summed in whole units, so that the order of merging cannot matter.
/// </summary>
internal sealed record SimulationState(SimulatedTail Normed, SimulatedTail Share, long ShareUnits);

/// <summary>What to simulate.</summary>
internal sealed record SimulationSettings(int Rows, int Columns, int Trials, int Seed, double Alpha)
{
    public int BatchTrials => (int)Math.Clamp(200_000 / ((long)Rows * Columns), 1, 500);

    /// <summary>The critical value's place from the top: a statistic above it has a p-value of at most alpha.</summary>
    public int CriticalRank => (int)Math.Min(Trials, (Alpha * (Trials + 1)) + 1e-9);
}

/// <summary>
/// The maximum normed residual and the Johnson-Graybill statistic in additive tables with normal errors. Each batch of
/// trials has a seed of its own, so any partition of the batches gives the same result.
/// </summary>
internal sealed class NullSimulation(SimulationSettings settings, double observedNormed, double observedShare)
    : RangeSearch<SimulationState>(((settings.Trials - 1) / settings.BatchTrials) + 1)
{
    private const double UnitsInOne = 1L << 36;
    private const int Bisections = 40;

    public override SimulationState Empty { get; } = new(new(0, []), new(0, []), 0);

    public double PValue(SimulatedTail tail) => (tail.Reached + 1.0) / (settings.Trials + 1);

    /// <summary>NaN where the trials are too few for the level.</summary>
    public static double Critical(SimulatedTail tail) => tail.Largest is [.., var last] ? last : double.NaN;

    public double MeanShare(SimulationState state) => state.ShareUnits / UnitsInOne / settings.Trials;

    public override SimulationState Merge(SimulationState left, SimulationState right) =>
        new(Merge(left.Normed, right.Normed), Merge(left.Share, right.Share), left.ShareUnits + right.ShareUnits);

    public override SimulationState Share(SimulationState state) => Empty;

    protected override SimulationState Run(IEnumerable<long> indexes, SimulationState known)
    {
        double[][] table = [.. Enumerable.Range(0, settings.Rows).Select(_ => new double[settings.Columns])];
        List<double> normed = [],
            shares = [];
        foreach (int batch in indexes.Select(index => (int)index))
        {
            var random = new Xoshiro256StarStar(unchecked((settings.Seed * 1_000_003) + batch), threadSafe: false);
            for (
                int trial = batch * settings.BatchTrials;
                trial < Math.Min(settings.Trials, (batch + 1) * settings.BatchTrials);
                trial++
            )
            {
                normed.Add(DrawNormed(table, random));
                shares.Add(DrawShare(random));
            }
        }

        return new(
            Tail(normed, observedNormed),
            Tail(shares, observedShare),
            shares.Sum(share => (long)(share * UnitsInOne))
        );
    }

    private static double DrawNormed(double[][] table, Random random)
    {
        foreach (double[] row in table)
        {
            for (int j = 0; j < row.Length; j++)
                row[j] = Normal.Sample(random, 0, 1);
        }

        AdditiveFit.Sweep(table, new double[table.Length], new double[table[0].Length]);
        return table.Max(row => Math.Max(row.Max(), -row.Min()))
            / Math.Sqrt(table.Sum(row => Vectors.SumOfSquares(row)));
    }

    /// <summary>
    /// The residuals have the singular values of a bidiagonal matrix of independent chi variables (Silverstein
    /// 1985), so a trial takes time in proportion to the shorter side. The largest is found by bisection on the
    /// signs of the pivots.
    /// </summary>
    private double DrawShare(Random random)
    {
        int shorter = Math.Min(settings.Rows, settings.Columns) - 1,
            longer = Math.Max(settings.Rows, settings.Columns) - 1;
        var squares = new double[(2 * shorter) - 1];
        for (int k = 0; k < squares.Length; k++)
            squares[k] = Gamma.Sample(random, ((k % 2 == 0 ? longer : shorter - 1) - (k / 2)) / 2.0, 1);
        double total = squares.Sum(),
            low = 0,
            high = Math.Sqrt(total);
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2,
                pivot = middle;
            for (int k = 0; k < squares.Length && pivot > 0; k++)
                pivot = middle - (squares[k] / pivot);
            (low, high) = pivot > 0 ? (low, middle) : (middle, high);
        }

        return low * high / total;
    }

    private SimulatedTail Tail(List<double> values, double observed) =>
        new(values.Count(value => value >= observed), Top(values));

    private SimulatedTail Merge(SimulatedTail left, SimulatedTail right) =>
        new(left.Reached + right.Reached, Top(left.Largest.Concat(right.Largest)));

    private double[] Top(IEnumerable<double> values) => [.. values.OrderDescending().Take(settings.CriticalRank)];
}
