using System.Collections.Concurrent;
using System.Numerics;
using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Errors;

/// <summary>
/// The one place that turns a fit into standard errors, t values and p-values, with all its rows or without some.
/// An instance estimates a linear fit's errors in the way that its design asks for. The static members serve every
/// other model.
/// </summary>
internal sealed class Inference
{
    // About what a path of deletions may spend on refits for each doubling of its length.
    private const double OperationsPerDoubling = 5e8;

    private readonly LinearFit fit;
    private readonly Lazy<double[][]> sandwich;
    private readonly ConcurrentDictionary<int, double[]> errorsWithout = new();

    public Inference(LinearFit fit)
    {
        this.fit = fit;
        UnitErrors = UnitErrorsOf(fit.InverseRows);
        sandwich = new(() => Sandwich.Of(fit));
    }

    /// <summary>The roots of the diagonal of (X′X)⁻¹: each classical standard error over σ.</summary>
    public double[] UnitErrors { get; }

    public double[] StdErrors =>
        field ??= IsClassical
            ? Array.ConvertAll(UnitErrors, unit => fit.Sigma * unit)
            : Array.ConvertAll(Variances, Sandwich.StdError);

    /// <summary>By other than classical errors: NaN where undefined, and 0 where zero to rounding.</summary>
    public double[] Variances => Array.ConvertAll(sandwich.Value, row => row[^1]);

    /// <summary>Whether the errors after a deletion have a closed form. The others need a refit.</summary>
    public bool IsClassical => fit.Design.Errors == ErrorKind.Classical;

    /// <summary>The standard errors of a model whose information is R′R over a dispersion.</summary>
    public static double[] StdErrorsOf(QrFactors factors, double dispersion) =>
        Array.ConvertAll(UnitErrorsOf(factors.InverseRows()), unit => Math.Sqrt(dispersion) * unit);

    /// <summary>Wald's test of an estimate: a t test, or with infinite degrees of freedom a z test.</summary>
    public static Coefficient Test(string name, double estimate, double error, double degrees) =>
        new(name, estimate, error, estimate / error, PValue(estimate / error, degrees));

    /// <summary>The two-sided p-value of such a test.</summary>
    public static double PValue(double statistic, double degrees) =>
        double.IsNaN(statistic) ? double.NaN
        : double.IsFinite(degrees) ? StudentT.TwoSidedTail(statistic, degrees)
        : StandardNormal.TwoSidedTail(statistic);

    /// <summary>The size of the statistic at which such a test is significant.</summary>
    public static double CriticalOf(double alpha, double degrees) =>
        double.IsFinite(degrees) ? StudentT.TwoSidedCritical(alpha, degrees) : -StandardNormal.Quantile(alpha / 2);

    /// <summary>The degrees of freedom of a coefficient's t, once so many rows are removed.</summary>
    public int Degrees(int removed = 0) => fit.Design.Clusters?.Count - 1 ?? fit.ResidualDegrees - removed;

    /// <summary>The |t| at which a coefficient is significant, once so many rows are removed.</summary>
    public double Critical(double alpha, int removed = 0) => StudentT.TwoSidedCritical(alpha, Degrees(removed));

    /// <summary>The same without one row, which may be a whole cluster.</summary>
    public double CriticalWithout(int row, double alpha)
    {
        bool isCluster = fit.Design.Clusters is { } clusters && clusters.RowsOf(clusters.Codes[row]).Length == 1;
        return StudentT.TwoSidedCritical(alpha, Degrees(removed: 1) - (isCluster ? 1 : 0));
    }

    /// <summary>
    /// Wald's F test that the last so many coefficients are zero. It is NaN where clusters are too few.
    /// </summary>
    public (double F, double PValue) TestLast(int count)
    {
        int first = fit.Rank - count;
        double f = Vectors.SumOfSquares(fit.Effects.AsSpan(first)) / count / (fit.Rss / fit.ResidualDegrees);
        if (!IsClassical)
        {
            var factor = count > Degrees() ? null : Cholesky.Of(count, (j, k) => sandwich.Value[first + j][first + k]);
            f = factor is null ? double.NaN : Vectors.SumOfSquares(factor.Forward(fit.Estimates.AsSpan(first))) / count;
        }

        return (f, double.IsNaN(f) ? f : FisherF.Tail(f, count, Degrees()));
    }

    /// <summary>Whether a path that deletes one unit after another can afford a refit after so many.</summary>
    public static bool RefitsAt(int step, double refitCost) =>
        step % BitOperations.RoundUpToPowerOf2((uint)Math.Min(1 + (step * refitCost / OperationsPerDoubling), 1 << 30))
        == 0;

    /// <summary>Coefficient j with its test. A perfect fit has none.</summary>
    public Coefficient Test(int j) =>
        fit.IsPerfect
            ? new(NameOf(j), fit.Estimates[j], StdErrors[j], double.NaN, double.NaN)
            : Test(NameOf(j), fit.Estimates[j], StdErrors[j], Degrees());

    /// <summary>The test of coefficient j without some rows, from a fit that was updated and not made afresh.</summary>
    /// <remarks>
    /// Other than classical errors take a refit, and are NaN at the steps of a path that cannot afford one.
    /// </remarks>
    /// <param name="j">The coefficient.</param>
    /// <param name="removed">The rows.</param>
    /// <param name="estimate">Its estimate without them.</param>
    /// <param name="residualLength">The root of the residual sum of squares without them.</param>
    /// <param name="unitError">Its unit error without them.</param>
    public Coefficient TestWithout(
        int j,
        ReadOnlySpan<int> removed,
        double estimate,
        double residualLength,
        double unitError
    )
    {
        if (!IsClassical)
        {
            return RefitsAt(removed.Length, fit.RefitCost)
                ? new Refitting(fit, removed.ToArray()).Test(j)
                : Test(NameOf(j), estimate, double.NaN, Degrees());
        }

        int degrees = Degrees(removed.Length);
        return Test(NameOf(j), estimate, residualLength * unitError / Math.Sqrt(degrees), degrees);
    }

    /// <summary>The standard error of coefficient j without a row, given its sensitivity to that row.</summary>
    public double StdErrorWithout(int row, int j, double sensitivity)
    {
        if (!IsClassical)
            return errorsWithout.GetOrAdd(row, RefittedErrors)[j];
        double growth = fit.Deletions.IsSingleton(row) ? 0 : sensitivity * sensitivity / fit.Deletions.Complement[row];
        double unitVariance = (UnitErrors[j] * UnitErrors[j]) + growth;
        return fit.Deletions.SigmaWithout(row) * Math.Sqrt(unitVariance);
    }

    /// <summary>Each coefficient's errors that allow for unequal variances, to set beside the classical ones.</summary>
    public RobustErrors[] Robust() => RobustErrors.Of(fit);

    private static double[] UnitErrorsOf(double[][] inverseRows) =>
        Array.ConvertAll(inverseRows, row => Vectors.Norm(row));

    private double[] RefittedErrors(int row)
    {
        var refit = new Refitting(fit, [row]);
        return [.. Enumerable.Range(0, fit.Rank).Select(j => refit.Test(j).StdError)];
    }

    private string NameOf(int j) => fit.Design.ColumnNames[fit.Factors.Kept[j]];
}
