using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Tables;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Models;

/// <summary>
/// Which columns are the weights, the label and the factors, and so which are left for <c>.</c> to stand for.
/// </summary>
internal sealed class ColumnRoles
{
    private readonly Table _table;
    private readonly HashSet<Column> _factors;
    private readonly HashSet<Column> _responses;
    private readonly Column[] _identifiers;
    private readonly Dictionary<Column, string> _extras = [];

    /// <param name="table">The table.</param>
    /// <param name="request">The options that name columns.</param>
    /// <param name="responses">The names on the left of the formula, and those after a "|".</param>
    public ColumnRoles(Table table, ModelRequest request, IEnumerable<Name> responses)
    {
        _table = table;
        _factors = [.. request.Factors.Select(name => table.Find(name, "--factor"))];
        _responses = [.. Named(responses)];
        _identifiers = [.. table.AtHand.Except(_responses).Except(_factors).Where(HasDistinctWords)];
        Weighting = request.Weights is null ? null : WeightsOf(request.Weights, request.Limits);
        foreach (var extra in request.Extras)
            _extras[table.Find(extra.Name, extra.Option)] = extra.Option;
        Clusters = NamedBy("--cluster-by", request.ClusterBy, most: 2);
        Groups = NamedBy("--delete-by", request.DeleteBy, most: 1).SingleOrDefault();

        // A few scattered remarks are all different too, but they do not name the rows.
        Label = request.Label is null
            ? table.RowNames ?? Array.Find(_identifiers, column => 2 * column.Text!.Values.Count > table.RowCount)
            : table.Find(request.Label, "--label");
    }

    /// <summary>The column or the expression that gives the weights.</summary>
    public Expression? Weighting { get; }

    public Column? Label { get; }

    public IReadOnlyList<Column> Clusters { get; }

    public Column? Groups { get; }

    public IEnumerable<Column> Extras => _extras.Keys;

    /// <summary>The names of the columns that <c>.</c> stands for.</summary>
    public IReadOnlyList<string> Dot =>
        [.. Candidates.Where(column => WhyNotInDot(column) is null).Select(column => column.Name)];

    private IEnumerable<Column> Candidates => _table.Columns.Except(_responses);

    public Column Find(Name name) => _table.Find(name.Text, FormulaError.Place(name.Position));

    public bool IsConstant(Name name) => NamedConstants.Find(name) is not null && !_table.Has(name.Text);

    public IEnumerable<Column> Named(IEnumerable<Name> names) =>
        names.Where(name => !IsConstant(name)).Select(Find).Distinct();

    public IEnumerable<Column> ColumnsIn(Expression expression) => Named(expression.Nodes().OfType<Name>());

    public bool IsDeclaredFactor(Column column) => _factors.Contains(column);

    /// <summary>A note for each column that <c>.</c> passes over, unless the formula deals with it by name.</summary>
    public IEnumerable<string> NotesOnDot(IEnumerable<Name> mentioned) =>
        from column in Candidates.Except(Named(mentioned))
        let reason = WhyNotInDot(column)
        where reason is not null && !column.IsAttribute
        select $"\".\" leaves out column {Spelling.Quote(column.Name)}: {reason}.";

    // Measurements with units are often all different too, but they were meant as a predictor.
    private static bool HasDistinctWords(Column column) =>
        column is { Kind: ColumnKind.Text or ColumnKind.Dates, Text: { } text }
        && text.Values.Count == text.Codes.Length - text.Codes.AsSpan().Count(TextCells.Missing);

    /// <summary>
    /// A column's name needs no backticks here, so only what has signs in it is taken for an expression.
    /// </summary>
    private Expression WeightsOf(string text, Limits limits) =>
        _table.Has(text) || text.IndexOfAny(['(', '/', '*', '^', '+', '-', '`', '$', '<', '>', '=']) < 0
            ? new Name(_table.Find(text, "--weights").Name, 1)
            : RowChoice.Parse("--weights", text, limits);

    /// <summary>Commas or plus signs join several columns, unless they are part of one's name.</summary>
    private Column[] NamedBy(string option, string? text, int most)
    {
        string[] names =
            text is null ? []
            : _table.Has(text) ? [text]
            : [.. text.Split(text.Contains(',') ? ',' : '+').Select(name => name.Trim())];
        Column[] columns = [.. names.Select(name => _table.Find(name, option)).Distinct()];
        if (columns.Length > most)
        {
            throw new BadInputException(
                most == 1
                    ? $"{option} takes one column, and does not support several at once. Choose one."
                    : $"{option} takes one column or two, and there are {columns.Length}. Choose two."
            );
        }

        Array.ForEach(columns, column => _extras[column] = option);
        return columns;
    }

    private string? WhyNotInDot(Column column)
    {
        if (Weighting is Name weights && column == Find(weights))
            return "it holds the weights";
        if (_extras.TryGetValue(column, out string? option))
            return $"{option} names it";
        if (column == _table.RowNames)
            return "it holds the row names";
        if (_identifiers.Contains(column) && (column.Kind != ColumnKind.Dates || column == Label))
            return column == Label
                ? "its values are all different, so it labels the rows"
                : "it is text whose values are all different";
        if (column == Label)
            return "it labels the rows";
        if (column.Kind == ColumnKind.Dates && !IsDeclaredFactor(column))
            return "it holds dates or times. Name it for a trend in days, "
                + $"or pass --factor {Spelling.Argument(column.Name)} to give each its own level";
        if (column is { Kind: ColumnKind.Text, Text.Values: [string only] })
            return $"its only value is {Spelling.Quote(only)}";
        return column.IsEmpty ? "it has no values" : null;
    }
}
