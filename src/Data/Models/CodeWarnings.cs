using Influence.Data.Cells;
using Influence.Data.Expressions;
using Influence.Data.Tables;
using Influence.Data.Text;

namespace Influence.Data.Models;

/// <summary>Warnings on codes that pass for numbers, and on levels that may stand for no value.</summary>
internal static class CodeWarnings
{
    // Fewer rows than this run 1, 2, 3 as often by design.
    private const int FewestNumbered = 10;

    /// <summary>For a column that is fitted as a slope.</summary>
    public static string? OnSlope(Column column)
    {
        string name = Spelling.Quote(column.Name),
            option = $"--factor {Spelling.Argument(column.Name)}";
        if (NumbersTheRows(column.Numbers!))
        {
            return $"Column {name} only numbers the rows, and is fitted as a slope. "
                + "Unless it is a trend, leave it out of the formula; "
                + $"\".\" does so with --label {Spelling.Argument(column.Name)}.";
        }

        string? looks =
            column.Text?.Values.FirstOrDefault(value => CellNumber.IsCode(value)) is { } code
                ? $"has codes such as {Spelling.Quote(code)}"
            : column.IsStoredAsText ? "has digits that are stored as text"
            : null;
        return looks is null
            ? null
            : $"Column {name} {looks}, and is fitted as a slope. Pass {option} for a level for each.";
    }

    /// <summary>For a column that is fitted as a slope, and has words in rows that are not used.</summary>
    public static string? OnWordsLeftOut(Column column, Func<int, bool> isUsed)
    {
        if (column.Text is null)
            return null;
        int[] records = [.. Enumerable.Range(0, column.Numbers!.Length).Where(column.IsStrayWord)];
        return records is not [int first, ..] || records.Any(isUsed)
            ? null
            : $"Column {Spelling.Quote(column.Name)} is fitted as a slope, since its text, such as "
                + $"{Spelling.Quote(column.TextAt(first))} in row {first + 1}, is only in rows that are left out. "
                + $"R would make it a factor, as {Spelling.Option("--factor", column.Name)} does. "
                + $"If the slope is meant, write as.numeric({new Name(column.Name, 1)}).";
    }

    /// <summary>For a column that is a factor. Two levels give the same fit as a slope on their codes.</summary>
    public static string? OnLabelledScale(Column column, int levels) =>
        column is { Kind: ColumnKind.Levels, Numbers: not null } && levels > 2
            ? $"Column {Spelling.Quote(column.Name)} has a label for each code, and is fitted as a factor "
                + $"with {levels} levels. For one slope on the codes, as Stata, SPSS and R's haven give, "
                + $"write as.numeric({new Name(column.Name, 1)}). "
                + $"If levels are meant, write factor({new Name(column.Name, 1)})."
            : null;

    /// <summary>For a column of numbers that is a factor, given its levels in numerical order.</summary>
    public static string? OnEqualCodes(Column column, IEnumerable<(string Text, double Value)> levels)
    {
        // Longer ids are equal only as doubles.
        const double LargestExact = 1L << 53;
        (string Text, double Value) previous = ("", double.NaN);
        foreach (var level in levels)
        {
            if (level.Value == previous.Value && Math.Abs(level.Value) < LargestExact)
            {
                return $"Column {Spelling.Quote(column.Name)} has the codes {Spelling.Quote(previous.Text)} and "
                    + $"{Spelling.Quote(level.Text)}, which are equal as numbers but are kept as different levels. "
                    + "If they are the same, write them alike.";
            }

            previous = level;
        }

        return null;
    }

    public static string? OnLevels(string name, IReadOnlyList<string> levels)
    {
        // Beside a plus, a minus is a level.
        string? doubtful = levels.FirstOrDefault(level =>
            CellText.MayMeanMissing(level) && !(level == "-" && levels.Contains("+"))
        );
        return doubtful is null
            ? null
            : $"{Spelling.Quote(name)} has the level {Spelling.Quote(doubtful)}. "
                + $"If that marks a missing value, pass --missing={Spelling.Argument(doubtful)}.";
    }

    /// <summary>For levels that differ only by a final point or in their letters' width, as typed ones do.</summary>
    public static string? OnLookAlikes(string name, IReadOnlyList<string> levels)
    {
        const int FullWidthOffset = 0xFEE0;
        static char Narrow(char c) => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - FullWidthOffset) : c;
        foreach (string level in levels.Where(level => level.EndsWith('.') || level.Any(c => Narrow(c) != c)).Take(100))
        {
            string plain = string.Concat(level.Select(Narrow)).TrimEnd('.');
            if (levels.Contains(plain))
            {
                return $"{Spelling.Quote(name)} has the levels {Spelling.Quote(plain)} and {Spelling.Quote(level)}. "
                    + "If they are the same, write them alike.";
            }
        }

        return null;
    }

    /// <summary>For a factor whose column lost cells such as NA, where they look like one more of its levels.</summary>
    public static string? OnLostLevel(Column column)
    {
        static bool IsInitials(string level) => level is [>= 'A' and <= 'Z', >= 'A' and <= 'Z'];
        return
            column is { Kind: ColumnKind.Text, HasCellsOfNa: true, Text.Values: var levels } && levels.All(IsInitials)
            ? $"In column {Spelling.Quote(column.Name)}, NA is read as missing. If it is a level, "
                + "pass --not-missing NA."
            : null;
    }

    private static bool NumbersTheRows(double[] values)
    {
        if (values.Length < FewestNumbered || values[0] is not (0 or 1))
            return false;
        for (int row = 1; row < values.Length; row++)
        {
            if (values[row] != values[0] + row)
                return false;
        }

        return true;
    }
}
