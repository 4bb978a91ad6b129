using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Searching;

namespace Influence.Numerics.TwoWay;

/// <summary>The cell with the largest residual.</summary>
/// <param name="Row">Its row, from 0.</param>
/// <param name="Column">Its column.</param>
/// <param name="Normed">Its residual's size over the root of the residual sum of squares.</param>
/// <param name="Excess">How far it lies from what the other cells predict.</param>
/// <param name="BonferroniP">A bound on the p-value, which is exact for a large residual.</param>
internal sealed record WorstCell(int Row, int Column, double Normed, double Excess, double BonferroniP);

/// <summary>
/// The interaction Size · Rows[i] · Columns[j] that fits the residuals best. Both vectors have length 1 and sum 0.
/// </summary>
/// <param name="Size">The residuals' largest singular value.</param>
/// <param name="Rows">The left vector, whose largest entry is positive.</param>
/// <param name="Columns">The right vector.</param>
/// <param name="Share">Its share of the residual sum of squares: the test statistic.</param>
/// <param name="Rss">The sum of squares that it leaves.</param>
internal sealed record RankOneInteraction(double Size, double[] Rows, double[] Columns, double Share, double Rss);

/// <summary>
/// The ways of Cook and Weisberg 2.5 in which a table of at least 3 by 3, with some residual, can fail to be additive.
/// </summary>
internal static class Nonadditivity
{
    public static WorstCell MaximumNormedResidual(AdditiveFit fit)
    {
        var (row, column) = fit.Cells.MaxBy(cell => Ties.Round(Math.Abs(fit.Residuals[cell.Row][cell.Column])));
        double cells = (double)fit.Rows * fit.Columns,
            residual = fit.Residuals[row][column],
            excess = residual * cells / fit.Degrees;
        double rest = fit.RssAfter(
            (i, j) => excess * ((i == row ? 1 : 0) - (1.0 / fit.Rows)) * ((j == column ? 1 : 0) - (1.0 / fit.Columns))
        );
        return new(
            row,
            column,
            Math.Abs(fit.Normed(row, column)),
            excess,
            Math.Min(1, cells * FisherF.Tail(residual * excess * (fit.Degrees - 1) / rest, 1, fit.Degrees - 1))
        );
    }

    /// <summary>
    /// Tukey's (1949) test of the interaction slope · row effect · column effect; null unless there are both effects.
    /// </summary>
    public static (FRatio Test, double Slope)? Tukey(AdditiveFit fit)
    {
        if (fit.RowTest.SumOfSquares == 0 || fit.ColumnTest.SumOfSquares == 0)
            return null;
        double rows = Vectors.Norm(fit.RowEffects),
            columns = Vectors.Norm(fit.ColumnEffects);
        double along = Vectors.Dot(fit.RowEffects, Slopes(fit.Residuals, fit.ColumnEffects)) * columns / rows,
            slope = along / rows / columns;
        return (
            new(
                along * along,
                1,
                fit.RssAfter((i, j) => slope * fit.RowEffects[i] * fit.ColumnEffects[j]),
                fit.Degrees - 1
            ),
            slope
        );
    }

    /// <summary>
    /// Mandel's (1961) test that every row has slope 1 on the column effects; null where there are none.
    /// </summary>
    public static (FRatio Test, double[] Slopes)? MandelRows(AdditiveFit fit) =>
        fit.ColumnTest.SumOfSquares == 0
            ? null
            : Mandel(fit, fit.Residuals, fit.ColumnEffects, slopes => (i, j) => slopes[i] * fit.ColumnEffects[j]);

    public static (FRatio Test, double[] Slopes)? MandelColumns(AdditiveFit fit) =>
        fit.RowTest.SumOfSquares == 0
            ? null
            : Mandel(fit, fit.ResidualsByColumn(), fit.RowEffects, slopes => (i, j) => slopes[j] * fit.RowEffects[i]);

    /// <summary>Johnson and Graybill's (1972) model.</summary>
    public static RankOneInteraction JohnsonGraybill(AdditiveFit fit)
    {
        // The work grows with the square of the number of vectors, so they are taken along the longer side.
        bool wide = fit.Rows < fit.Columns;
        double[][] lines = wide ? Array.ConvertAll(fit.Residuals, row => row.ToArray()) : fit.ResidualsByColumn();
        Array.ForEach(lines, line => Vectors.Scale(line, 1 / Math.Sqrt(fit.Rss)));
        var parts = SingularValues.Of(lines);
        var (rows, columns) = wide ? (parts.Right[0], parts.Left[0]) : (parts.Left[0], parts.Right[0]);
        double sign = Math.Sign(rows.MaxBy(entry => Ties.Round(Math.Abs(entry)))),
            size = parts.Values[0] * Math.Sqrt(fit.Rss);
        Vectors.Scale(rows, sign);
        Vectors.Scale(columns, sign);
        return new(
            size,
            rows,
            columns,
            Math.Min(1, parts.Values[0] * parts.Values[0]),
            fit.RssAfter((i, j) => size * rows[i] * columns[j])
        );
    }

    private static double[] Slopes(double[][] lines, double[] effects)
    {
        double sum = Vectors.SumOfSquares(effects);
        return Array.ConvertAll(lines, line => Vectors.Dot(line, effects) / sum);
    }

    private static (FRatio Test, double[] Slopes) Mandel(
        AdditiveFit fit,
        double[][] lines,
        double[] effects,
        Func<double[], Func<int, int, double>> interaction
    )
    {
        double[] slopes = Slopes(lines, effects);
        int degrees = lines.Length - 1;
        return (
            new(
                Vectors.SumOfSquares(slopes) * Vectors.SumOfSquares(effects),
                degrees,
                fit.RssAfter(interaction(slopes)),
                fit.Degrees - degrees
            ),
            Array.ConvertAll(slopes, slope => 1 + slope)
        );
    }
}
