using Influence.Numerics.Algebra;
using Influence.Numerics.Subsets;

namespace Influence.Numerics.Fragility;

/// <summary>One of two groups of rows, whose mean is to be brought down.</summary>
internal interface IArm
{
    int Count { get; }

    /// <summary>The lowest mean that removing some rows can leave.</summary>
    double LowestMean(int removed);

    /// <summary>The rows whose removal leaves it.</summary>
    int[] Removal(int removed);
}

/// <summary>
/// Rows with unequal weights. The mean can go below μ just when it does on removing the largest w(y − μ), so sorting by
/// that and moving μ to the new mean ends, in a few rounds, at the lowest (Dinkelbach's method).
/// </summary>
internal sealed class WeightedArm(int[] rows, Func<int, double> value, double[] weightOfRow) : IArm
{
    private readonly double[] values = Array.ConvertAll(rows, row => value(row)),
        weights = Array.ConvertAll(rows, row => weightOfRow[row]);
    private readonly Dictionary<int, double> lowest = [];

    public int Count => rows.Length;

    public double LowestMean(int removed) =>
        lowest.TryGetValue(removed, out double mean) ? mean : lowest[removed] = Descend(removed).Mean;

    public int[] Removal(int removed) => Array.ConvertAll(Descend(removed).Gone, i => rows[i]);

    private (double Mean, int[] Gone) Descend(int removed)
    {
        (double, int[]) From(double centre)
        {
            int[] gone = Largest.Of(Count, removed, i => weights[i] * (values[i] - centre));
            double[] kept = [.. weights];
            foreach (int i in gone)
                kept[i] = 0;
            return (Vectors.Dot(kept, values) / kept.Sum(), gone);
        }

        (double Mean, int[] Gone) best = From(0),
            next;
        while ((next = From(best.Mean)).Mean < best.Mean)
            best = next;
        return best;
    }
}
