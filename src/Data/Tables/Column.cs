using Influence.Data.Text;

namespace Influence.Data.Tables;

internal enum ColumnKind
{
    Numbers,
    Text,

    /// <summary>TRUE and FALSE. As in R, a factor by itself, and 1 and 0 in arithmetic or as a response.</summary>
    Logical,

    /// <summary>
    /// Levels that the file declares, in its order. Where they label codes, as in Stata, those are its numbers.
    /// </summary>
    Levels,

    /// <summary>Dates or times, held as text. They are a factor only on request.</summary>
    Dates,

    /// <summary>
    /// Many different numbers with a unit, such as "12 kg", held as text. They are a factor only on request.
    /// </summary>
    Quantities,
}

/// <summary>One column of a table. It has numbers, text or both.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Numbers">NaN where a cell is missing or is a stray word; null for a column of text.</param>
/// <param name="Text">The cells as written; null where the numbers say it all.</param>
internal sealed record Column(string Name, double[]? Numbers, TextCells? Text)
{
    public ColumnKind Kind { get; init; }

    /// <summary>Whether it is known that no cell is missing.</summary>
    public bool IsComplete { get; init; }

    /// <summary>Whether some of its missing cells are written NA, which is also Namibia and North America.</summary>
    public bool HasCellsOfNa { get; init; }

    /// <summary>Whether its levels are those of one of R's ordered factors.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>
    /// Reads a column of numbers again as it is written, to tell 1.1 from 1.10. Null where that could add nothing.
    /// </summary>
    public Lazy<TextCells>? Written { get; init; }

    /// <summary>Whether the file holds its numbers as text, beside others that it holds as numbers.</summary>
    public bool IsStoredAsText { get; init; }

    /// <summary>Whether the file declares that its numbers have 32 bits.</summary>
    public bool IsSinglePrecision { get; init; }

    /// <summary>In a model frame, all the columns of a term such as a spline. Its numbers are the first.</summary>
    public double[][]? Basis { get; init; }

    /// <summary>Whether its user does not think of it as a column, as with R's row names and "(weights)".</summary>
    public bool IsAttribute { get; init; }

    /// <summary>Why its numbers cannot be trusted. It is an error only in a model that uses them.</summary>
    public string? Fault { get; init; }

    /// <summary>What a user of its numbers should know about how they were read.</summary>
    public string? Note { get; init; }

    public bool IsEmpty => Text is null ? Array.TrueForAll(Numbers!, double.IsNaN) : Text.Values.Count == 0;

    public bool IsMissing(int row) => Text is null ? double.IsNaN(Numbers![row]) : Text.Codes[row] == TextCells.Missing;

    /// <summary>Whether the cell is a word in a column of numbers.</summary>
    public bool IsStrayWord(int row) => Numbers is not null && double.IsNaN(Numbers[row]) && !IsMissing(row);

    /// <summary>The cell as text, empty where it is missing.</summary>
    public string TextAt(int row) =>
        IsMissing(row) ? "" : Text?.Values[Text.Codes[row]] ?? NumberText.Exact(Numbers![row]);

    /// <summary>The same column with one more thing to tell its user, which follows its name.</summary>
    public Column Noting(string remark) =>
        this with
        {
            Note = $"{Note} Column {Spelling.Quote(Name)} {remark}".TrimStart(),
        };
}
