using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Selection.Stepwise;

namespace Influence.Numerics.Robust;

/// <summary>
/// An M-estimate by iterated reweighting, with the scale taken at each step from the median absolute residual, as in
/// MASS's rlm. It regresses the least-squares residuals on Q, so that its coordinates are a move from that fit.
/// </summary>
internal sealed class MEstimate : IRegression
{
    private const int MaxSteps = 2000;
    private const double Tolerance = 1e-11;
    private const double NormalMedian = 0.6745;

    // A scale that falls this far below the residuals is on its way to zero.
    private const double VanishingScale = 1e-10;

    private readonly LinearFit fit;
    private readonly double[] move;
    private readonly Cholesky? curvature;

    /// <exception cref="BadInputException">The estimate does not exist, or is not reached.</exception>
    public MEstimate(LinearFit fit, Psi psi)
    {
        (this.fit, Psi) = (fit, psi);
        (var status, move) = Solve(fit, psi);
        if (status != FitStatus.Converged)
        {
            throw new BadInputException(
                status == FitStatus.RankDeficient
                    ? "The M-estimate is not determined: half of the rows fit exactly, so the scale is zero, "
                        + "or too few keep any weight. Try a larger --tuning, or --method lts."
                    : "The M-estimate did not converge. Try a larger --tuning, or --method lts."
            );
        }

        Estimates = Coefficients(move);
        Residuals = fit.Residuals.Plus(-1, fit.Q.Times(move));
        Scale = ScaleOf(Residuals);
        double[] slopes = Array.ConvertAll(Residuals, residual => psi.Slope(residual / Scale));
        curvature = Cholesky.OfGram(fit.Q, slopes);

        // Huber's (1981, 7.6) variance, with his correction for the number of coefficients.
        double mean = slopes.Average();
        double scatter = slopes.Sum(slope => Math.Pow(slope - mean, 2));
        double correction = 1 + (fit.ParameterCount * scatter / (RowCount - 1) / (RowCount * mean * mean));
        double squares = Residuals.Sum(residual => Math.Pow(Scale * psi.Value(residual / Scale), 2));
        Tangent = new(fit.Factors, squares / fit.ResidualDegrees * Math.Pow(correction / mean, 2));
    }

    public Psi Psi { get; }

    public double[] Estimates { get; }

    /// <summary>Residuals times the root of the case weight.</summary>
    public double[] Residuals { get; }

    public double Scale { get; }

    public Tangent Tangent { get; }

    public int RowCount => fit.RowCount;

    public double RefitCost => 15.0 * RowCount * ((fit.Rank * fit.Rank) + 100);

    /// <summary>The coefficients under another ψ; undefined where that fit fails.</summary>
    public double[] EstimatesWith(Psi psi) =>
        Solve(fit, psi) is (FitStatus.Converged, var other)
            ? Coefficients(other)
            : Array.ConvertAll(Estimates, _ => double.NaN);

    /// <summary>
    /// One Newton step at the full fit's scale (Cook and Weisberg 1982, 5.5.5); undefined where the other rows'
    /// curvature is not positive.
    /// </summary>
    public double[] OneStep(int row)
    {
        double[] own = fit.Q.Row(row),
            sensitivity = curvature?.Solve(own) ?? own.Scaled(double.NaN);
        double u = Residuals[row] / Scale,
            complement = 1 - (Psi.Slope(u) * Vectors.Dot(own, sensitivity));
        return sensitivity.Scaled(complement > 1e-10 ? Scale * Psi.Value(u) / complement : double.NaN);
    }

    public Refit Without(params int[] rows)
    {
        int[] kept = Columns.Others(RowCount, rows);
        double[][] columns = [.. fit.Q.Select(column => column.At(kept))];
        if (new QrFactors(fit.Design.WithoutRows(rows)).Kept.Count < fit.Rank)
            return Refit.Failed(FitStatus.RankDeficient);
        var (status, other) = Reweight(columns, fit.Residuals.At(kept), Psi, move);
        return status == FitStatus.Converged
            ? Refit.Of(Coefficients(other), double.NaN, Tangent.Cook(move.Plus(-1, other)))
            : Refit.Failed(status);
    }

    /// <summary>A ψ that returns to zero has many solutions, so it starts from Huber's.</summary>
    private static (FitStatus Status, double[] Move) Solve(LinearFit fit, Psi psi) =>
        Reweight(fit.Q, fit.Residuals, psi, psi.Redescends ? Solve(fit, Psi.Huber).Move : new double[fit.Rank]);

    private static (FitStatus Status, double[] Move) Reweight(
        IReadOnlyList<double[]> columns,
        double[] response,
        Psi psi,
        double[] move
    )
    {
        for (int count = 0; count < MaxSteps; count++)
        {
            AmbientCancellation.Check();
            double[] residuals = response.Plus(-1, columns.Times(move));
            double scale = ScaleOf(residuals),
                length = Vectors.Norm(residuals);
            if (!(scale > VanishingScale * length / Math.Sqrt(residuals.Length)))
                return (FitStatus.RankDeficient, move);
            double[] weights = Array.ConvertAll(residuals, residual => psi.Weight(residual / scale));
            if (Cholesky.OfGram(columns, weights) is not { } gram)
                return (FitStatus.RankDeficient, move);
            double[] step = gram.Solve(
                columns.Dots(Columns.Tabulate(weights.Length, row => weights[row] * residuals[row]))
            );
            move = move.Plus(1, step);
            if (Vectors.Norm(step) <= (Tolerance * scale) + (8 * Vectors.Epsilon * length))
                return (FitStatus.Converged, move);
        }

        return (FitStatus.NotConverged, move);
    }

    private static double ScaleOf(double[] residuals) =>
        OrderStatistics.Median(Array.ConvertAll(residuals, Math.Abs)) / NormalMedian;

    private double[] Coefficients(double[] coordinates) => fit.Estimates.Plus(1, fit.Factors.Solve(coordinates));
}
