using System.Globalization;

namespace Influence.Data.Tables;

/// <summary>One column of a table. It has numbers, text or both.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Numbers">NaN where a cell is missing or is a stray word; null for a column of text.</param>
/// <param name="Text">The cells as written; null where the numbers say it all.</param>
internal sealed record Column(string Name, double[]? Numbers, TextCells? Text)
{
    public bool IsMissing(int row) => Text is null ? double.IsNaN(Numbers![row]) : Text.Codes[row] == TextCells.Missing;

    /// <summary>Whether the cell is a word in a column of numbers.</summary>
    public bool IsStrayWord(int row) => Numbers is not null && double.IsNaN(Numbers[row]) && !IsMissing(row);

    /// <summary>The cell as text, empty where it is missing.</summary>
    public string TextAt(int row) =>
        IsMissing(row) ? "" : Text?.Values[Text.Codes[row]] ?? Numbers![row].ToString(CultureInfo.InvariantCulture);
}
