using Influence.Data.Text;

namespace Influence.Data.Formulas;

/// <summary>Finds the terms that are taken as exogenous though they are computed from an endogenous variable.</summary>
internal static class Endogeneity
{
    public static IEnumerable<string> Warnings(TermList slopes, TermList endogenous, TermList instruments)
    {
        // In x + x:g ~ z + z:g, only x is endogenous.
        var exogenous = slopes.Terms.Where(term => term.Length == 1).SelectMany(term => term).Concat(instruments.Used);
        var variables = endogenous
            .Terms.Where(term => term.Length == 1)
            .SelectMany(term => term)
            .UnionBy(endogenous.Used.ExceptBy(exogenous.Select(one => one.Text), one => one.Text), one => one.Text)
            .ToArray();

        // A deflator that log(price/cpi) shares with log(income/cpi) does not make the second endogenous.
        Variable? Inside(Variable[] term) =>
            Array.Find(variables, variable => !TermList.ColumnsOf([variable]).Except(TermList.ColumnsOf(term)).Any());
        foreach (var term in slopes.Terms)
        {
            if (Inside(term) is not { } variable)
                continue;
            string[] crossed =
            [
                .. term.Select(one =>
                    one.Text == variable.Text ? TermList.Pasteable(instruments.Terms[0]) : TermList.Pasteable([one])
                ),
            ];
            string example =
                term.Any(one => one.Text == variable.Text) && endogenous.Terms.Count == 1
                    ? $", as in | {endogenous.Sum} + {TermList.Pasteable(term)} "
                        + $"~ {instruments.Sum} + {string.Join(':', crossed)}"
                    : "";
            yield return $"{Holds(term, variable)}, but is fitted as exogenous. Unless it is, move it from the slopes "
                + $"to the endogenous terms and add an instrument for it{example}.";
        }

        foreach (var term in instruments.Terms)
        {
            if (Inside(term) is { } variable)
                yield return $"The instrument {Holds(term, variable)}. "
                    + "Unless it is exogenous all the same, take it out.";
        }
    }

    private static string Holds(Variable[] term, Variable variable) =>
        $"{Spelling.Quote(TermList.NameOf(term))} depends on the endogenous {Spelling.Quote(variable.Text)}";
}
