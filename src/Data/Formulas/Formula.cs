using Influence.Data.Expressions;

namespace Influence.Data.Formulas;

/// <summary>A model in R's notation, not yet matched with any data.</summary>
/// <param name="Response">The left side, which is arithmetic.</param>
/// <param name="Predictors">The right side, which <see cref="TermAlgebra"/> expands.</param>
internal sealed record Formula(Variable Response, Expression Predictors)
{
    public bool HasDot => Predictors.Nodes().Any(node => node is Dot);

    /// <exception cref="Numerics.BadInputException">The text is not a formula. The message gives the position.</exception>
    public static Formula Parse(string text)
    {
        var parser = new ExpressionParser(text);
        var response = parser.ReadExpression();
        parser.Expect("~", "A formula looks like y ~ a + b, with backticks round a name with spaces or signs.");
        var predictors = parser.ReadExpression();
        parser.ExpectEnd();

        var formula = new Formula(new Variable(response), predictors);
        if (formula.Response.Names.Count == 0)
            throw FormulaError.At(response.Position, "the response names no column. Put one to the left of \"~\".");

        // Expanding with no columns for the dot finds every error that does not depend on the data.
        TermAlgebra.Expand(predictors, []);
        return formula;
    }
}
