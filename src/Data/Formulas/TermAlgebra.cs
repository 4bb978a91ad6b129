using System.Diagnostics;
using System.Numerics;
using Influence.Data.Expressions;

namespace Influence.Data.Formulas;

/// <summary>Reads an expression as a set of terms, as R's <c>terms</c> does. Here a term is a set of variables, one bit each.</summary>
internal sealed class TermAlgebra
{
    // A few characters, such as .^30, can ask for more terms than memory holds.
    private const int MostTerms = 20_000;

    private readonly List<Variable> _variables = [];
    private readonly Dictionary<string, int> _bitOf = [];
    private readonly IReadOnlyList<string> _dot;
    private bool _hasIntercept = true;

    private TermAlgebra(IReadOnlyList<string> dot) => _dot = dot;

    /// <summary>Multiplies out the right side of a formula.</summary>
    /// <param name="predictors">The right side.</param>
    /// <param name="dot">The columns that <c>.</c> stands for.</param>
    public static TermList Expand(Expression predictors, IReadOnlyList<string> dot)
    {
        var algebra = new TermAlgebra(dot);
        var terms = algebra.TermsOf(predictors, removing: false);
        return new TermList([.. terms.Select(algebra.VariablesOf).OrderBy(term => term.Length)], algebra._hasIntercept, algebra._variables);
    }

    private List<BigInteger> TermsOf(Expression expression, bool removing)
    {
        switch (expression)
        {
            case Number { Value: 0 or 1 } number:
                _hasIntercept = (number.Value == 1) != removing;
                return [];
            case Number:
                throw FormulaError.At(expression.Position, $"{expression} is not a term. Put arithmetic inside I(), and backticks round a name that starts with a digit.");
            case Dot:
                return Distinct(_dot.Select(name => TermFor(new Name(name, expression.Position))), expression.Position);
            case Name or Call:
                return [TermFor(expression)];
            case Group group:
                return TermsOf(group.Inner, removing);
            case Signed { Sign: '+' } signed:
                return TermsOf(signed.Operand, removing);
            case Signed signed:
                TermsOf(signed.Operand, !removing);
                return [];
            case Chain chain:
                return chain.Links.Aggregate(TermsOf(chain.First, removing), (left, link) => Apply(left, link, removing));
            default:
                throw new UnreachableException();
        }
    }

    private List<BigInteger> Apply(List<BigInteger> left, Link link, bool removing)
    {
        if (link.Operator == '^')
            return Power(left, link);
        var right = TermsOf(link.Operand, link.Operator == '-' ? !removing : removing);
        var terms = link.Operator switch
        {
            '+' => left.Concat(right),
            '-' => left.Except(right),
            ':' => Products(left, right),
            '*' => left.Concat(right).Concat(Products(left, right)),
            '/' => left.Concat(Products([left.Aggregate(BigInteger.Zero, (all, term) => all | term)], right)),
            _ => throw new UnreachableException(),
        };
        return Distinct(terms, link.Position);
    }

    private static List<BigInteger> Power(List<BigInteger> terms, Link link)
    {
        if (link.Operand is not Number { Value: >= 1 and var degree } || !double.IsInteger(degree))
            throw FormulaError.At(link.Operand.Position, "the power of a set of terms is a whole number from 1, as in (a + b)^2. Put arithmetic inside I().");
        var result = terms;
        for (int i = 1; i < Math.Min(degree, terms.Count); i++)
            result = Distinct(Products(terms, result), link.Position);
        return result;
    }

    private static IEnumerable<BigInteger> Products(List<BigInteger> left, List<BigInteger> right) => left.SelectMany(_ => right, (a, b) => a | b);

    private static List<BigInteger> Distinct(IEnumerable<BigInteger> terms, int position)
    {
        List<BigInteger> distinct = [.. terms.Distinct().Take(MostTerms + 1)];
        return distinct.Count <= MostTerms ? distinct : throw FormulaError.At(position, $"this makes more than {MostTerms} terms. Use fewer columns or a lower degree.");
    }

    private BigInteger TermFor(Expression expression)
    {
        var variable = new Variable(expression);
        if (_bitOf.TryAdd(variable.Text, _variables.Count))
            _variables.Add(variable);
        return BigInteger.One << _bitOf[variable.Text];
    }

    private Variable[] VariablesOf(BigInteger term)
    {
        List<Variable> variables = [];
        for (; !term.IsZero; term &= term - 1)
            variables.Add(_variables[(int)BigInteger.TrailingZeroCount(term)]);
        return [.. variables];
    }
}
