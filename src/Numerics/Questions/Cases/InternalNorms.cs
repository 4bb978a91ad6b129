using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Cases;

/// <summary>Influence curves measured against their own scatter (Cook and Weisberg 1982, section 3.5.2).</summary>
internal static class InternalNorms
{
    /// <summary>v²x′(Σ v²xx′)⁻¹x for each row, which is its leverage once every row is scaled by its v.</summary>
    public static double[] Of(LinearFit fit, double[] residuals)
    {
        double[] complement = fit.Deletions.Complement,
            norms = new double[fit.RowCount];
        var scaled = new RowwiseQr(fit);
        for (int row = 0; row < norms.Length; row++)
        {
            if (complement[row] > 0)
                scaled.Add(row, residuals[row] / fit.Sigma, 0);
        }

        Parallelism.ForChunks(norms.Length, (start, count) =>
        {
            var scratch = new double[fit.Rank];
            for (int row = start; row < start + count; row++)
                norms[row] =
                    complement[row] > 0 ? scaled.Leverage(row, residuals[row] / fit.Sigma, scratch) : double.NaN;
        });
        return norms;
    }
}
