using Influence.Data.Evaluation;
using Influence.Data.Expressions;
using Influence.Data.Functions;
using Influence.Data.Text;

namespace Influence.Data.Models;

/// <summary>
/// Writes the condition under which an expression has a finite value, for a user to pass to <c>--where</c>.
/// </summary>
/// <param name="scope">Evaluates the parts of the expression.</param>
/// <param name="failed">The rows of the scope in which it has none.</param>
internal sealed class Domain(RowScope scope, int[] failed)
{
    private const int MostRowsListed = 20;

    /// <summary>The options that leave out the failed rows, as a sentence.</summary>
    /// <param name="expression">What failed.</param>
    /// <param name="where">The condition that is in force already.</param>
    public string Advice(Expression expression, Expression? where) => Advice([.. Conditions(expression)], where);

    /// <summary>The same, given the conditions that those rows fail.</summary>
    public string Advice(string[] conditions, Expression? where)
    {
        List<string> options = [];

        // A summary is taken over the rows that --where keeps, so a condition on one would move it.
        if (conditions.Length > 0 && !conditions.Select(ExpressionParser.Parse).Any(FunctionTable.ReadsOtherRows))
        {
            string[] earlier = where is null
                ? []
                : [where is Chain { Links: [{ Operator: "|" or "||" }, ..] } ? $"({where})" : $"{where}"];
            options.Add(Spelling.Option("--where", string.Join(" & ", earlier.Union(conditions))));
        }

        if (failed.Length == 1 || (options.Count == 0 && failed.Length <= MostRowsListed))
            options.Add($"--drop {string.Join(',', failed.Select(row => scope.RecordOf(row) + 1))}");
        string rows = failed.Length == 1 ? "the row" : $"the {failed.Length} such rows";
        return options.Count == 0
            ? $"Correct the data or the formula for {rows}."
            : $"Correct the data or the formula, or leave out {rows} with {string.Join(" or ", options)}.";
    }

    private static Expression Bare(Expression expression) =>
        expression switch
        {
            Group group => Bare(group.Inner),
            Named named => Bare(named.Value),
            Call { Function: "I", Arguments: [var inner] } => Bare(inner),
            _ => expression,
        };

    /// <summary>An operand of a comparison.</summary>
    private static string Operand(Expression expression) =>
        Bare(expression) is var bare
        && bare
            is Signed { Sign: '!' }
                or Chain
                {
                    Links: [{ Operator: "|" or "||" or "&" or "&&" or "==" or "!=" or "<" or "<=" or ">" or ">=" }, ..]
                }
            ? $"({bare})"
            : $"{bare}";

    /// <summary>Inner conditions come first, and guard the outer ones, since FALSE &amp; anything is FALSE.</summary>
    private IEnumerable<string> Conditions(Expression expression)
    {
        if (expression is Call call && FunctionTable.Find(call).Evaluate == Elementwise.IfElse)
            return OfBranches(Arguments.Bind(call));
        string[] inner = [.. expression.Children().SelectMany(Conditions)];
        string[] own = [.. Requirements(expression).Where(Fails)];

        // An overflow, or a cell that is infinite.
        bool isInfinite =
            inner.Length + own.Length == 0 && expression is Name or Call or Chain && IsInfinite(expression);
        return isInfinite ? [$"abs({Bare(expression)}) < Inf"] : inner.Union(own);
    }

    private IEnumerable<string> OfBranches(Dictionary<string, Expression> arguments)
    {
        string All(string branch) => string.Join(" & ", Conditions(arguments[branch]).DefaultIfEmpty("TRUE"));
        string chosen = $"ifelse({arguments["test"]}, {All("yes")}, {All("no")})";
        return Conditions(arguments["test"]).Concat(Fails(chosen) ? [chosen] : []);
    }

    private static IEnumerable<string> Requirements(Expression expression)
    {
        switch (expression)
        {
            case Call call when FunctionTable.Find(call).Domain is { } domain:
                return [domain(Operand(Arguments.Bind(call)["x"]))];
            case Chain { Links: [{ Operator: "^", Operand: var power }] } chain:
                string x = Operand(chain.First),
                    p = Operand(power);
                return Bare(power) switch
                {
                    Number { Value: var value } => double.IsInteger(value) ? [] : [$"{x} >= 0"],
                    Signed { Sign: '-', Operand: Number { Value: var value } } =>
                    [
                        double.IsInteger(value) ? $"{x} != 0" : $"{x} > 0",
                    ],
                    _ => [$"({x} >= 0 | {p} == round({p}))", $"({x} != 0 | {p} >= 0)"],
                };
            case Chain chain:
                return chain
                    .Links.Where(link => link.Operator is "/" or "%%" or "%/%")
                    .Select(link => $"{Operand(link.Operand)} != 0");
            default:
                return [];
        }
    }

    private bool Fails(string condition) => Any(ExpressionParser.Parse(condition), value => value == 0);

    private bool IsInfinite(Expression expression) => Any(expression, double.IsInfinity);

    private bool Any(Expression expression, Func<double, bool> holds) =>
        scope.Quietly(expression) is NumberValue { IsConstant: false, Values: var values }
        && failed.Any(row => holds(values[row]));
}
