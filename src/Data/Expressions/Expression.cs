namespace Influence.Data.Expressions;

/// <summary>
/// A node of R's expression syntax. It has no meaning until read as arithmetic or as the terms of a model.
/// </summary>
/// <param name="Position">Where it starts in the text, from 1.</param>
internal abstract record Expression(int Position)
{
    /// <summary>This node and all below it, in the order written.</summary>
    public IEnumerable<Expression> Nodes() => Children().SelectMany(child => child.Nodes()).Prepend(this);

    /// <summary>The nodes directly below it.</summary>
    public IEnumerable<Expression> Children() =>
        this switch
        {
            Signed signed => [signed.Operand],
            Group group => [group.Inner],
            Named named => [named.Value],
            Call call => call.Arguments,
            Chain chain => chain.Links.Select(link => link.Operand).Prepend(chain.First),
            _ => [],
        };

    /// <summary>The text that R would print for it, whatever spacing it was written with.</summary>
    public sealed override string ToString() => ExpressionWriter.Write(this);
}

internal sealed record Number(double Value, int Position) : Expression(Position);

/// <summary>A string.</summary>
internal sealed record Quoted(string Text, int Position) : Expression(Position);

/// <summary>A column, or else a constant such as <c>pi</c> or <c>TRUE</c>.</summary>
internal sealed record Name(string Text, int Position) : Expression(Position)
{
    /// <summary>Whether it is written without backticks, as a constant must be.</summary>
    public bool IsBare { get; init; }
}

/// <summary>The <c>.</c> that stands for the other columns.</summary>
internal sealed record Dot(int Position) : Expression(Position);

/// <summary>A sign, or the <c>!</c> that means not.</summary>
internal sealed record Signed(char Sign, Expression Operand, int Position) : Expression(Position);

/// <summary>Parentheses, kept because they are part of a term's name.</summary>
internal sealed record Group(Expression Inner, int Position) : Expression(Position);

internal sealed record Call(string Function, IReadOnlyList<Expression> Arguments, int Position) : Expression(Position);

/// <summary>An argument that is given by name.</summary>
internal sealed record Named(string Parameter, Expression Value, int Position) : Expression(Position);

/// <summary>
/// Operators of one precedence, applied from the left. Being flat, a sum of thousands of terms needs no deep recursion.
/// </summary>
internal sealed record Chain(Expression First, IReadOnlyList<Link> Links) : Expression(First.Position);

/// <summary>An operator, its position, and the operand to its right.</summary>
internal readonly record struct Link(string Operator, int Position, Expression Operand);
