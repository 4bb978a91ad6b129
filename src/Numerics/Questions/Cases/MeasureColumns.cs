using System.Buffers;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Cases;

/// <summary>Chosen measures laid out as columns, and computed a block of rows at a time.</summary>
internal sealed class MeasureColumns(CaseTable table, IReadOnlyList<Measure> measures)
{
    /// <summary>The measures that cases.csv always has.</summary>
    public static IReadOnlyList<Measure> Standard => [.. CaseMeasures.Standard, CoefficientMeasures.Dfbetas];

    public static IReadOnlyList<Measure> All => [.. Standard, .. CaseMeasures.Further, .. CoefficientMeasures.Further];

    public IReadOnlyList<string> Names { get; } =
    [
        .. measures.SelectMany(measure =>
            measure is CaseMeasure
                ? [measure.Name]
                : table.Fit.Coefficients.Select(coefficient => $"{measure.Name}:{coefficient.Name}")
        ),
    ];

    /// <summary>Room for <see cref="Fill"/> to write so many rows.</summary>
    public double[][] Allocate(int rows) => [.. Names.Select(_ => new double[rows])];

    /// <summary>
    /// Writes <paramref name="count"/> rows into each column, from its place <paramref name="offset"/>. Threads may
    /// share this object.
    /// </summary>
    public void Fill(int start, int count, double[][] columns, int offset = 0)
    {
        var cases = ArrayPool<Case>.Shared.Rent(Parallelism.BlockRows);
        foreach (var (first, length) in Parallelism.Blocks(start, count))
        {
            for (int i = 0; i < length; i++)
                cases[i] = table[first + i];
            int column = 0,
                place = offset + first - start;
            foreach (var measure in measures)
            {
                if (measure is CaseMeasure single)
                    Evaluate(single.Value, cases, columns[column++].AsSpan(place, length));
                for (int j = 0; measure is CoefficientMeasure each && j < table.Fit.Rank; j++)
                    Evaluate(each.Value, j, cases, columns[column++].AsSpan(place, length));
            }
        }

        ArrayPool<Case>.Shared.Return(cases, clearArray: true);
    }

    private static void Evaluate(CaseFormula formula, Case[] cases, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = formula(cases[i]);
    }

    private void Evaluate(CoefficientFormula formula, int j, Case[] cases, Span<double> values)
    {
        table.Fit.Expand(table.Fit.InverseRows[j], cases[0].Row, values);
        for (int i = 0; i < values.Length; i++)
            values[i] = formula(cases[i], j, values[i]);
    }
}
