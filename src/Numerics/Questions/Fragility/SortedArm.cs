namespace Influence.Numerics.Fragility;

/// <summary>
/// Some rows with a value each, the largest first, and the sums that are left when a run of them is removed.
/// </summary>
internal sealed class SortedArm : IArm
{
    private readonly double[] values,
        sums,
        squares;

    public SortedArm(IEnumerable<int> rows, Func<int, double> value)
    {
        Rows = [.. rows.OrderByDescending(value)];
        values = Array.ConvertAll(Rows, row => value(row));
        sums = TailSums(x => x);
        squares = TailSums(x => x * x);
    }

    public int[] Rows { get; }

    public int Count => Rows.Length;

    /// <summary>The sum without the largest few.</summary>
    public double Sum(int removed) => sums[removed];

    public double LowestMean(int removed) => sums[removed] / (Count - removed);

    public int[] Removal(int removed) => Rows[..removed];

    /// <summary>The mean and the sum of squares about it, without a run of rows.</summary>
    public (double Mean, double Scatter) Without(int start, int removed)
    {
        double Kept(double[] tails) => tails[0] - tails[start] + tails[start + removed];
        double mean = Kept(sums) / (Count - removed);
        return (mean, Math.Max(0, Kept(squares) - (mean * Kept(sums))));
    }

    /// <summary>The start of the run of rows whose values are nearest to a point.</summary>
    public int Nearest(double point, int length)
    {
        int low = 0;
        for (int high = length == 0 ? 0 : Count - length; low < high; )
        {
            // The first run is nearly always the one, so it is tried first.
            int middle = low == 0 ? 0 : (low + high) / 2;
            (low, high) = values[middle] - point > point - values[middle + length] ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    // Compensated, so that arms with equal means are seen to be equal.
    private double[] TailSums(Func<double, double> term)
    {
        var tails = new double[Count + 1];
        double lost = 0;
        for (int i = Count - 1; i >= 0; i--)
        {
            double added = term(values[i]) - lost;
            tails[i] = tails[i + 1] + added;
            lost = tails[i] - tails[i + 1] - added;
        }

        return tails;
    }
}
