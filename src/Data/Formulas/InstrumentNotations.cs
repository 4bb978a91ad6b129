using Influence.Data.Expressions;
using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Formulas;

/// <summary>
/// Recognizes how R's packages AER, ivreg and lfe write instruments, and gives the same model in our notation. Each
/// takes a formula's text as the bars divide it, and returns null for what it does not recognize.
/// </summary>
internal static class InstrumentNotations
{
    /// <summary>
    /// AER's <c>y ~ x + w | z + w</c>, which lists the regressors and then all the instruments. It has a term on each
    /// side alone, a term or a dot on both, and instruments enough.
    /// </summary>
    /// <param name="parts">The two parts.</param>
    /// <param name="isWide">Whether the data gives a variable several columns.</param>
    public static string? TwoParts(string[] parts, Func<Variable, bool> isWide) =>
        Attempt(() =>
        {
            var (response, left) = Sides(parts[0]);
            var right = ExpressionParser.Parse(parts[1]);
            bool hasDot = HasDot(right);

            // A dot after the bar stands for the regressors, unless they have one too.
            if (!HasDot(left) && right.Nodes().OfType<Dot>().FirstOrDefault() is { Position: int at })
                right = ExpressionParser.Parse($"{parts[1][..(at - 1)]}({left}){parts[1][at..]}");
            string[] dot = hasDot
                ? [.. left.Nodes().Concat(right.Nodes()).OfType<Name>().Select(name => name.Text)]
                : [];
            var regressors = Terms(left, dot);
            var all = WithBasesAs(regressors, Terms(right, dot));
            var (slopes, endogenous, instruments) = (
                regressors.Within(all),
                regressors.Without(all),
                all.Without(regressors)
            );
            bool areEnough =
                instruments.Terms.Count >= endogenous.Terms.Count
                || instruments.Used.Any(variable =>
                    variable.Value is Call { Function: "factor" or "as.factor" or "poly" or "ns" or "bs" }
                    || isWide(variable)
                );
            if (
                endogenous.Terms.Count == 0
                || instruments.Terms.Count == 0
                || !(hasDot || (slopes.Terms.Count > 0 && areEnough))
            )
                return null;

            // AER makes the constant an instrument if only the regressors lack it.
            string constant = all.HasIntercept && !regressors.HasIntercept ? $" + I(0 * ({response}) + 1)" : "";
            string exogenous = HasDot(left) ? WithDot(slopes, regressors, all) : $"{slopes}";
            string formula = $"{response} ~ {exogenous} | {endogenous.Sum} ~ {instruments.Sum}{constant}";
            return (
                    hasDot
                        ? "a \".\" follows \"|\""
                        : $"{Spelling.Quote(TermList.NameOf(slopes.Terms[0]))} is on both sides of \"|\""
                )
                + ", as in the instrumental formulas of R's AER, but here absorbed effects follow the bar. "
                + $"For instruments, pass {Spelling.Option("--formula", formula)}. "
                + "For effects, name each on the right alone.";
        });

    /// <summary>The ivreg package's <c>y ~ exogenous | endogenous | instruments</c>.</summary>
    public static string? ThreeParts(string[] parts) =>
        Attempt(() =>
        {
            var (response, left) = Sides(parts[0]);
            var endogenous = Terms(ExpressionParser.Parse(parts[1]), []);
            var instruments = Terms(ExpressionParser.Parse(parts[2]), []).Without(Terms(left, []));
            string formula = $"{response} ~ {left} | {endogenous.Sum} ~ {instruments.Sum}";
            return endogenous.Terms.Count == 0 || instruments.Terms.Count == 0
                ? null
                : "For the exogenous | endogenous | instruments of R's ivreg, "
                    + $"pass {Spelling.Option("--formula", formula)}.";
        });

    /// <summary>
    /// lfe's <c>y ~ x | effects | (a | b ~ instruments) | clusters</c>, with 0 for a part that is absent.
    /// </summary>
    public static string? OfLfe(string[] parts)
    {
        static bool IsEnclosed(string part) =>
            part is ['(', .., ')'] && FormulaParts.OuterPlaces(part[1..^1], '~').Any();
        static bool IsStage(string part) =>
            part == "0" || IsEnclosed(part) || FormulaParts.OuterPlaces(part, '~').Any();
        string[] later = Array.ConvertAll(parts[1..], part => part.Trim());
        var (effects, stage, clusters) = later switch
        {
            [var only] when IsEnclosed(only) => ("0", only, "0"),
            [var first, var second] when second == "0" || IsEnclosed(second) => (first, second, "0"),
            [var first, var second, var third] when IsStage(second) => (first, second, third),
            _ => ("", "", ""),
        };
        if (effects == "" || FormulaParts.OuterPlaces(effects, '~').Any())
            return null;

        char[] signs = [.. IsEnclosed(stage) ? stage[1..^1] : stage];
        foreach (int bar in FormulaParts.OuterPlaces(new string(signs), '|'))
            signs[bar] = '+';
        string formula = string.Join(
            " | ",
            new[] { parts[0].Trim(), effects, new string(signs).Trim() }.Where(part => part != "0")
        );
        string[] columns = clusters is "0" or "" ? [] : FormulaParts.Pieces(clusters, '+');
        return $"this is the notation of R's lfe. Pass {Spelling.Option("--formula", formula)}"
            + string.Concat(
                columns.Take(2).Select(column => $" {Spelling.Option("--cluster-by", column.Trim().Trim('`'))}")
            )
            + (columns.Length > 2 ? ". Clusters are by two columns at most." : ".");
    }

    /// <summary>What does not parse is in no such notation, and gets its own error later.</summary>
    private static string? Attempt(Func<string?> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private static (Expression Left, Expression Right) Sides(string main) =>
        Formula.Sides(main, Limits.Default with { FormulaLength = int.MaxValue });

    private static bool HasDot(Expression side) => side.Nodes().Any(node => node is Dot);

    private static TermList Terms(Expression side, string[] dot) => TermAlgebra.Expand(side, dot, Limits.Default);

    /// <summary>A basis such as poly(w, 2) is never an effect, so it stands for the regressors made from w.</summary>
    private static TermList WithBasesAs(TermList regressors, TermList all)
    {
        IEnumerable<Variable[]> Meant(Variable[] term) =>
            term is [{ Value: Call { Function: "poly" or "ns" or "bs" } }]
                ? regressors.Terms.Where(other => TermList.ShareColumns(term, other)).DefaultIfEmpty(term)
                : [term];
        return all with { Terms = [.. all.Terms.SelectMany(Meant)] };
    }

    /// <summary>Our dot leaves out what the later parts name, but not what both of AER's sides remove.</summary>
    private static string WithDot(TermList slopes, TermList regressors, TermList all)
    {
        var used = regressors.Used.Concat(all.Used).Select(variable => variable.Text).ToHashSet();
        var removed = regressors.Mentioned.Where(variable => !variable.IsOffset && !used.Contains(variable.Text));
        return $". + {slopes}{string.Concat(removed.Select(variable => $" - {variable.Text}"))}".Replace(". + 1", ".");
    }
}
