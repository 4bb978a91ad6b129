using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Models;
using Influence.Data.Tables;
using Influence.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Data.Rounding;

/// <summary>Where a column of a design comes from.</summary>
/// <param name="Term">The variables that it multiplies; none for the intercept.</param>
/// <param name="Place">Its place among the term's columns.</param>
internal sealed record ColumnOrigin(Variable[] Term, int Place)
{
    /// <summary>One for each column of a design that has these terms.</summary>
    public static ColumnOrigin[] Of(Design design, TermList terms) =>
        [
            .. design.HasIntercept ? [new ColumnOrigin([], 0)] : (ColumnOrigin[])[],
            .. design
                .Terms.Zip(terms.Terms)
                .SelectMany(
                    term => Enumerable.Range(0, term.First.ColumnCount),
                    (term, k) => new ColumnOrigin(term.Second, k)
                ),
        ];
}

/// <summary>
/// What the rounding of a table's cells does to the columns of a design, each found when first needed.
/// </summary>
/// <param name="design">The design, in the rows that are judged.</param>
/// <param name="origins">One for each of its columns.</param>
/// <param name="frame">The values that it was built from.</param>
/// <param name="rows">Those rows among the frame's, or null for all.</param>
internal sealed class DesignRounding(Design design, ColumnOrigin[] origins, ModelFrame frame, int[]? rows)
{
    // The share of its rounding by which a cell is moved to find a slope: too little to leave a function's domain.
    private const double Step = 1e-3;

    private readonly Column[]?[] _sources = new Column[origins.Length][];
    private readonly Dictionary<Column, CellRounding> _cells = [];
    private readonly Dictionary<(Variable, Column, Precision), double[][]> _shifts = [];

    /// <summary>The table's columns of numbers from which a column is computed.</summary>
    public Column[] SourcesOf(int column) =>
        _sources[column] ??= [.. origins[column].Term.SelectMany(frame.NumericSources).Distinct()];

    public bool IsSingle(int column) => SourcesOf(column).Any(source => CellsOf(source).IsSingle);

    public bool IsRounded(int column) => SourcesOf(column).Any(source => CellsOf(source).IsRounded(Precision.Printed));

    /// <summary>Whether it is a column of the table, from which no other column of the design is computed.</summary>
    public bool StandsAlone(int column) =>
        origins[column].Term is [{ Value: Name }]
        && SourcesOf(column) is [var source]
        && Enumerable.Range(0, origins.Length).Count(other => SourcesOf(other).Contains(source)) == 1;

    /// <summary>
    /// The most that rounding may change a weighted sum of columns, in each row. Columns that come from one cell move
    /// together, so its rounding cancels among them as far as they cancel.
    /// </summary>
    public double[] Of(IEnumerable<(int Column, double Weight)> sum, Precision precision)
    {
        double[] total = new double[design.RowCount],
            change = new double[design.RowCount];
        foreach (
            var parts in sum.SelectMany(part => SourcesOf(part.Column), (part, source) => (part, source))
                .GroupBy(one => one.source, one => one.part)
        )
        {
            if (!CellsOf(parts.Key).IsRounded(precision))
                continue;
            Array.Clear(change);
            foreach (var (column, weight) in parts)
                AddShift(change, column, weight, parts.Key, precision);
            for (int row = 0; row < total.Length; row++)
                total[row] += Math.Abs(change[row]);
        }

        return total;
    }

    private CellRounding CellsOf(Column source) =>
        _cells.TryGetValue(source, out var known)
            ? known
            : _cells[source] = new(Take(frame.CellsOf(source)), source.IsSinglePrecision);

    private double[] Take(double[] values) => rows is null ? values : values.At(rows);

    private void AddShift(double[] change, int column, double weight, Column source, Precision precision)
    {
        var (term, place) = origins[column];
        foreach (var variable in term.Where(variable => frame.NumericSources(variable).Contains(source)))
        {
            double[][] shifts = ShiftsOf(variable, source, precision);
            if (term.Length == 1)
            {
                Vectors.AddScaled(change, weight, shifts[place]);
            }
            else if (shifts is [var shift])
            {
                // A product changes by the same share as its factor.
                double[] factor = Take(frame.ColumnsOf(variable)[0]);
                for (int row = 0; row < change.Length; row++)
                    change[row] +=
                        factor[row] == 0 ? 0 : weight * design.Columns[column][row] * shift[row] / factor[row];
            }
        }
    }

    /// <summary>How each column of a variable changes when the source's cells rise by their rounding.</summary>
    private double[][] ShiftsOf(Variable variable, Column source, Precision precision)
    {
        if (_shifts.TryGetValue((variable, source, precision), out double[][]? known))
            return known;
        double Rounding(double cell) => CellsOf(source).Of(cell, precision);
        return _shifts[(variable, source, precision)] =
            variable.Value is Name
                ? [Array.ConvertAll(Take(frame.CellsOf(source)), Rounding)]
                : Differences(variable, source, Rounding);
    }

    private double[][] Differences(Variable variable, Column source, Func<double, double> rounding)
    {
        double[][] values = Array.ConvertAll(frame.ColumnsOf(variable), Take);
        int[] records = rows is null
            ? frame.Rows.RowNumbers
            : Array.ConvertAll(rows, row => frame.Rows.RowNumbers[row]);
        double[] cells = Take(frame.CellsOf(source));

        // Rows move in turn up and down, or a mean would move with them and scale() would hide the change.
        static double Turn(int row) => row % 2 == 0 ? 1 : -1;
        double[][] Slopes(double step)
        {
            var moved = cells.Select((cell, row) => (records[row] - 1, cell + (Turn(row) * step * rounding(cell))));
            return
            [
                .. frame
                    .ColumnsOf(variable, source, moved)
                    .Zip(values, (after, before) =>
                        Take(after).Select((x, row) => (x - before[row]) / (Turn(row) * step)).ToArray()
                    ),
            ];
        }

        // A jump, as of floor(), is no rounding. It shows on one side only, or with opposite signs.
        static double Smaller(double up, double down) => up * down > 0 ? Math.MinMagnitude(up, down) : 0;
        try
        {
            return [.. Slopes(Step).Zip(Slopes(-Step), (up, down) => up.Zip(down, Smaller).ToArray())];
        }
        catch (BadInputException)
        {
            // A cell has crossed a limit that the formula sets, such as a knot. The variable is then taken as exact.
            return Array.ConvertAll(values, column => new double[column.Length]);
        }
    }
}
