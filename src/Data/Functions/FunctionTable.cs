using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Text;

namespace Influence.Data.Functions;

/// <summary>A function that formulas may call.</summary>
/// <param name="Signature">
/// R's parameters, between spaces. Those after a "?" may be left out, and "..." takes any number.
/// </param>
/// <param name="Evaluate">Computes it.</param>
internal sealed record FormulaFunction(string Signature, Func<Arguments, Value> Evaluate)
{
    /// <summary>What it does to one number, where it is called with one argument.</summary>
    public Func<double, double>? OfNumber { get; init; }

    /// <summary>Writes the condition that its argument x must meet, where there is one.</summary>
    public Func<string, string>? Domain { get; init; }

    /// <summary>Whether its value in a row may depend on the other rows.</summary>
    public bool IsSummary { get; init; }
}

/// <summary>Every function of formulas, <c>--where</c> and <c>--weights</c>.</summary>
internal static class FunctionTable
{
    private static readonly Dictionary<string, FormulaFunction> Functions = new()
    {
        ["I"] = new("x", call => call.Value("x")) { OfNumber = x => x },
        ["log"] = new("x ? base", Elementwise.Logarithm) { OfNumber = Math.Log, Domain = x => $"{x} > 0" },
        ["log2"] = OfNumber(Math.Log2, x => $"{x} > 0"),
        ["log10"] = OfNumber(Math.Log10, x => $"{x} > 0"),
        ["log1p"] = OfNumber(MathNet.Numerics.SpecialFunctions.Log1p, x => $"{x} > -1"),
        ["exp"] = OfNumber(Math.Exp),
        ["expm1"] = OfNumber(Numerics.Algebra.Elementary.ExpLessOne),
        ["sqrt"] = OfNumber(Math.Sqrt, x => $"{x} >= 0"),
        ["abs"] = OfNumber(Math.Abs),
        ["sign"] = OfNumber(x => Math.Sign(x)),
        ["floor"] = OfNumber(Math.Floor),
        ["ceiling"] = OfNumber(Math.Ceiling),
        ["round"] = new("x ? digits", Elementwise.Round),
        ["sin"] = OfNumber(Math.Sin),
        ["cos"] = OfNumber(Math.Cos),
        ["tan"] = OfNumber(Math.Tan),
        ["asin"] = OfNumber(Math.Asin, x => $"abs({x}) <= 1"),
        ["acos"] = OfNumber(Math.Acos, x => $"abs({x}) <= 1"),
        ["atan"] = OfNumber(Math.Atan),
        ["sinh"] = OfNumber(Math.Sinh),
        ["cosh"] = OfNumber(Math.Cosh),
        ["tanh"] = OfNumber(Math.Tanh),
        ["asinh"] = OfNumber(Math.Asinh),
        ["pmin"] = new("... ? na.rm", call => Elementwise.Extreme(call, Math.Min)),
        ["pmax"] = new("... ? na.rm", call => Elementwise.Extreme(call, Math.Max)),
        ["ifelse"] = new("test yes no", Elementwise.IfElse),
        ["is.na"] = new("x", Elementwise.IsMissing),

        ["c"] = new("...", Summaries.Join),
        ["seq"] = new("from to ? by length.out", Summaries.Sequence),
        ["mean"] = OfColumn(Summaries.Mean),
        ["sd"] = OfColumn(Summaries.Deviation),
        ["median"] = OfColumn(values => Summaries.Quantiles(values, [0.5])[0]),
        ["min"] = OfColumn(values => values.Min()),
        ["max"] = OfColumn(values => values.Max()),
        ["sum"] = OfColumn(values => values.Sum()),
        ["quantile"] = new("x ? probs na.rm", Summaries.Quantile) { IsSummary = true },
        ["scale"] = new("x ? center scale", Summaries.Scale) { IsSummary = true },

        ["poly"] = new("x ? degree raw", Polynomials.Poly) { IsSummary = true },
        ["ns"] = new("x ? df knots intercept Boundary.knots", Splines.Natural),
        ["bs"] = new("x ? df knots degree intercept Boundary.knots", Splines.Basis),

        ["factor"] = new("x ? levels labels ordered", call => Factors.Make(call, isOrdered: false)),
        ["as.factor"] = new("x", call => call.Levels("x")),
        ["ordered"] = new("x ? levels labels", call => Factors.Make(call, isOrdered: true)),
        ["as.ordered"] = new("x", call => call.Levels("x") with { IsOrdered = true }),
        ["i"] = new("factor_var ? var ref keep", Indicators.Make),
        ["relevel"] = new("x ref", Factors.Relevel),
        ["cut"] = new("x breaks ? labels include.lowest right dig.lab ordered_result", Intervals.Cut),

        ["as.numeric"] = new("x", Conversions.ToNumbers),
        ["as.integer"] = new("x", call => Elementwise.Map(Conversions.ToNumbers(call), Math.Truncate)),
        ["as.character"] = new("x", call => new TextValue(call.Levels("x").Cells)
        {
            IsConstant = call.Value("x").IsConstant,
        }),
        ["as.Date"] = new("x ? format", Conversions.ToDates),

        // Python's patsy and NumPy.
        ["C"] = new("data ? contrast levels", Factors.Categorical),
        ["Treatment"] = new("? reference", call =>
            call.Has("reference") ? call.Value("reference") : NumberValue.Constant()
        ),
        ["center"] = new("x", call => Summaries.Standardize(call, divides: false)) { IsSummary = true },
        ["standardize"] = new("x", call => Summaries.Standardize(call, divides: true)) { IsSummary = true },
        ["np.square"] = OfNumber(x => x * x),
        ["np.power"] = new("x y", call => Elementwise.Combine(call, call.Numbers("x"), "^", call.Numbers("y"))),
        ["np.std"] = OfColumn(Summaries.PopulationDeviation),
    };

    // Other names for the same. Any function may also follow "np." or the name of an R package.
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["as.double"] = "as.numeric",
        ["if_else"] = "ifelse",
        ["np.where"] = "ifelse",
        ["np.minimum"] = "pmin",
        ["np.maximum"] = "pmax",
        ["np.absolute"] = "abs",
        ["np.ceil"] = "ceiling",
        ["np.isnan"] = "is.na",
        ["np.arcsin"] = "asin",
        ["np.arccos"] = "acos",
        ["np.arctan"] = "atan",
        ["np.arcsinh"] = "asinh",
    };

    public static IEnumerable<string> Names => Functions.Keys;

    public static FormulaFunction Find(Call call)
    {
        string name = call.Function.Split("::")[^1].Replace("numpy.", "np.");
        return Functions.GetValueOrDefault(Synonyms.GetValueOrDefault(name, name))
            ?? (name.Split('.', 2) is ["np" or "math", var rest] ? Functions.GetValueOrDefault(rest) : null)
            ?? throw FormulaError.At(
                call.Position,
                $"{Spelling.Quote(call.Function)} is not a function that can be used here. {AdviceOn(name)}"
            );
    }

    public static bool ReadsOtherRows(Expression expression) =>
        expression.Nodes().OfType<Call>().Any(call => Find(call).IsSummary);

    /// <summary>Refuses whatever cannot be computed, without needing any data.</summary>
    public static void Check(Expression expression)
    {
        foreach (var node in expression.Nodes())
        {
            switch (node)
            {
                case Dot:
                    throw FormulaError.At(
                        node.Position,
                        "\".\" stands for the other columns only among the terms. Name a column here."
                    );
                case Chain { First: Name, Links: [{ Operator: ":" } link, ..] }:
                    throw FormulaError.At(link.Position, "\":\" is not arithmetic. Multiply with *.");
                case Call { Function: "C" } call:
                    Factors.CheckContrast(Arguments.Bind(call).GetValueOrDefault("contrast"));
                    break;
                case Call call:
                    Arguments.Bind(call);
                    break;
            }
        }
    }

    /// <summary>Advice goes by meaning. A function with a like spelling would fit another model.</summary>
    private static string AdviceOn(string name) =>
        name switch
        {
            "ln" or "LN" => "The natural logarithm is log().",
            "s" or "rcs" or "cr" or "pspline" =>
                "For a natural spline with fixed degrees of freedom, write ns(x, df = 4).",
            "as_factor" => "For a factor, write factor(x).",
            "interaction" => "For a level for each pair, write factor(a):factor(b), or a^b among the absorbed effects.",
            "lag" or "lead" or "diff" or "L" or "d" => "Add the lagged column to the data.",
            "offset" => "It takes one argument, and is a term by itself.",
            "cbind" => "It belongs to the left of \"~\".",
            "Q" => "It takes a column's name in quotes.",
            "Surv" => "Censored times are not fitted.",
            _ => "There are "
                + $"{string.Join(", ", Names.Where(known => !known.StartsWith("np.", StringComparison.Ordinal)))}.",
        };

    private static FormulaFunction OfNumber(Func<double, double> function, Func<string, string>? domain = null) =>
        new("x", call => Elementwise.Map(call.Numbers("x"), function)) { OfNumber = function, Domain = domain };

    private static FormulaFunction OfColumn(Func<double[], double> summary) =>
        new("x ? na.rm", call => NumberValue.Constant(summary(call.Known("x")))) { IsSummary = true };
}
