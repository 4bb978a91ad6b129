using Influence.Data.Text;
using Influence.Numerics;

namespace Influence.Data.Expressions;

/// <summary>
/// Parses expressions with R's precedence. It also takes the <c>**</c>, lists and <c>Q()</c> of Python's patsy.
/// </summary>
internal sealed class ExpressionParser(string text)
{
    // A stack overflow cannot be caught, and would take a whole silo with it.
    private const int DeepestNesting = 64;

    // What "!" applies to.
    private const int Comparisons = 2;

    // From loosest to tightest. A sign binds tighter than all of these, and ^ tighter still.
    private static readonly string[][] Precedence =
    [
        ["|", "||"],
        ["&", "&&"],
        ["==", "!=", "<", "<=", ">", ">="],
        ["+", "-"],
        ["*", "/"],
        ["%in%", "%%", "%/%"],
        [":"],
    ];

    private readonly List<Token> _tokens = Lexer.Split(text);
    private int _next;
    private int _depth;

    private Token Current => _tokens[_next];

    /// <summary>Whether a column holds the values of the call that names it, and so is printed as that call.</summary>
    public Func<string, bool> IsEvaluated { get; init; } = _ => false;

    /// <summary>Parses a text that is one expression and nothing more.</summary>
    public static Expression Parse(string text)
    {
        var parser = new ExpressionParser(text);
        var expression = parser.ReadExpression();
        parser.ExpectEnd();
        return expression;
    }

    public Expression ReadExpression() => ReadChain(0);

    public void Expect(string sign, string advice)
    {
        if (!Accept(sign))
            throw Unexpected($"\"{sign}\"", SyntaxAdvice.AfterOperand(text, _tokens, _next) ?? advice);
    }

    public void ExpectEnd()
    {
        if (Current.Text.Length > 0)
            throw Unexpected(
                "an operator or the end",
                SyntaxAdvice.AfterOperand(text, _tokens, _next) ?? "Join terms with +."
            );
    }

    private Expression ReadChain(int level)
    {
        if (level == Precedence.Length)
            return ReadSigned();
        var first = ReadChain(level + 1);
        List<Link> links = [];
        while (Current is var sign && Precedence[level].Contains(sign.Text))
        {
            if (level == Comparisons && links.Count > 0)
                throw FormulaError.At(sign.Position, "comparisons cannot be chained. Join them, as in 1 < x & x < 5.");
            _next++;
            links.Add(new Link(sign.Text, sign.Position, ReadChain(level + 1)));
        }

        return links.Count == 0 ? first : new Chain(first, links);
    }

    private Expression ReadSigned()
    {
        var token = Current;
        if (++_depth > DeepestNesting)
            throw FormulaError.At(token.Position, $"this is nested more than {DeepestNesting} deep. Simplify it.");
        var expression =
            Accept("-") || Accept("+") ? new Signed(token.Text[0], ReadSigned(), token.Position)
            : Accept("!") ? new Signed('!', ReadChain(Comparisons), token.Position)
            : ReadPower();
        _depth--;
        return expression;
    }

    private Expression ReadPower()
    {
        var operand = ReadOperand();
        int position = Current.Position;
        return Accept("^") || Accept("**") ? new Chain(operand, [new Link("^", position, ReadSigned())]) : operand;
    }

    private Expression ReadOperand()
    {
        var token = Current;
        if (Accept("("))
        {
            var inner = ReadExpression();
            Expect(")", $"Close the parenthesis at position {token.Position}.");
            return new Group(inner, token.Position);
        }

        if (Accept("["))
            return ReadCall("c", token.Position, "]");
        var leaf = token.Leaf ?? throw Unexpected("a column, a number or \"(\"", "A formula looks like y ~ a + b.");
        _next++;
        if (leaf is not Name name)
            return leaf;
        if (!Accept("("))
            return IsEvaluated(name.Text) ? name with { IsBare = true } : name;
        var call = ReadCall(name.Text, token.Position, ")");
        return call is { Function: "Q", Arguments: [Quoted column] } ? new Name(column.Text, token.Position) : call;
    }

    private Call ReadCall(string function, int position, string closing)
    {
        List<Expression> arguments = [];
        while (arguments.Count == 0 ? Current.Text != closing : Accept(","))
            arguments.Add(ReadArgument());
        Expect(closing, $"Close the call at position {position}.");
        return new Call(function, arguments, position);
    }

    private Expression ReadArgument()
    {
        if (Current.Leaf is not Name name || _tokens[_next + 1].Text != "=")
            return ReadExpression();
        _next += 2;
        return new Named(name.Text, ReadExpression(), name.Position);
    }

    private bool Accept(string sign)
    {
        if (Current.Text != sign)
            return false;
        _next++;
        return true;
    }

    private BadInputException Unexpected(string expected, string advice) =>
        FormulaError.At(
            Current.Position,
            $"expected {expected}, but found {(Current.Text.Length == 0 ? "the end" : Spelling.Quote(Current.Text))}. "
                + advice
        );
}
