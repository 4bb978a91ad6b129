using System.Diagnostics;
using System.Numerics;
using Influence.Data.Expressions;
using Influence.Data.Text;

namespace Influence.Data.Formulas;

/// <summary>
/// Reads an expression as a set of terms, as R's <c>terms</c> does. Here a term is a set of variables, one bit each.
/// </summary>
internal sealed class TermAlgebra
{
    // A few characters, such as .^30, can ask for more terms than memory holds, or for the same few without end.
    private const int StepsForEachTerm = 500;

    private readonly List<Variable> _variables = [];
    private readonly List<string> _warnings = [];
    private readonly Dictionary<string, int> _bitOf = [];
    private readonly IReadOnlyList<string> _dot;
    private readonly int _mostTerms;
    private long _steps;
    private bool _hasIntercept = true;

    private TermAlgebra(IReadOnlyList<string> dot, int mostTerms) => (_dot, _mostTerms) = (dot, mostTerms);

    /// <summary>Multiplies out the right side of a formula.</summary>
    /// <param name="predictors">The right side.</param>
    /// <param name="dot">The columns that <c>.</c> stands for.</param>
    /// <param name="limits">Its limit on columns also holds for terms.</param>
    public static TermList Expand(Expression predictors, IReadOnlyList<string> dot, Limits limits)
    {
        var algebra = new TermAlgebra(dot, limits.Columns);
        var terms = algebra
            .TermsOf(predictors, removing: false)
            .Select(algebra.VariablesOf)
            .ToLookup(term => term.Any(variable => variable.IsOffset));
        if (terms[true].FirstOrDefault(term => term.Length > 1) is { } crossed)
            throw FormulaError.At(
                crossed.First(variable => variable.IsOffset).Value.Position,
                "an offset cannot be part of an interaction. Add it with +."
            );
        return new TermList([.. terms[false].OrderBy(term => term.Length)], algebra._hasIntercept, algebra._variables)
        {
            Offsets = [.. terms[true].Select(term => term[0])],
            Warnings = algebra._warnings,
        };
    }

    private List<BigInteger> TermsOf(Expression expression, bool removing)
    {
        switch (expression)
        {
            case Number { Value: 0 or 1 } number:
                _hasIntercept = (number.Value == 1) != removing;
                return [];
            case Number number:
                throw FormulaError.At(
                    expression.Position,
                    $"{expression} is not a term. Put arithmetic inside I(). {SyntaxAdvice.OnNumber(number)}".TrimEnd()
                );
            case Quoted quoted:
                throw FormulaError.At(
                    expression.Position,
                    $"{Spelling.Quote(quoted.Text)} in quotes is text. For the column, "
                        + $"write {new Name(quoted.Text, 1)}."
                );
            case Chain chain when Variable.IsOneValue(chain):
                if (chain.First is Chain { Links: [{ Operator: "+" or "-" }, ..] })
                    _warnings.Add($"As in R, all of {chain} is one term. Put a comparison in I() to add it to others.");
                return [TermFor(expression)];
            case Dot:
                return Distinct(_dot.Select(name => TermFor(new Name(name, expression.Position))), expression.Position);
            case Name or Call or Signed { Sign: '!' }:
                return [TermFor(expression)];
            case Group group:
                return TermsOf(group.Inner, removing);
            case Signed { Sign: '+' } signed:
                return TermsOf(signed.Operand, removing);
            case Signed signed:
                TermsOf(signed.Operand, !removing);
                return [];
            case Chain chain:
                return TermsOfChain(chain, removing);
            default:
                throw new UnreachableException();
        }
    }

    private List<BigInteger> TermsOfChain(Chain chain, bool removing)
    {
        // Sums are gathered and made distinct once, or a formula of thousands of terms would take quadratic time.
        var terms = TermsOf(chain.First, removing);
        foreach (var link in chain.Links)
        {
            if (link.Operator == "+")
                terms.AddRange(TermsOf(link.Operand, removing));
            else
                terms = Apply(terms, link, removing);
            if (terms.Count > 2L * _mostTerms)
                terms = Distinct(terms, link.Position);
        }

        return Distinct(terms, chain.Links[^1].Position);
    }

    private List<BigInteger> Apply(List<BigInteger> left, Link link, bool removing)
    {
        if (link.Operator == "^")
            return Power(left, link);
        var right = TermsOf(link.Operand, link.Operator == "-" ? !removing : removing);
        if (link.Operator is "*" or ":" && left.SequenceEqual(right))
            WarnOfSquare(left, link.Operator + link.Operand, 2);
        var terms = link.Operator switch
        {
            "-" => left.Except(right),
            ":" => Products(left, right),
            "*" => left.Concat(right).Concat(Products(left, right)),
            "/" => left.Concat(Products([Union(left)], right)),
            "%in%" => Products(left, [Union(right)]),
            _ => throw new UnreachableException(),
        };
        return Distinct(terms, link.Position);
    }

    private List<BigInteger> Power(List<BigInteger> terms, Link link)
    {
        if (link.Operand is not Number { Value: >= 1 and var degree } || !double.IsInteger(degree))
            throw FormulaError.At(
                link.Operand.Position,
                "the power of a set of terms is a whole number from 1, as in (a + b)^2. Put arithmetic inside I()."
            );
        WarnOfSquare(terms, $"^{link.Operand}", degree);
        var result = terms;
        for (int i = 1; i < Math.Min(degree, terms.Count); i++)
            result = Distinct(Products(terms, result), link.Position);
        return result;
    }

    private static BigInteger Union(List<BigInteger> terms) =>
        terms.Aggregate(BigInteger.Zero, (all, term) => all | term);

    /// <summary>People write x^2 and x*x for a square, but a term crossed with itself is itself.</summary>
    private void WarnOfSquare(List<BigInteger> terms, string written, double power)
    {
        if (terms is not [{ IsPowerOfTwo: true } only] || power == 1)
            return;
        string variable = VariablesOf(only)[0].Text;
        _warnings.Add(
            $"As in R, {variable}{written} among the terms means {variable} alone. "
                + $"For its power, write I({variable}^{NumberText.Format(power)})."
        );
    }

    private static IEnumerable<BigInteger> Products(List<BigInteger> left, List<BigInteger> right) =>
        left.SelectMany(_ => right, (a, b) => a | b);

    private List<BigInteger> Distinct(IEnumerable<BigInteger> terms, int position)
    {
        HashSet<BigInteger> seen = [];
        List<BigInteger> distinct = [];
        foreach (var term in terms)
        {
            if (seen.Add(term))
                distinct.Add(term);
            if (distinct.Count > _mostTerms)
                throw FormulaError.At(
                    position,
                    $"this makes more than {_mostTerms} terms. "
                        + "Use fewer columns or a lower degree, or raise --max-columns."
                );
            if (++_steps > (long)StepsForEachTerm * _mostTerms)
                throw FormulaError.At(
                    position,
                    "this takes too many steps to multiply out. Simplify it, or raise --max-columns."
                );
        }

        return distinct;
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
