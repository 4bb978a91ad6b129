using Influence.Data.Expressions;
using Influence.Data.Formulas;
using Influence.Data.Tables;
using Influence.Data.Text;

namespace Influence.Data.Models;

/// <summary>Which columns are the weights, the label and the factors, and so which are left for <c>.</c> to stand for.</summary>
internal sealed class ColumnRoles
{
    private readonly Table _table;
    private readonly HashSet<Column> _factors;
    private readonly Column[] _candidates;
    private readonly Column[] _identifiers;

    public ColumnRoles(Table table, ModelRequest request, Formula formula)
    {
        _table = table;
        _factors = [.. request.Factors.Select(name => table.Find(name, "--factor"))];
        _candidates = [.. table.Columns.Except(formula.Response.Names.Select(Find))];
        _identifiers = [.. _candidates.Where(column => !_factors.Contains(column) && HasDistinctWords(column))];
        Weights = request.Weights is null ? null : table.Find(request.Weights, "--weights");

        // A few scattered remarks are all different too, but they do not name the rows.
        Label = request.Label is null
            ? Array.Find(_identifiers, column => 2 * column.Text!.Values.Count > table.RowCount)
            : table.Find(request.Label, "--label");
    }

    public Column? Weights { get; }

    public Column? Label { get; }

    /// <summary>The names of the columns that <c>.</c> stands for.</summary>
    public IReadOnlyList<string> Dot => [.. _candidates.Where(column => WhyNotInDot(column) is null).Select(column => column.Name)];

    public Column Find(Name name) => _table.Find(name.Text, FormulaError.Place(name.Position));

    public bool IsFactor(Column column) => column.Numbers is null || _factors.Contains(column);

    /// <summary>A note for each column that <c>.</c> passes over, unless the formula deals with it by name.</summary>
    public IEnumerable<string> NotesOnDot(TermList terms) =>
        from column in _candidates.Except(terms.Mentioned.SelectMany(variable => variable.Names).Select(Find))
        let reason = WhyNotInDot(column)
        where reason is not null
        select $"\".\" leaves out column {Spelling.Quote(column.Name)}: {reason}.";

    private static bool HasDistinctWords(Column column) =>
        column is { Numbers: null, Text: { } text } && text.Values.Count == text.Codes.Length - text.Codes.AsSpan().Count(TextCells.Missing);

    private string? WhyNotInDot(Column column)
    {
        if (column == Weights)
            return "it holds the weights";
        if (_identifiers.Contains(column))
            return column == Label ? "its values are all different, so it labels the rows" : "it is text whose values are all different";
        return column == Label ? "it labels the rows" : null;
    }
}
