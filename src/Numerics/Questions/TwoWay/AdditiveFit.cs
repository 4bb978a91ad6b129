using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.TwoWay;

/// <summary>An F test. Where it is undefined, its sums are NaN.</summary>
internal sealed record FRatio(double SumOfSquares, int Degrees, double ErrorSum, int ErrorDegrees)
{
    public double Statistic => SumOfSquares / Degrees / (ErrorSum / ErrorDegrees);

    public double PValue => double.IsNaN(Statistic) ? double.NaN : FisherF.Tail(Statistic, Degrees, ErrorDegrees);
}

/// <summary>
/// mean + row effect + column effect, fitted to a table with one value in each cell (Cook and Weisberg 2.5.1).
/// </summary>
internal sealed class AdditiveFit
{
    private const double Rounding = 4e-15;

    /// <summary>Fits a table, given by its rows.</summary>
    public AdditiveFit(double[][] table)
    {
        double[] cells = [.. table.SelectMany(row => row)];
        double length = Vectors.Norm(cells),
            origin = cells[0];
        QrFactors.RequireRange(cells, length, "The table");
        Floor = Rounding * length * Rounding * length;

        // Subtracting a cell first is exact where an offset dwarfs the spread.
        Residuals = Array.ConvertAll(table, row => Array.ConvertAll(row, value => value - origin));
        (RowEffects, ColumnEffects) = (new double[table.Length], new double[table[0].Length]);
        Sweep(Residuals, RowEffects, ColumnEffects);
        double level = RowEffects.Average();
        (Mean, RowEffects) = (origin + level, Array.ConvertAll(RowEffects, mean => mean - level));
        Rss = AboveRounding(Residuals.Sum(row => Vectors.SumOfSquares(row)));
        if (IsPerfect)
            Array.ForEach(Residuals, row => Array.Clear(row));
    }

    public double Mean { get; }

    public double[] RowEffects { get; }

    public double[] ColumnEffects { get; }

    /// <summary>By row.</summary>
    public double[][] Residuals { get; }

    /// <summary>Exactly 0 where the table is additive to rounding.</summary>
    public double Rss { get; }

    public bool IsPerfect => Rss == 0;

    public int Rows => RowEffects.Length;

    public int Columns => ColumnEffects.Length;

    public int Degrees => (Rows - 1) * (Columns - 1);

    public FRatio RowTest =>
        new(AboveRounding(Columns * Vectors.SumOfSquares(RowEffects)), Rows - 1, IsPerfect ? double.NaN : Rss, Degrees);

    public FRatio ColumnTest =>
        new(
            AboveRounding(Rows * Vectors.SumOfSquares(ColumnEffects)),
            Columns - 1,
            IsPerfect ? double.NaN : Rss,
            Degrees
        );

    /// <summary>Every cell, row by row.</summary>
    public IEnumerable<(int Row, int Column)> Cells =>
        Enumerable.Range(0, Rows).SelectMany(row => Enumerable.Range(0, Columns).Select(column => (row, column)));

    private double Floor { get; }

    /// <summary>Takes out of a table the mean of each row, and then the mean of each column.</summary>
    public static void Sweep(double[][] table, double[] rowMeans, double[] columnMeans)
    {
        Array.Clear(columnMeans);
        for (int i = 0; i < table.Length; i++)
        {
            double[] row = table[i];
            double mean = rowMeans[i] = row.Sum() / row.Length;
            for (int j = 0; j < row.Length; j++)
                columnMeans[j] += row[j] -= mean;
        }

        Vectors.Scale(columnMeans, 1.0 / table.Length);
        foreach (double[] row in table)
            Vectors.AddScaled(row, -1, columnMeans);
    }

    /// <summary>A sum of squares, or 0 where rounding alone could leave it.</summary>
    public double AboveRounding(double sum) => sum <= Floor ? 0 : sum;

    public double Normed(int row, int column) => Residuals[row][column] / Math.Sqrt(Rss);

    /// <summary>
    /// The residual sum of squares once an interaction is taken out, summed directly so that it does not cancel.
    /// </summary>
    public double RssAfter(Func<int, int, double> interaction) =>
        AboveRounding(
            Cells.Sum(cell => Math.Pow(Residuals[cell.Row][cell.Column] - interaction(cell.Row, cell.Column), 2))
        );

    public double[][] ResidualsByColumn() =>
        [.. Enumerable.Range(0, Columns).Select(column => Array.ConvertAll(Residuals, row => row[column]))];
}
