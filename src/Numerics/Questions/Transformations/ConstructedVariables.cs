using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Transformations;

/// <summary>
/// Tests of whether the response needs transforming, each by adding one variable (Cook and Weisberg 2.4.3).
/// </summary>
internal static class ConstructedVariables
{
    /// <summary>
    /// Atkinson's score test: the derivative of the normalised response, y(ln(y/g) − 1) for powers.
    /// 1 − slope estimates λ.
    /// </summary>
    public static AddedVariable? Atkinson(LinearFit fit, TransformedResponse response)
    {
        var (values, slopes) = response.Untransformed();
        Vectors.AddScaled(slopes, -response.TotalJacobianSlope(1) / fit.RowCount, values);
        Vectors.Scale(values, response.Unit);
        Vectors.Scale(slopes, response.Unit);
        return AddedVariable.Of(fit, fit.Factors.Split(values).Remainder, slopes);
    }

    /// <summary>
    /// Andrews' exact test: the family's derivative at the fitted values, which it must admit. 1 − slope estimates λ.
    /// </summary>
    public static AddedVariable? Andrews(LinearFit fit, PowerFamily family)
    {
        double[] fitted = Fitted(fit);
        return Array.TrueForAll(fitted, family.Admits)
            ? AddedVariable.Of(fit, fit.Residuals, family.Apply(fitted, fit).PlainSlopes())
            : null;
    }

    /// <summary>
    /// Tukey's one degree of freedom: the squared fitted values. 1 − 2 · mean · slope estimates a plain power.
    /// </summary>
    public static AddedVariable? Tukey(LinearFit fit)
    {
        double[] fitted = Fitted(fit);
        double centre = TransformedResponse.SpansConstant(fit) ? (fitted.Min() + fitted.Max()) / 2 : 0;
        return AddedVariable.Of(
            fit,
            fit.Residuals,
            Array.ConvertAll(fitted, value => (value - centre) * (value - centre))
        );
    }

    /// <summary>Summed from the columns, so that rows with equal predictors get equal values to the last bit.</summary>
    public static double[] Fitted(LinearFit fit)
    {
        var fitted = new double[fit.RowCount];
        Vectors.AddCombination(
            fitted,
            fit.Estimates,
            [.. fit.Factors.Kept.Select(column => fit.Design.Columns[column])],
            0
        );
        return fitted;
    }
}
