using System.Collections.Concurrent;
using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Errors;

/// <summary>What least squares adds: joint tests, and closed forms for a classical test after a deletion.</summary>
internal sealed class LinearInference(LinearModel model) : Inference(model)
{
    private readonly LinearFit fit = model.Fit;
    private ConcurrentDictionary<int, (double StdError, double Degrees)[]>? withoutRow;

    /// <summary>The roots of the diagonal of (X′X)⁻¹: each classical standard error over σ.</summary>
    public double[] UnitErrors => model.Tangent.UnitErrors;

    /// <summary>A perfect fit has no test.</summary>
    public override Coefficient Test(int j) =>
        fit.IsPerfect ? new(model.Names[j], fit.Estimates[j], StdErrors[j], double.NaN, double.NaN) : base.Test(j);

    /// <summary>The |t| at which a classical test is significant, once so many rows are removed.</summary>
    public double ClassicalCritical(double alpha, int removed = 0) =>
        StudentT.TwoSidedCritical(alpha, fit.ResidualDegrees - removed);

    /// <summary>
    /// Wald's F test that the last so many coefficients are zero, on the fewest degrees of freedom that any of them
    /// has. It is NaN where clusters are too few.
    /// </summary>
    public (double F, double PValue) TestLast(int count)
    {
        int first = fit.Rank - count;
        double f = Vectors.SumOfSquares(fit.Effects.AsSpan(first)) / count / (fit.Rss / fit.ResidualDegrees);
        if (!IsClassical)
        {
            bool hasRank = fit.Design.Clusterings.All(clusters => count < clusters.Count) && count <= fit.RowCount;
            var factor = hasRank ? Cholesky.Of(count, (j, k) => Covariance[first + j][first + k]) : null;
            f = factor is null ? double.NaN : Vectors.SumOfSquares(factor.Forward(fit.Estimates.AsSpan(first))) / count;
        }

        double degrees = double.IsNaN(f) ? f : Enumerable.Range(first, count).Min(DegreesOf);
        return (f, double.IsNaN(degrees) ? degrees : FisherF.Tail(f, count, degrees));
    }

    /// <summary>
    /// The classical standard error of coefficient j without a row, given its sensitivity to that row.
    /// </summary>
    /// <remarks>Any other kind takes a refit.</remarks>
    public double StdErrorWithout(int row, int j, double sensitivity)
    {
        if (!IsClassical)
            return TestsWithout(row)[j].StdError;
        double growth = fit.Deletions.IsSingleton(row) ? 0 : sensitivity * sensitivity / fit.Deletions.Complement[row];
        double unitVariance = (UnitErrors[j] * UnitErrors[j]) + growth;
        return fit.Deletions.SigmaWithout(row) * Math.Sqrt(unitVariance);
    }

    /// <summary>The degrees of freedom of coefficient j's test in a refit without a row.</summary>
    public double DegreesWithout(int row, int j) => TestsWithout(row)[j].Degrees;

    private (double StdError, double Degrees)[] TestsWithout(int row) =>
        LazyInitializer.EnsureInitialized(ref withoutRow).GetOrAdd(row, Refitted);

    private (double StdError, double Degrees)[] Refitted(int row)
    {
        var refit = model.FitWithout([row]);
        return Columns.Tabulate(fit.Rank, j => (refit.Test(j)?.StdError ?? double.NaN, refit.DegreesOf(j)));
    }
}
