using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Residuals;

/// <summary>
/// n − p residuals that are uncorrelated with variance σ² (Cook and Weisberg 1982, section 2.2). The first p rows that
/// determine the fit have none, and get NaN.
/// </summary>
internal static class UncorrelatedResiduals
{
    // A row joins the base of the BLUS residuals when this share of it is new.
    private const double BaseTolerance = 1e-6;

    /// <summary>
    /// Brown, Durbin and Evans (1975). The residuals stand in for the response, which changes nothing but the rounding.
    /// </summary>
    public static double[] Recursive(LinearFit fit)
    {
        var growing = new RowwiseQr(fit);
        var residuals = new double[fit.RowCount];
        for (int row = 0; row < residuals.Length; row++)
            residuals[row] = growing.Add(row, 1, fit.Residuals[row]);
        return residuals;
    }

    /// <summary>
    /// Theil (1965). With U D V′ the base's rows of Q and e₀ their residuals, these are e − Q V (I + D)⁻¹ U′ e₀.
    /// </summary>
    public static double[] Blus(LinearFit fit)
    {
        var spanned = new OrthonormalBasis();
        List<int> chosen = [];
        for (int row = 0; row < fit.RowCount && chosen.Count < fit.Rank; row++)
        {
            if (fit.Deletions.Leverage[row] > Vectors.Epsilon && spanned.Extend(fit.RowOfQ(row), BaseTolerance) > 0)
                chosen.Add(row);
        }

        var transposed = SingularValues.Of(chosen.ConvertAll(fit.RowOfQ));
        double[] baseResiduals = [.. chosen.Select(row => fit.Residuals[row])],
            shift = new double[fit.Rank];
        for (int k = 0; k < chosen.Count; k++)
            Vectors.AddScaled(
                shift,
                -Vectors.Dot(transposed.Right[k], baseResiduals) / (1 + transposed.Values[k]),
                transposed.Left[k]
            );
        double[] residuals = [.. fit.Residuals];
        Vectors.AddCombination(residuals, shift, fit.Q, 0);
        chosen.ForEach(row => residuals[row] = double.NaN);
        return residuals;
    }
}
