using Influence.Numerics;
using Influence.Numerics.Text;

namespace Influence.Data.Tables;

/// <summary>A column that is decoded when it is first needed.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Column">Its cells.</param>
/// <param name="IsAtHand">Whether it has been read anyway, or may name the rows.</param>
internal sealed record TableEntry(string Name, Lazy<Column> Column, Func<bool> IsAtHand);

/// <summary>A file's records, column by column. Designs share its arrays, so nothing may change them.</summary>
internal sealed class Table(IReadOnlyList<TableEntry> entries, int rowCount)
{
    private readonly Dictionary<string, TableEntry> _byName = entries.ToDictionary(entry => entry.Name);

    public Table(IEnumerable<Column> columns, int rowCount)
        : this([.. columns.Select(column => new TableEntry(column.Name, new(column), () => true))], rowCount) { }

    public IReadOnlyList<string> Names => field ??= [.. entries.Select(entry => entry.Name)];

    /// <summary>Every column, which decodes them all.</summary>
    public IReadOnlyList<Column> Columns => field ??= [.. entries.Select(entry => entry.Column.Value)];

    /// <summary>The columns in which to look for labels and totals, though no model names them.</summary>
    public IReadOnlyList<Column> AtHand =>
        field ??= [.. entries.Where(entry => entry.IsAtHand()).Select(entry => entry.Column.Value)];

    public int RowCount => rowCount;

    /// <summary>The unnamed column in which R and pandas write their row names.</summary>
    public Column? RowNames { get; init; }

    /// <summary>Whether its columns are a fitted model's variables, each named by its expression.</summary>
    public bool IsModelFrame { get; init; }

    /// <summary>The header's line in the file, from 1; zero where the format stores the names apart.</summary>
    public int HeaderLine { get; init; }

    /// <summary>What the user should know about how the file was read.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public bool Has(string name) => _byName.ContainsKey(Accents.Compose(name));

    /// <summary>The column of this name.</summary>
    /// <param name="name">The name, exactly.</param>
    /// <param name="source">Where the user wrote it, to begin the error if there is no such column.</param>
    public Column Find(string name, string source) =>
        _byName.GetValueOrDefault(Accents.Compose(name))?.Column.Value
        ?? throw new BadInputException(
            string.Join(' ', Notes.Prepend($"{source}: {UnknownColumn.Explain(this, name)}"))
        );
}
