using Influence.Data.Expressions;
using Influence.Data.Text;

namespace Influence.Data.Formulas;

/// <summary>Recognizes Stata's notation among the absorbed effects, as in <c>a#b</c> and <c>g##c.x</c>.</summary>
internal static class SlopeNotations
{
    /// <summary>The formula to write instead, or null if the effects have none of it.</summary>
    /// <param name="parts">The formula's text as the bars divide it.</param>
    public static string? Advice(string[] parts)
    {
        string[] written = [.. FormulaParts.Pieces(parts[1], '+').Select(effect => effect.Trim())];
        var read = Array.ConvertAll(written, OfStata);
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
        string problem = $"{Spelling.Quote(written[first])} is the notation of Stata.";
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

    private static Effect? OfStata(string text)
    {
        if (StataInteraction.Parse(text) is not { Factors.Length: > 0 } term)
            return null;
        string levels = string.Join('^', term.Factors);
        return term.Product is null ? new(levels, [])
            : term.HasMargins && !term.Product.Contains(':') ? new($"{levels}[{term.Product}]", [])
            : new(term.HasMargins ? levels : "", [ForEachLevel(term.Factors, term.Product)]);
    }

    /// <summary>What is absorbed, which may be nothing, and the terms that join the slopes.</summary>
    private sealed record Effect(string Levels, string[] Slopes);
}
