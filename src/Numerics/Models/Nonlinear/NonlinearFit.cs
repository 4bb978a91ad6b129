using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Nonlinear;

/// <summary>
/// A nonlinear least-squares fit. A refit's distance is the likelihood distance of the parameters, n ln(RSS at them
/// / RSS). Its Cook's distance is taken between the fitted values, since one between the parameters depends on how
/// they are written.
/// </summary>
internal sealed class NonlinearFit : IRegression
{
    // Residuals this small beside the response are what the optimiser leaves of a perfect fit.
    private const double PerfectTolerance = 1e-11;

    private readonly Func<MeanFunction> createMean;
    private readonly double[] response;
    private readonly double[] rootWeights;

    /// <summary>
    /// Fits from the starting values. Each thread gets a mean function of its own from <paramref name="createMean"/>.
    /// </summary>
    /// <exception cref="BadInputException">The fit does not converge, or does not determine the parameters.</exception>
    public NonlinearFit(Func<MeanFunction> createMean, double[] response, double[]? weights, double[] start)
    {
        (this.createMean, this.response) = (createMean, response);
        rootWeights = weights is null ? Array.ConvertAll(response, _ => 1.0) : Array.ConvertAll(weights, Math.Sqrt);
        var problem = new NonlinearProblem(createMean(), response, rootWeights);
        (var status, Estimates) = problem.Solve(start);
        if (status != FitStatus.Converged)
        {
            throw new BadInputException(
                status == FitStatus.RankDeficient
                    ? "The nonlinear fit stopped at a singular gradient: "
                        + "the data does not determine every parameter there. "
                        + "Try other --start values, or fewer parameters."
                    : "The nonlinear fit did not converge. Try --start values nearer the answer, or a simpler formula."
            );
        }

        Residuals = problem.Residuals(Estimates);
        Rss = Vectors.SumOfSquares(Residuals);
        double total = response.Zip(rootWeights, (y, root) => y * y * root * root).Sum();
        bool isPerfect = Degrees == 0 || Rss <= PerfectTolerance * PerfectTolerance * total;
        Tangent = new(problem.Factors(Estimates)!, isPerfect ? double.NaN : Rss / Degrees);
    }

    public double[] Estimates { get; }

    /// <summary>Residuals times the root of the weight.</summary>
    public double[] Residuals { get; }

    public double Rss { get; }

    public Tangent Tangent { get; }

    public int RowCount => response.Length;

    public int Degrees => RowCount - Estimates.Length;

    public double RefitCost => 2e3 * RowCount * Estimates.Length;

    public double Residual(int row) => Residuals[row] / rootWeights[row];

    public double[] OneStep(int row) => Tangent.Step(row, Residuals[row]);

    /// <summary>The likelihood distance that goes with a Cook's distance in the tangent plane.</summary>
    public double LikelihoodDistance(double cook) => RowCount * Math.Log(1 + (cook * Estimates.Length / Degrees));

    public Refit Without(params int[] rows)
    {
        var mean = createMean();
        double[] kept = [.. rootWeights];
        Array.ForEach(rows, row => kept[row] = 0);
        var problem = new NonlinearProblem(mean, response, kept);
        var (status, estimates) = problem.Finish(Estimates);
        if (status != FitStatus.Converged)
            (status, estimates) = problem.Solve(Estimates);
        if (status != FitStatus.Converged)
            return Refit.Failed(status);
        double[] residuals = new NonlinearProblem(mean, response, rootWeights).Residuals(estimates);
        return Refit.Of(
            estimates,
            double.IsNaN(Tangent.Dispersion)
                ? double.NaN
                : RowCount * Math.Log(Math.Max(1, Vectors.SumOfSquares(residuals) / Rss)),
            Vectors.SumOfSquares(residuals.Plus(-1, Residuals)) / (Estimates.Length * Tangent.Dispersion)
        );
    }
}
