using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Instruments;

namespace Influence.Numerics.Cases;

/// <summary>The single-row measures of a fit, by the names of their columns in cases.csv.</summary>
public sealed class RowMeasures
{
    private readonly CaseTable table;
    private readonly InstrumentedMeasures? instrumented;

    private RowMeasures(CaseTable table)
    {
        this.table = table;
        instrumented = table.Fit.FirstStage is null ? null : new(table.Fit);
    }

    /// <summary>Every name that <see cref="Compute"/> takes.</summary>
    public IReadOnlyList<string> Names =>
        field ??= instrumented?.Names ?? new MeasureColumns(table, [.. Available]).Names;

    private IEnumerable<Measure> Available =>
        MeasureColumns.All.Where(measure => instrumented is null && measure.Obstacle(table.Fit) is null);

    /// <summary>Prepares the measures of a fit.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="alpha">
    /// The level of the measures that hold a quantile, such as <c>dhatRatio</c> and <c>meanLower</c>.
    /// </param>
    public static RowMeasures Of(LinearFit fit, double alpha = 0.05)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(alpha);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(alpha, 1);
        return new RowMeasures(new CaseTable(fit, alpha));
    }

    /// <summary>One value for each row; NaN where it is undefined.</summary>
    /// <param name="name">
    /// A measure such as <c>cook</c>, or a measure and a coefficient such as <c>dfbetas:age</c>.
    /// </param>
    /// <exception cref="BadInputException">There is no such measure or coefficient.</exception>
    public double[] Compute(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (instrumented?.Names.Contains(name) is true)
            return instrumented.Columns(name)[0];
        string[] parts = name.Split(':', 2);
        int j =
            parts.Length == 2
                ? table.Fit.Coefficients.Select(coefficient => coefficient.Name).ToList().IndexOf(parts[1])
                : -1;
        var values = new double[table.Fit.RowCount];
        CaseFormula formula = Available.FirstOrDefault(measure => measure.Name == parts[0]) switch
        {
            CaseMeasure single when parts.Length == 1 => single.Value,
            CoefficientMeasure each when j >= 0 => (in row) => each.Value(row, j, values[row.Row]),
            _ => throw new BadInputException(
                $"There is no measure \"{name}\". Use one of Names, such as \"cook\" or \"dfbetas:COEFFICIENT\"."
            ),
        };
        Parallelism.ForChunks(values.Length, (start, count) =>
        {
            if (j >= 0)
                table.Fit.Expand(table.Fit.InverseRows[j], start, values.AsSpan(start, count));
            for (int row = start; row < start + count; row++)
                values[row] = formula(table[row]);
        });
        return values;
    }
}
