using Influence.Data.Expressions;
using Influence.Data.Text;

namespace Influence.Data.Formulas;

/// <summary>
/// Refuses lme4's random effects, such as <c>(1 | g)</c> and <c>(x || g)</c>, which would be read as "or".
/// </summary>
internal static class MixedModels
{
    /// <param name="text">The whole formula.</param>
    /// <param name="response">Its left side.</param>
    /// <param name="predictors">Its slopes.</param>
    /// <param name="isCondition">Whether a column is true or false, so that "or" makes sense of it.</param>
    public static void Refuse(string text, Expression response, Expression predictors, Func<Name, bool> isCondition)
    {
        Chain[] bars = [.. BarsIn(predictors).Where(bar => !IsCondition(bar, isCondition))];
        if (bars is not [var first, ..])
            return;
        var parts = FormulaParts.Split(text);
        string[] effects =
        [
            .. parts.Effects.Select(FormulaParts.NameOf).Union(bars.SelectMany(bar => Effects(bar.Links[^1].Operand))),
        ];
        string slopes = Without(predictors, term => BarsIn(term).Intersect(bars).Any() || effects.Contains($"{term}"));
        string stage = parts.Instruments is null ? "" : $" | {parts.Endogenous} ~ {parts.Instruments}";
        string formula = $"{response} ~ {slopes} | {string.Join(" + ", effects)}{stage}";
        var groups = first.Links[^1].Operand.Nodes().OfType<Name>().FirstOrDefault();
        string advice = groups is null
            ? ""
            : " For a fixed effect of each group, with errors that allow for slopes that differ between groups, "
                + $"pass {Spelling.Option("--formula", formula)} {Spelling.Option("--cluster-by", groups.Text)}.";
        throw FormulaError.At(
            first.Links[0].Position,
            $"({first}) is the notation of a mixed model, and random effects are not fitted.{advice}"
                + (first.First is Name ? $" If \"or\" is meant, write I({first})." : "")
        );
    }

    /// <summary>The bars among the terms, and in the covariance structures of lme4 and glmmTMB.</summary>
    private static IEnumerable<Chain> BarsIn(Expression terms) =>
        terms switch
        {
            Chain { Links: [{ Operator: "|" or "||" }, ..] } bar => [bar],
            Chain chain when !Variable.IsOneValue(chain) => chain.Children().SelectMany(BarsIn),
            Group group => BarsIn(group.Inner),
            Call { Function: "diag" or "us" or "cs" or "ar1" or "toep", Arguments: [var inner, ..] } => BarsIn(inner),
            _ => [],
        };

    private static bool IsCondition(Expression expression, Func<Name, bool> isCondition) =>
        expression switch
        {
            Name name => isCondition(name),
            Group group => IsCondition(group.Inner, isCondition),
            Call { Function: "I", Arguments: [var inner] } => IsCondition(inner, isCondition),
            Call { Function: "is.na" or "np.isnan" or "ifelse" } or Signed { Sign: '!' } => true,
            Chain { Links: [{ Operator: "|" or "||" }, ..] } bar => bar.Children()
                .All(one => IsCondition(one, isCondition)),
            Chain { Links: [{ Operator: var sign }, ..] } => sign
                is "&"
                    or "&&"
                    or "%in%"
                    or "=="
                    or "!="
                    or "<"
                    or "<="
                    or ">"
                    or ">=",
            _ => false,
        };

    /// <summary>In <c>a/b</c>, each level of b lies within one of a.</summary>
    private static IEnumerable<string> Effects(Expression groups)
    {
        if (groups is Group group)
            return Effects(group.Inner);
        if (groups is not Chain chain)
            return [$"{groups}"];
        string[] nested = [.. chain.Children().Select(operand => string.Join('^', Effects(operand)))];
        return chain.Links[0].Operator switch
        {
            "/" => nested.Select((_, depth) => string.Join('^', nested[..(depth + 1)])),
            "+" => nested,
            _ => [string.Join('^', nested)],
        };
    }

    /// <summary>A sum of terms, written without some of them.</summary>
    private static string Without(Expression sum, Func<Expression, bool> isLeftOut)
    {
        Link[] links = sum is Chain { Links: [{ Operator: "+" or "-" }, ..] } chain
            ? [new("+", 0, chain.First), .. chain.Links]
            : [new("+", 0, sum)];
        string kept = string.Concat(
            links.Where(link => !isLeftOut(link.Operand)).Select(link => $" {link.Operator} {link.Operand}")
        );
        return kept.StartsWith(" + ", StringComparison.Ordinal) ? kept[3..] : $"1{kept}";
    }
}
