using Influence.Data.Cells;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Models;

/// <summary>Explains a value that is not finite in a row that the model uses.</summary>
internal static class BadCell
{
    // A longer cell is a remark, and no mark of a missing value.
    private const int LongestMarker = 60;

    /// <summary>Blames the cell if one of the sources has a bad one, and otherwise the arithmetic.</summary>
    /// <param name="table">The table.</param>
    /// <param name="record">The record, from 0.</param>
    /// <param name="sources">The columns that the value comes from.</param>
    /// <param name="subject">What the value is.</param>
    /// <param name="value">The value.</param>
    /// <param name="advice">What to do about the arithmetic.</param>
    /// <param name="couldBeFactor">Whether <c>--factor</c> would cure a word among numbers.</param>
    public static BadInputException At(
        Table table,
        int record,
        IEnumerable<Column> sources,
        string subject,
        double value,
        Func<string> advice,
        bool couldBeFactor = false
    )
    {
        int row = record + 1;
        foreach (var column in sources)
        {
            string cell = $"Column {Spelling.Quote(column.Name)}, row {row}: {Spelling.Quote(column.TextAt(record))}";
            if (column.IsStrayWord(record))
                return new($"{cell} is not a number{AdviceOnStrayWord(table, column, row, couldBeFactor)}");
            if (column.Kind == ColumnKind.Dates && !IsDate(column, record) && double.IsNaN(value))
                return new(
                    $"{cell} is not a date with a year, in the order of the others. Write dates as 2024-01-31, "
                        + $"or pass --factor {Spelling.Argument(column.Name)} to give each its own level."
                );
        }

        return new(
            $"{subject}, row {row}: the value is {(double.IsNaN(value) ? "undefined" : "infinite")}. " + advice()
        );
    }

    private static bool IsDate(Column column, int record) =>
        !double.IsNaN(CellDate.Days(column.TextAt(record), CellDate.IsDayFirst(column.Text!.Values) ?? true));

    private static string AdviceOnStrayWord(Table table, Column column, int row, bool couldBeFactor)
    {
        string word = column.TextAt(row - 1);
        bool hasDigits = word.Any(char.IsDigit);
        bool lacksNumbers =
            row == 1
            && table.HeaderLine > 0
            && table.Columns.All(other => other.Numbers is null || double.IsNaN(other.Numbers[0]));
        if (lacksNumbers && (!hasDigits || table.Columns.Count(other => other.IsStrayWord(0)) > 1))
            return ", and the row looks like units or a second header. "
                + $"Pass --drop 1 to leave it out, or --skip {table.HeaderLine} if it holds the column names.";
        if (CellNumber.IsNumber(word))
            return $" with the decimal mark of the other rows. Correct it, or pass --decimal or --drop {row}.";
        string option = couldBeFactor ? $"--factor {Spelling.Argument(column.Name)}" : $"--drop {row}";
        string orMissing =
            hasDigits || word.Length > LongestMarker
                ? ""
                : $", or {Spelling.Option("--missing", word)} if it marks a missing value";
        return $". Correct it, or pass {option}{orMissing}.";
    }
}
