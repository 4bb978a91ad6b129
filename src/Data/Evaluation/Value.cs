using Influence.Data.Models;
using Influence.Data.Tables;

namespace Influence.Data.Evaluation;

/// <summary>What an expression comes to: an entry for each row, or a constant with a length of its own.</summary>
internal abstract record Value
{
    public bool IsConstant { get; init; }

    /// <summary>The column that this is, unchanged.</summary>
    public Column? Source { get; init; }

    public abstract int Length { get; }

    public abstract bool IsMissing(int row);

    /// <summary>Whether the entry could not be computed, as log(−1) cannot, or is a word among numbers.</summary>
    public abstract bool IsUndefined(int row);

    /// <summary>The entry that goes with a row. A single value goes with all.</summary>
    public int Place(int row) => Length == 1 ? 0 : row;
}

/// <summary>
/// Numbers, with NaN where they are missing and <see cref="Arithmetic.Undefined"/> where they failed.
/// </summary>
internal sealed record NumberValue(double[] Values) : Value
{
    /// <summary>Whether 1 and 0 stand for TRUE and FALSE.</summary>
    public bool IsLogical { get; init; }

    /// <summary>Whether they are days since 1970.</summary>
    public bool IsDate { get; init; }

    /// <summary>The same as levels that are spelt as in the file.</summary>
    public Func<Factor>? Written { get; init; }

    public override int Length => Values.Length;

    public static NumberValue Constant(params double[] values) => new(values) { IsConstant = true };

    public override bool IsMissing(int row) => Arithmetic.IsMissing(Values[row]);

    public override bool IsUndefined(int row) => Arithmetic.IsUndefined(Values[row]);
}

/// <summary>Text or a factor.</summary>
internal sealed record TextValue(Factor Cells) : Value
{
    /// <summary>
    /// Whether the levels are in their order. Those of mere text are sorted when it becomes a factor.
    /// </summary>
    public bool IsFactor { get; init; }

    /// <summary>Whether it enters a model with polynomial contrasts.</summary>
    public bool IsOrdered { get; init; }

    /// <summary>What its columns' names begin with, where that is not its own text.</summary>
    public string? Prefix { get; init; }

    /// <summary>The numbers that it also stands for: the days of dates, or the codes under labels.</summary>
    public Func<NumberValue>? Numeric { get; init; }

    public override int Length => Cells.Codes.Length;

    public static TextValue Of(string?[] cells)
    {
        var text = TextCells.Of(cells);
        return new(new Factor(text.Values, text.Codes));
    }

    public string? TextAt(int row) => Cells.Codes[row] is >= 0 and int code ? Cells.Levels[code] : null;

    public override bool IsMissing(int row) => Cells.Codes[row] == TextCells.Missing;

    public override bool IsUndefined(int row) => Cells.Codes[row] == TextCells.Undefined;
}

/// <summary>Several columns that enter a model together, as a polynomial's do. A row fails in all or in none.</summary>
internal sealed record BasisValue(double[][] Columns) : Value
{
    /// <summary>The columns' own names, where each stands for a level.</summary>
    public string[]? Names { get; init; }

    public override int Length => Columns[0].Length;

    public override bool IsMissing(int row) => Arithmetic.IsMissing(Columns[0][row]);

    public override bool IsUndefined(int row) => Arithmetic.IsUndefined(Columns[0][row]);
}
