using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Data.Models;
using Influence.Data.Tables;

namespace Influence.Analyses.Input;

/// <summary>What someone needs to know of a table to write a formula for it.</summary>
internal static class TablePreview
{
    public static TableInfo Of(JobSpec spec, Func<Stream> open, CancellationToken cancellation)
    {
        var table = TableReader.Read(open, InputSettings.ForReading(spec), cancellation);
        HashSet<string> predictors = [.. new ColumnRoles(table, InputSettings.ForModel(spec), []).Dot];
        ColumnInfo Describe(Column column) =>
            new(
                column.Name,
                ColumnSummary.InFormula(column.Name),
                ColumnSummary.Describe(column),
                predictors.Contains(column.Name),
                IsBinary(column)
            );
        return new(table.RowCount, [.. table.Columns.Select(Describe)], ColumnSummary.Example(table), [.. table.Notes]);
    }

    private static bool IsBinary(Column column) =>
        column is { Kind: ColumnKind.Numbers, Numbers: { } numbers }
            ? numbers.All(value => value is 0 or 1 or double.NaN) && numbers.Contains(0) && numbers.Contains(1)
            : column.Text?.Values.Count == 2;
}
