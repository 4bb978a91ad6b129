using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Robust;

/// <summary>
/// An M-estimate by iterated reweighting, with the scale taken at each step from the median absolute residual, as in
/// MASS's rlm. It regresses the least-squares residuals on Q, so that its coordinates are a move from that fit.
/// </summary>
internal sealed class MEstimate : FittedModel
{
    private const int MaxSteps = 2000;
    private const double Tolerance = 1e-11;
    private const double NormalMedian = 0.6745;
    private const double LeastComplement = 1e-10;
    private const double UsualSteps = 15;
    private const double OperationsPerRow = 100;

    // A scale that falls this far below the residuals is on its way to zero.
    private const double VanishingScale = 1e-10;

    private readonly LinearFit fit;
    private readonly Cholesky? curvature;

    /// <exception cref="BadInputException">The estimate does not exist, or is not reached.</exception>
    public static MEstimate Of(LinearFit fit, Psi psi) =>
        Solve(fit, psi) switch
        {
            (FitStatus.Converged, var move) => new(fit, psi, move),
            (FitStatus.RankDeficient, _) => throw new BadInputException(
                "The M-estimate is not determined: half of the rows fit exactly, so the scale is zero, "
                    + "or too few keep any weight. Try a larger --tuning, or --method lts."
            ),
            _ => throw new BadInputException(
                "The M-estimate did not converge. Try a larger --tuning, or --method lts."
            ),
        };

    private MEstimate(LinearFit fit, Psi psi, double[] move)
    {
        (this.fit, Psi) = (fit, psi);
        Estimates = Coefficients(move);
        Residuals = fit.Residuals.Plus(-1, fit.Q.Times(move));
        Scale = ScaleOf(Residuals);
        double[] slopes = Array.ConvertAll(Residuals, residual => psi.Slope(residual / Scale));
        curvature = Cholesky.OfGram(fit.Q, slopes);

        // Huber's (1981, 7.6) variance, with his correction for the number of coefficients.
        double mean = slopes.Average();
        double scatter = slopes.Sum(slope => Math.Pow(slope - mean, 2));
        double correction = 1 + (fit.ParameterCount * scatter / (RowCount - 1) / (RowCount * mean * mean));
        double[] bounded = Array.ConvertAll(Residuals, residual => Scale * psi.Value(residual / Scale));
        double dispersion = bounded.Sum(value => value * value) / fit.ResidualDegrees * Math.Pow(correction / mean, 2);
        Tangent = new(fit.Factors, bounded, dispersion)
        {
            Columns = fit,
            Directions = Array.ConvertAll(fit.InverseRows, row => curvature?.Solve(row) ?? row.Scaled(double.NaN)),
        };
    }

    public Psi Psi { get; }

    public override double[] Estimates { get; }

    /// <summary>Residuals times the root of the case weight.</summary>
    public double[] Residuals { get; }

    public double Scale { get; }

    public override Tangent Tangent { get; }

    public override Design Design => fit.Design;

    public override double RefitCost => UsualSteps * RowCount * ((fit.Rank * fit.Rank) + OperationsPerRow);

    public override double FitCost => FitsPerTest * (RefitCost + fit.FitCost);

    /// <summary>The coefficients under another ψ; undefined where that fit fails.</summary>
    public double[] EstimatesWith(Psi psi) =>
        Solve(fit, psi) is (FitStatus.Converged, var other)
            ? Coefficients(other)
            : Array.ConvertAll(Estimates, _ => double.NaN);

    /// <summary>
    /// One Newton step at the full fit's scale (Cook and Weisberg 1982, 5.5.5); undefined where the other rows'
    /// curvature is not positive.
    /// </summary>
    public override double[] OneStep(int row)
    {
        double[] own = fit.Q.Row(row),
            sensitivity = curvature?.Solve(own) ?? own.Scaled(double.NaN);
        double u = Residuals[row] / Scale,
            complement = 1 - (Psi.Slope(u) * Vectors.Dot(own, sensitivity));
        return sensitivity.Scaled(complement > LeastComplement ? Scale * Psi.Value(u) / complement : double.NaN);
    }

    /// <summary>It starts from the full fit, which for a ψ that returns to zero decides the solution.</summary>
    public override RefittedModel FitWithout(int[] rows)
    {
        if (rows.Length == 0)
            return RefittedModel.Of(this, fit.Factors, fit.Factors);
        if (rows.Length == RowCount || LinearFit.Solve(Design.WithoutRows(rows)) is not { Rank: > 0 } rest)
            return RefittedModel.Failed(FitStatus.RankDeficient);
        double[] start = rest.Q.Dots(Residuals.At(Columns.Others(RowCount, rows))).Scaled(-1);
        var (status, other) = Reweight(rest.Q, rest.Residuals, Psi, start);
        return status == FitStatus.Converged
            ? RefittedModel.Of(new MEstimate(rest, Psi, other), fit.Factors, rest.Factors)
            : RefittedModel.Failed(FitStatus.NotConverged);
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
