using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Nonlinear;

/// <summary>
/// A nonlinear least-squares fit. A refit's distance is the likelihood distance of the parameters, n ln(RSS at them
/// / RSS). Its Cook's distance is taken between the fitted values, since one between the parameters depends on how
/// they are written.
/// </summary>
internal sealed class NonlinearFit : FittedModel
{
    // Residuals this small beside the response are what the optimiser leaves of a perfect fit.
    private const double PerfectTolerance = 1e-11;

    private const double OperationsPerCell = 2e3;

    private readonly Func<MeanFunction> createMean;
    private readonly double[] rootWeights;

    private NonlinearFit(
        Func<MeanFunction> createMean,
        Design design,
        IReadOnlyList<string> names,
        NonlinearProblem problem,
        double[] estimates
    )
    {
        (this.createMean, Design, Names, Estimates, rootWeights) = (
            createMean,
            design,
            names,
            estimates,
            RootWeights(design)
        );
        Residuals = problem.Residuals(Estimates);
        Rss = Vectors.SumOfSquares(Residuals);
        double total = design.Response.Zip(rootWeights, (y, root) => y * y * root * root).Sum();
        bool isPerfect = Degrees == 0 || Rss <= PerfectTolerance * PerfectTolerance * total;
        Tangent = new(problem.Factors(Estimates)!, Residuals, isPerfect ? double.NaN : Rss / Degrees);
    }

    /// <summary>It has the response, the weights and the kind of errors. The mean has no columns.</summary>
    public override Design Design { get; }

    public override IReadOnlyList<string> Names { get; }

    public override double[] Estimates { get; }

    /// <summary>Residuals times the root of the weight.</summary>
    public double[] Residuals { get; }

    public double Rss { get; }

    public override Tangent Tangent { get; }

    public int Degrees => RowCount - Estimates.Length;

    public override double RefitCost => OperationsPerCell * RowCount * Estimates.Length;

    public override double FitCost => FitsPerTest * RefitCost;

    /// <summary>
    /// Fits from the starting values. Each thread gets a mean function of its own from <paramref name="createMean"/>.
    /// </summary>
    /// <exception cref="BadInputException">The fit does not converge, or does not determine the parameters.</exception>
    public static NonlinearFit Of(
        Func<MeanFunction> createMean,
        Design design,
        IReadOnlyList<string> names,
        double[] start
    )
    {
        var problem = new NonlinearProblem(createMean(), design.Response, RootWeights(design));
        return problem.Solve(start) switch
        {
            (FitStatus.Converged, var estimates) => new(createMean, design, names, problem, estimates),
            (FitStatus.RankDeficient, _) => throw new BadInputException(
                "The nonlinear fit stopped at a singular gradient: the data does not determine every parameter there. "
                    + "Try other --start values, or fewer parameters."
            ),
            _ => throw new BadInputException(
                "The nonlinear fit did not converge. Try --start values nearer the answer, or a simpler formula."
            ),
        };
    }

    public double Residual(int row) => Residuals[row] / rootWeights[row];

    /// <summary>The likelihood distance that goes with a Cook's distance in the tangent plane.</summary>
    public double LikelihoodDistance(double cook) => RowCount * Math.Log(1 + (cook * Estimates.Length / Degrees));

    public override RefittedModel FitWithout(int[] rows)
    {
        int[] others = Columns.Others(RowCount, rows);
        MeanFunction CreateMean()
        {
            var (mean, all) = (createMean(), new double[RowCount]);
            return (parameters, values) =>
            {
                mean(parameters, all);
                for (int place = 0; place < others.Length; place++)
                    values[place] = all[others[place]];
            };
        }

        if (others.Length < Estimates.Length)
            return RefittedModel.Failed(FitStatus.RankDeficient);
        var design = Design.WithoutRows(rows);
        var problem = new NonlinearProblem(CreateMean(), design.Response, RootWeights(design));
        var (status, estimates) = rows.Length == 0 ? (FitStatus.Converged, Estimates) : problem.Finish(Estimates);
        if (status != FitStatus.Converged)
            (status, estimates) = problem.Solve(Estimates);
        return status == FitStatus.Converged
            ? new(
                status,
                new NonlinearFit(CreateMean, design, Names, problem, estimates),
                [.. Enumerable.Range(0, Names.Count)]
            )
            : RefittedModel.Failed(FitStatus.NotConverged);
    }

    public override Refit Without(params int[] rows)
    {
        var refit = FitWithout(rows).ToRefit();
        if (refit.HasFailed)
            return refit;
        double[] residuals = new NonlinearProblem(createMean(), Design.Response, rootWeights).Residuals(
            refit.Estimates
        );
        return Refit.Of(
            refit.Estimates,
            double.IsNaN(Tangent.Dispersion)
                ? double.NaN
                : RowCount * Math.Log(Math.Max(1, Vectors.SumOfSquares(residuals) / Rss)),
            Vectors.SumOfSquares(residuals.Plus(-1, Residuals)) / (Estimates.Length * Tangent.Dispersion)
        );
    }

    private static double[] RootWeights(Design design) =>
        Columns.Tabulate(design.RowCount, row => Math.Sqrt(design.Weights?[row] ?? 1));
}
