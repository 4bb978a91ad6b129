using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Residuals;

namespace Influence.Numerics.Cases;

/// <summary>The rows of a fit, with the critical values that their measures share.</summary>
internal sealed class CaseTable(LinearFit fit, double alpha)
{
    private readonly Lazy<double[]> empiricalNorms = new(() => InternalNorms.Of(fit, fit.Residuals));
    private readonly Lazy<double[]> sampleNorms = new(() => InternalNorms.Of(fit, fit.Deletions.Predicted));
    private readonly Lazy<double[]> recursive = new(() => UncorrelatedResiduals.Recursive(fit));
    private readonly Lazy<double[]> blus = new(() => UncorrelatedResiduals.Blus(fit));
    private readonly Lazy<double> volumeConstant = new(() =>
    {
        double Critical(int degrees) => FisherF.Critical(alpha, fit.ParameterCount, degrees);
        return fit.ParameterCount / 2.0 * Math.Log(Critical(fit.ResidualDegrees) / Critical(fit.ResidualDegrees - 1));
    });

    public LinearFit Fit { get; } = fit;

    public RowDeletions Deletions => field ??= Fit.Deletions;

    public double Sigma { get; } = fit.Sigma;

    /// <summary>n − p.</summary>
    public int Degrees { get; } = fit.ResidualDegrees;

    /// <summary>Whether the fit leaves enough residual variation to judge a row by.</summary>
    public bool CanJudge => !Fit.IsPerfect && Degrees > 1;

    /// <summary>The t by which the limits of a mean or a prediction are set.</summary>
    public double StudentCritical { get; } = StudentT.TwoSidedCritical(alpha, fit.ResidualDegrees);

    /// <summary>The |t| at which the Bonferroni p-value is α.</summary>
    public double OutlierCritical { get; } = StudentT.TwoSidedCritical(alpha / fit.RowCount, fit.ResidualDegrees - 1);

    /// <summary>The term of Cook and Weisberg's log volume ratio that all rows share.</summary>
    public double VolumeConstant => volumeConstant.Value;

    public double[] EmpiricalNorms => empiricalNorms.Value;

    public double[] SampleNorms => sampleNorms.Value;

    public double[] RecursiveResiduals => recursive.Value;

    public double[] BlusResiduals => blus.Value;

    /// <summary>
    /// F(1, n − p − 1; 1 − α), which an influential row's t² reaches (Gupta and Huang 1995, equation 15).
    /// </summary>
    public double InfluenceCritical { get; } = FisherF.Critical(alpha, 1, fit.ResidualDegrees - 1);

    /// <summary>Below this |t| the Bonferroni p-value is 1, which spares nearly every row a beta function.</summary>
    public double BonferroniFloor { get; } = StudentT.TwoSidedCritical(1.0 / fit.RowCount, fit.ResidualDegrees - 1);

    public double Alpha { get; } = alpha;

    public Cutoffs Cutoffs { get; } = new(fit.RowCount, fit.ParameterCount, alpha);

    /// <summary>Each coefficient's standard error over σ.</summary>
    public double[] UnitErrors { get; } = fit.Inference.UnitErrors;

    public Case this[int row] => new(this, row);

    /// <summary>The rows, from 0, that Gupta and Huang's test calls influential, the strongest first.</summary>
    public int[] InfluentialRows() =>
        [
            .. Enumerable
                .Range(0, Fit.RowCount)
                .Where(row => this[row].IsInfluential)
                .OrderByDescending(row => Math.Abs(this[row].Studentized)),
        ];

    /// <summary>
    /// Writes each coefficient's sensitivity to the row, which is the row of X(X′X)⁻¹; times e/(1 − h),
    /// that is b − b(i).
    /// </summary>
    public void Sensitivities(int row, Span<double> sensitivities)
    {
        for (int j = 0; j < sensitivities.Length; j++)
            sensitivities[j] = Fit.Q[j][row];
        for (int j = 0; j < sensitivities.Length; j++)
            sensitivities[j] = Vectors.Dot(sensitivities[j..], Fit.InverseRows[j].AsSpan(j));
    }
}
