using System.Text.RegularExpressions;
using Influence.Data.Expressions;
using Influence.Data.Text;

namespace Influence.Data.Formulas;

/// <summary>
/// Recognizes a slope for each level among the absorbed effects, as fixest's <c>g[x]</c> or Stata's <c>g#c.x</c>. Such
/// slopes cannot be absorbed, and are fitted among the others.
/// </summary>
internal static partial class SlopeNotations
{
    /// <summary>The formula to write instead, or null if the effects have no such slopes.</summary>
    /// <param name="parts">The formula's text as the bars divide it.</param>
    public static string? Advice(string[] parts)
    {
        string[] written = [.. FormulaParts.Pieces(parts[1], '+').Select(effect => effect.Trim())];
        var read = Array.ConvertAll(written, effect => OfFixest(effect) ?? OfStata(effect));
        if (Array.FindIndex(read, effect => effect is not null) is not (>= 0 and int first))
            return null;
        string[] slopes = [.. read.SelectMany(effect => effect?.Slopes ?? [])],
            effects =
            [.. read.Zip(written, (effect, text) => effect?.Levels ?? text).Where(text => text != "").Distinct()];
        string[] formula =
        [
            string.Join(" + ", [parts[0].Trim(), .. slopes]),
            string.Join(" + ", effects),
            .. parts[2..].Select(part => part.Trim()),
        ];
        string problem =
            slopes.Length == 0
                ? $"{Spelling.Quote(written[first])} is the notation of Stata."
                : "a slope for each level cannot be absorbed, but can be fitted among the other slopes.";
        return $"{problem} Pass {Spelling.Option("--formula", string.Join(" | ", formula.Where(part => part != "")))}.";
    }

    /// <summary>The term with a slope on a variable for each level of some columns.</summary>
    public static string ForEachLevel(IEnumerable<string> columns, string variable) =>
        string.Join(
            ':',
            columns
                .Select(column => column.StartsWith("factor(", StringComparison.Ordinal) ? column : $"factor({column})")
                .Append(variable)
        );

    /// <summary>Double brackets give the slopes without the levels' own effects.</summary>
    private static Effect? OfFixest(string text)
    {
        if (Bracketed().Match(text) is not { Success: true, Groups: var parts })
            return null;
        string[] columns = FormulaParts.Pieces(parts["levels"].Value.Trim(), '^');
        var slopes = FormulaParts
            .Pieces(parts["slopes"].Value, ',')
            .Select(slope => ForEachLevel(columns, slope.Trim()));
        return new(parts["only"].Success ? "" : string.Join('^', columns), [.. slopes]);
    }

    private static Effect? OfStata(string text)
    {
        if (StataInteraction.Parse(text) is not { Factors.Length: > 0 } term)
            return null;
        string levels = string.Join('^', term.Factors);
        return term.Product is null
            ? new(levels, [])
            : new(term.HasMargins ? levels : "", [ForEachLevel(term.Factors, term.Product)]);
    }

    // A number or a string in the brackets is an index, which has advice of its own.
    [GeneratedRegex(
        @"^(?<levels>(`[^`]*`|[^`\[\]])+)\[(?<only>\[)?\s*(?=[\p{L}`])(?<slopes>(`[^`]*`|[^`\[\]<>=])+)\]\]?$"
    )]
    private static partial Regex Bracketed();

    /// <summary>What is absorbed, which may be nothing, and the terms that join the slopes.</summary>
    private sealed record Effect(string Levels, string[] Slopes);
}
