namespace Influence.Numerics.Algebra;

/// <summary>Arithmetic on a matrix that is held as its columns.</summary>
internal static class Columns
{
    public static T[] Tabulate<T>(int count, Func<int, T> value)
    {
        var values = new T[count];
        for (int i = 0; i < count; i++)
            values[i] = value(i);
        return values;
    }

    public static double[] Unit(int size, int place) => Tabulate(size, j => j == place ? 1.0 : 0);

    /// <summary>X b</summary>
    public static double[] Times(this IReadOnlyList<double[]> columns, ReadOnlySpan<double> coefficients)
    {
        AmbientCancellation.Check();
        var sum = new double[columns[0].Length];
        Vectors.AddCombination(sum, coefficients, columns, 0);
        return sum;
    }

    /// <summary>X′v</summary>
    public static double[] Dots(this IReadOnlyList<double[]> columns, double[] vector) =>
        Tabulate(columns.Count, j => Vectors.Dot(columns[j], vector));

    public static double[] Row(this IReadOnlyList<double[]> columns, int row) =>
        Tabulate(columns.Count, j => columns[j][row]);

    /// <summary>start + scale · step</summary>
    public static double[] Plus(this double[] start, double scale, double[] step)
    {
        var sum = new double[start.Length];
        Vectors.SetSum(sum, start, scale, step);
        return sum;
    }

    public static double[] Scaled(this double[] values, double scale) =>
        Array.ConvertAll(values, value => scale * value);

    public static double[] At(this double[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    /// <summary>The rows, of so many, that are not among those given.</summary>
    public static int[] Others(int count, IEnumerable<int> rows)
    {
        var isGiven = new bool[count];
        foreach (int row in rows)
            isGiven[row] = true;
        return [.. Enumerable.Range(0, count).Where(row => !isGiven[row])];
    }
}
