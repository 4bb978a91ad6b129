using Influence.Numerics.Fitting;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// The slopes of the major effect. Each is one weighted column that holds every level's own slope in that level's
/// rows, where it has length 1 and is orthogonal to the constant and to the earlier slopes. It is zero in a level
/// where those explain it.
/// </summary>
internal sealed class LevelSlopes
{
    private readonly Grouping levels;
    private readonly List<double[]> columns = [];

    /// <param name="levels">The major effect.</param>
    /// <param name="weights">The rows' weights.</param>
    /// <param name="centred">Weights a variable, and takes each level's mean out of it.</param>
    public LevelSlopes(Grouping levels, double[]? weights, Func<double[], double[]> centred)
    {
        this.levels = levels;
        foreach (double[] variable in levels.Slopes)
        {
            double[] column = centred(variable);
            Remove(column);
            Remove(column);
            double[] whole = levels.Sums([.. variable.Select((value, row) => value * value * (weights?[row] ?? 1))]);
            double[] left = levels.Sums(Array.ConvertAll(column, value => value * value));
            double[] scales = [.. left.Zip(whole, ScaleOf)];
            for (int row = 0; row < column.Length; row++)
                column[row] *= scales[levels.Codes[row]];
            Rank += scales.Count(scale => scale > 0);
            columns.Add(column);
        }
    }

    public IReadOnlyList<double[]> Columns => columns;

    public int Rank { get; }

    /// <summary>Takes the slopes out of a weighted column.</summary>
    public void Remove(double[] column)
    {
        int[] codes = levels.Codes;
        foreach (double[] slope in columns)
        {
            var amounts = new double[levels.Count];
            for (int row = 0; row < column.Length; row++)
                amounts[codes[row]] += slope[row] * column[row];
            for (int row = 0; row < column.Length; row++)
                column[row] -= amounts[codes[row]] * slope[row];
        }
    }

    /// <summary>What the slopes add to the hat matrix, for two rows of one level.</summary>
    public double Entry(int row, int other)
    {
        double sum = 0;
        foreach (double[] slope in columns)
            sum += slope[row] * slope[other];
        return sum;
    }

    private static double ScaleOf(double squaresLeft, double squares) =>
        squaresLeft > QrFactors.AliasTolerance * QrFactors.AliasTolerance * squares ? 1 / Math.Sqrt(squaresLeft) : 0;
}
