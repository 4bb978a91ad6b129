using Influence.Data.Expressions;

namespace Influence.Data.Formulas;

/// <summary>A model in R's notation, not yet matched with any data.</summary>
/// <param name="Left">The left side, as written.</param>
/// <param name="Responses">Its arithmetic: one variable, or each that <c>cbind()</c> lists.</param>
/// <param name="Predictors">The right side, which <see cref="TermAlgebra"/> expands.</param>
internal sealed record Formula(Expression Left, IReadOnlyList<Variable> Responses, Expression Predictors)
{
    public bool HasDot => Predictors.Nodes().Any(node => node is Dot);

    /// <param name="text">The formula.</param>
    /// <param name="limits">On its length and its terms.</param>
    /// <param name="isEvaluated">See <see cref="ExpressionParser.IsEvaluated"/>.</param>
    /// <param name="isCondition">Whether a column is true or false. Without data, any may be.</param>
    /// <exception cref="Numerics.BadInputException">
    /// The text is not a formula. The message gives the position.
    /// </exception>
    public static Formula Parse(
        string text,
        Limits limits,
        Func<string, bool>? isEvaluated = null,
        Func<Name, bool>? isCondition = null
    )
    {
        var (left, right) = Sides(text, limits, isEvaluated);
        MixedModels.Refuse(text, left, right, isCondition ?? (_ => true));
        var parts = left is Call { Function: "cbind" } call ? call.Arguments : [left];
        var formula = new Formula(left, [.. parts.Select(part => new Variable(part))], right);
        if (formula.Responses.FirstOrDefault(response => response.IsOffset) is { } offset)
            throw FormulaError.At(
                offset.Value.Position,
                "offset() belongs among the terms. Move it to the right of \"~\"."
            );

        // Expanding with no columns for the dot finds every error that does not depend on the data.
        TermAlgebra.Expand(right, [], limits);
        return formula;
    }

    /// <summary>Whether the text is the name of a term that is a call, such as <c>log(x)</c>.</summary>
    public static bool IsCall(string text, Limits limits)
    {
        try
        {
            return Parse($"y ~ {text}", limits).Predictors is Call { Function: not "offset" } call && $"{call}" == text;
        }
        catch (Numerics.BadInputException)
        {
            return false;
        }
    }

    /// <summary>
    /// The two sides of "~", with no meaning given to either. A nonlinear model reads both as arithmetic.
    /// What follows a "|" is for <see cref="FormulaParts"/>.
    /// </summary>
    public static (Expression Left, Expression Right) Sides(
        string text,
        Limits limits,
        Func<string, bool>? isEvaluated = null
    )
    {
        if (text.Length > limits.FormulaLength)
            throw Limits.Exceeded("The formula", limits.FormulaLength, "characters", "--max-formula-length");
        var parser = new ExpressionParser(FormulaParts.Split(text).Main) { IsEvaluated = isEvaluated ?? (_ => false) };
        var left = parser.ReadExpression();
        parser.Expect("~", "A formula looks like y ~ a + b.");
        var right = parser.ReadExpression();
        parser.ExpectEnd();
        return (left, right);
    }
}
