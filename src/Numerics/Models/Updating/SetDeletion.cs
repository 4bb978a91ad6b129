using Influence.Numerics.Absorbing;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Updating;

/// <summary>A linear fit without some rows.</summary>
/// <param name="Shift">R(b − b(I)): the move of the coefficients in Q's coordinates. Null where one is lost.</param>
/// <param name="Estimates">The estimates, with NaN for those that the other rows do not determine.</param>
internal sealed record Deleted(double[]? Shift, double[] Estimates)
{
    public bool LosesRank => Shift is null;

    public double Rss { get; init; } = double.NaN;

    /// <summary>The residual degrees of freedom, in which an emptied level no longer counts.</summary>
    public int Degrees { get; init; }

    /// <summary>The factor of X′X without the rows, in the coordinates that make it the identity with them.</summary>
    public Cholesky? Information { get; init; }
}

/// <summary>
/// Deletes any set of rows from a fit by updating inner products, at a cost that does not grow with the other rows.
/// It serves absorbed effects and both stages of a fit with instruments. Where the subtraction would cancel, which
/// includes every set that costs rank, it refits. The answer depends on nothing but the set.
/// </summary>
internal sealed class SetDeletion
{
    // The least share of a sum that a subtraction may leave. It keeps ten digits, or eight where effects magnify
    // rounding.
    private const double CancellationRisk = 1e-6;
    private const double RiskPerMagnification = 1e-8;

    private readonly LinearFit fit;

    // The instruments' orthonormal basis if there are any, then XR⁻¹, which for least squares is Q, then the residuals.
    private readonly double[][] columns;
    private readonly double[][] products;
    private readonly int instruments;

    public SetDeletion(LinearFit fit)
    {
        this.fit = fit;
        var first = fit.FirstStage;
        instruments = first?.Factors.Kept.Count ?? 0;
        columns = first is null
            ? [.. fit.Q, fit.Residuals]
            : [.. first.Factors.Q.Columns, .. first.Regressors(fit), fit.Residuals];
        products = Triangle.Gram(columns);
    }

    /// <summary>Takes distinct rows.</summary>
    public Deleted Without(int[] rows) =>
        (SetLoss.Of(fit.Factors.Absorbed, columns, rows) is { } loss ? Updated(loss, rows.Length) : null)
        ?? Refitted(rows);

    /// <summary>The shift and the estimates alone, which spares counting the levels that the rows empty.</summary>
    public Deleted EstimatesWithout(int[] rows) =>
        SetLoss.ByIteration(fit.Factors.Absorbed, columns, rows) is { } lost && Updated(new(lost, 0), 0) is { } deleted
            ? new(deleted.Shift, deleted.Estimates)
            : Without(rows);

    /// <summary>Cook's distance of the listed coefficients, by their classical covariance.</summary>
    public double Cook(Deleted deleted) =>
        deleted.Shift is null || fit.IsPerfect
            ? double.NaN
            : Vectors.SumOfSquares(deleted.Shift) * fit.ResidualDegrees / (fit.Rank * fit.Rss);

    private Deleted? Updated(SetLoss loss, int rowCount)
    {
        var (left, effectsLost, magnification) = loss;
        double risk = Math.Max(CancellationRisk, RiskPerMagnification * magnification);
        for (int j = 0; j < left.Length; j++)
            Vectors.SetSum(left[j], products[j], -1, left[j]);
        double[][]? normal = instruments == 0 ? left : Projected(left, risk);
        if (normal is null || Cholesky.Of(fit.Rank, (j, k) => normal[j][k], risk) is not { } information)
            return null;

        double[] shift = information.Solve(normal[^1]);
        Vectors.Scale(shift, -1);
        double[] residual = [.. new double[instruments], .. shift, 1];
        double rss = Vectors.Dot(residual, left.SymmetricTimes(residual));
        if (rss < risk * (fit.Rss + Vectors.SumOfSquares(shift)))
            return null;
        double[] estimates = fit.Factors.Solve(shift);
        Vectors.SetSum(estimates, fit.Estimates, -1, estimates);
        return new(shift, estimates)
        {
            Rss = rss,
            Degrees = fit.ResidualDegrees - rowCount + effectsLost,
            Information = information,
        };
    }

    /// <summary>The products of the regressors and the residuals, once projected on the instruments.</summary>
    private double[][]? Projected(double[][] left, double risk) =>
        Cholesky.Of(instruments, (j, k) => left[j][k], risk) is { } firstStage
            ? Triangle.Gram(Array.ConvertAll(left[instruments..], row => firstStage.Forward(row)))
            : null;

    private Deleted Refitted(int[] rows)
    {
        var refit = fit.Model.FitWithout(rows);
        double[] estimates = Columns.Tabulate(fit.Rank, refit.ToRefit().Estimate);
        if (refit is not { Status: FitStatus.Converged, Model: LinearModel { Fit: var rest } })
            return new(null, estimates);
        double[] shift = fit.Factors.Coordinates(fit.Estimates.Plus(-1, estimates));

        // The new R times the old R⁻¹ is the transpose of the factor.
        double[][] lower = Triangle.Zero(fit.Rank);
        for (int j = 0; j < lower.Length; j++)
        {
            for (int k = 0; k <= j; k++)
                Vectors.AddScaled(lower[j].AsSpan(0, k + 1), fit.InverseRows[k][j], rest.Factors.R[k]);
        }

        return new(shift, estimates)
        {
            Rss = rest.Rss,
            Degrees = rest.ResidualDegrees,
            Information = new(lower),
        };
    }
}
