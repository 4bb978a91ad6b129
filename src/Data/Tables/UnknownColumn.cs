using Influence.Data.Cells;
using Influence.Data.Text;

namespace Influence.Data.Tables;

/// <summary>Works out why a user has named a column that the table lacks.</summary>
internal static class UnknownColumn
{
    private const int ValuesSearched = 20;

    public static string Explain(Table table, string name) =>
        $"there is no column {Spelling.Quote(name)}. "
        + (StataAdvice(table, name) ?? NoHeaderAdvice(table, name) ?? Spelling.Suggest(name, table.Names))
        + SkipAdvice(table, name);

    private static string? StataAdvice(Table table, string name) =>
        name switch
        {
            ['i', '.', .. var rest] when table.Has(rest) => $"For Stata's {name}, write factor({rest}).",
            ['c', '.', .. var rest] when table.Has(rest) =>
                $"For Stata's {name}, write {rest} among the slopes, before any |.",
            _ => null,
        };

    /// <summary>Whole numbers may be years, so they count only if the user expects names such as V1.</summary>
    private static string? NoHeaderAdvice(Table table, string name)
    {
        if (table.HeaderLine == 0)
            return null;
        bool isDefaultName = name is ['V', _, ..] && !name.AsSpan(1).ContainsAnyExceptInRange('0', '9');
        bool IsData(Column column) =>
            column.Kind == ColumnKind.Numbers
                ? CellNumber.IsNumber(column.Name) && (isDefaultName || !IsYear(column.Name))
                : Holds(column, column.Name);
        return 2 * table.Columns.Count(IsData) >= table.Columns.Count
            ? $"The header on line {table.HeaderLine} looks like data: "
                + $"{string.Join(", ", table.Names.Take(4).Select(Spelling.Quote))}. "
                + "Pass --no-header to call the columns V1, V2 and so on."
            : null;
    }

    private static string SkipAdvice(Table table, string name) =>
        table.HeaderLine > 0 && table.Columns.Any(column => Holds(column, name))
            ? $" It is a value below the header, which is taken to be line {table.HeaderLine}: "
                + "pass --skip with the number of lines above the real one."
            : "";

    private static bool IsYear(string name) => name is ['1', '8' or '9', _, _] or ['2', '0', _, _];

    private static bool Holds(Column column, string text) =>
        column.Text?.Values.Take(ValuesSearched).Contains(text) == true;
}
