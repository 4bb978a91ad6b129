using Influence.Data.Expressions;

namespace Influence.Data.Formulas;

/// <summary>The right side of a formula, multiplied out.</summary>
/// <param name="Terms">
/// By degree, then as written. Each lists its variables in the order that the formula first names them.
/// </param>
/// <param name="HasIntercept">Whether the model has an intercept.</param>
/// <param name="Mentioned">Every variable that the formula names, even if only to remove it.</param>
internal sealed record TermList(IReadOnlyList<Variable[]> Terms, bool HasIntercept, IReadOnlyList<Variable> Mentioned)
{
    /// <summary>The variables that some term holds.</summary>
    public IEnumerable<Variable> Used => Terms.SelectMany(term => term).Distinct();

    public IReadOnlyList<Variable> Offsets { get; init; } = [];

    /// <summary>Where the formula may not mean what its writer thinks.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The terms alone, written out.</summary>
    public string Sum => string.Join(" + ", Terms.Select(Pasteable));

    /// <summary>The terms that another list has too, in whatever order of variables.</summary>
    public TermList Within(TermList other) =>
        this with
        {
            Terms = [.. Terms.IntersectBy(other.Terms.Select(KeyOf), KeyOf)],
        };

    /// <summary>The terms that another list lacks.</summary>
    public TermList Without(TermList other) =>
        this with
        {
            Terms = [.. Terms.ExceptBy(other.Terms.Select(KeyOf), KeyOf)],
        };

    public static string NameOf(Variable[] term) => string.Join(':', term.Select(variable => variable.Text));

    /// <summary>Whether two terms are computed from the same columns, as w and log(w) are.</summary>
    public static bool ShareColumns(Variable[] term, Variable[] other) =>
        ColumnsOf(term).ToHashSet().SetEquals(ColumnsOf(other));

    public static IEnumerable<string> ColumnsOf(Variable[] term) =>
        term.SelectMany(variable => variable.Names).Select(name => name.Text);

    /// <summary>The terms written out, in a form that parses to the same model.</summary>
    public override string ToString() =>
        Terms.Count + Offsets.Count == 0
            ? (HasIntercept ? "1" : "0")
            : string.Join(" + ", Terms.Select(Pasteable).Concat(Offsets.Select(offset => offset.Text)))
                + (HasIntercept ? "" : " - 1");

    /// <summary>A term as it can stand in a sum.</summary>
    public static string Pasteable(Variable[] term) =>
        string.Join(
            ':',
            term.Select(variable => variable.Value is Chain or Signed ? $"({variable.Text})" : variable.Text)
        );

    private static string KeyOf(Variable[] term) =>
        string.Join(':', term.Select(variable => variable.Text).Order(StringComparer.Ordinal));
}
