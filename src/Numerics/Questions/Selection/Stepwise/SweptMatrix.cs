using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Selection.Stepwise;

/// <summary>
/// Cross-products under Goodnight's (1979) sweep operator, with the response last. Once some columns are swept, the
/// last entry is the residual sum of squares of their model. Rounding builds up, so this serves only to guess.
/// </summary>
internal sealed class SweptMatrix(double[][] entries, bool[] swept)
{
    private const double LeastPivot = 1e-9;

    public double Rss => Math.Max(entries[^1][^1], 0);

    /// <summary>The columns of a space, given its intercept and scaled to length 1, with none swept.</summary>
    public static SweptMatrix Of(ModelSpace space)
    {
        int first = space.HasIntercept ? 1 : 0;
        double[] Unit(double[] column)
        {
            double[] unit = column[first..];
            double length = Vectors.Norm(unit);
            Vectors.Scale(unit, length > QrFactors.AliasTolerance * Vectors.Norm(column) ? 1 / length : 0);
            return unit;
        }

        double[][] vectors = [.. space.Compact.Columns.Select(Unit), space.Compact.Response[first..]];
        double[][] entries = Array.ConvertAll(vectors, _ => new double[vectors.Length]);
        for (int i = 0; i < vectors.Length; i++)
        {
            for (int j = 0; j <= i; j++)
                entries[i][j] = entries[j][i] = Vectors.Dot(vectors[i], vectors[j]);
        }

        return new(entries, new bool[vectors.Length]);
    }

    public bool IsSwept(int column) => swept[column];

    public SweptMatrix Copy() => new(Array.ConvertAll(entries, row => row.ToArray()), [.. swept]);

    /// <summary>A copy of the rows and columns at some places, and of the response's.</summary>
    public SweptMatrix Part(int[] columns)
    {
        int[] places = [.. columns, entries.Length - 1];
        double[] Row(int row) => Array.ConvertAll(places, column => entries[row][column]);
        return new(Array.ConvertAll(places, Row), Array.ConvertAll(places, column => swept[column]));
    }

    /// <summary>
    /// Takes out each of the columns that is in, and puts in each other that is not aliased. Returns the change in
    /// rank.
    /// </summary>
    public int Toggle(IEnumerable<int> columns)
    {
        int change = 0;
        foreach (int column in columns)
        {
            if (!swept[column] && entries[column][column] <= LeastPivot)
                continue;
            int direction = swept[column] ? -1 : 1;
            Pivot(column, direction);
            (swept[column], change) = (!swept[column], change + direction);
        }

        return change;
    }

    private void Pivot(int column, int direction)
    {
        double[] pivotRow = entries[column];
        double inverse = 1 / pivotRow[column];
        for (int row = 0; row < entries.Length; row++)
        {
            if (row == column)
                continue;
            double ratio = pivotRow[row] * inverse;
            Vectors.AddScaled(entries[row], -ratio, pivotRow);
            entries[row][column] = direction * ratio;
        }

        Vectors.Scale(pivotRow, direction * inverse);
        pivotRow[column] = -inverse;
    }
}
