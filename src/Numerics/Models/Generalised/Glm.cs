using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Generalised;

/// <summary>
/// A fitted generalised linear model with its diagnostics (Pregibon 1981). A refit's distance is the rise in the full
/// data's deviance, with any effects estimated again.
/// </summary>
internal sealed class Glm : FittedModel
{
    // Relative residuals this small are the rounding of the data.
    private const double PerfectTolerance = 1e-14;

    // Operations for each row: of a fresh fit beside its matrix, and of a pass from the full fit by the logit or not.
    private const double FitOperations = 2000;
    private const double LogitOperations = 20;
    private const double LinkOperations = 300;

    private const double NewtonSteps = 5;
    private const double ScreensPerFit = 40;

    private readonly Lazy<NearbyRefit?> nearby;
    private readonly Lazy<FastRefits?> fast;
    private readonly double[][] columns;
    private double[][]? inverseRows;

    /// <summary>Takes a fit that has converged.</summary>
    public Glm(GlmProblem problem, GlmFit fit)
    {
        (Problem, Fit) = (problem, fit);
        var terms = problem.Terms(fit.Eta);
        Pearson = Array.ConvertAll(terms, row => row.Pearson);
        PearsonChiSquare = Vectors.SumOfSquares(Pearson);
        columns = [.. fit.Factors.Kept.Select(j => problem.Design.Columns[j])];
        Names = [.. fit.Factors.Kept.Select(j => problem.Design.ColumnNames[j])];
        var weighted = problem.WeightedBy(Array.ConvertAll(terms, row => row.Expected), fit.Factors.Kept);
        if (weighted.Kept.Count < columns.Length)
        {
            string lost = Names[Enumerable.Range(0, Names.Count).Except(weighted.Kept).First()];
            throw new BadInputException(
                $"The rows that inform \"{lost}\" have almost no weight in the fit. Take its term out of the formula."
            );
        }

        Degrees = RowCount - columns.Length - weighted.AbsorbedRank;
        bool isPerfect =
            Degrees == 0
            || PearsonChiSquare
                <= Math.Pow(PerfectTolerance * problem.Unit(), 2) * (problem.Design.Weights?.Sum() ?? RowCount);
        double estimated = isPerfect ? double.NaN : PearsonChiSquare / Degrees;
        double[] residuals = problem.Link == Link.Inverse ? Pearson.Scaled(-1) : Pearson;
        Tangent = new(weighted, residuals, problem.Family.EstimatesDispersion ? estimated : 1)
        {
            EstimatesDispersion = problem.Family.EstimatesDispersion,
            Variances = () => Columns.Tabulate(RowCount, row => problem.Variance(row, fit.Eta[row])),
        };
        nearby = new(() => HasEffects ? null : NearbyRefit.Of(problem, fit));
        fast = new(() => problem.RowLoss() is { } loss ? new(loss, fit) : null);
    }

    public GlmProblem Problem { get; }

    public GlmFit Fit { get; }

    public override Design Design => Problem.Design;

    public override Tangent Tangent { get; }

    public override IReadOnlyList<string> Names { get; }

    public double[] Pearson { get; }

    public double PearsonChiSquare { get; }

    public int Degrees { get; }

    public override double[] Estimates => Fit.Estimates;

    public override double FitCost => FitsPerTest * OneFitCost;

    public override double RefitCost =>
        HasEffects
            ? OneFitCost
            : RowCount * ((4.0 * columns.Length) + (Problem.Link == Link.Logit ? LogitOperations : LinkOperations));

    public override ISubmodels Submodels => new GlmSubmodels(Problem);

    private bool HasEffects => Design.Absorbed.Count > 0;

    private double OneFitCost =>
        (RowCount * ((NewtonSteps * 4 * columns.Length * columns.Length) + FitOperations))
        + (HasEffects ? NewtonSteps * Tangent.Columns.FitCost : 0);

    private bool ScreensTests => Inference.IsClassical && !Problem.Family.EstimatesDispersion;

    public double Fitted(int row) => Problem.Link.At(Fit.Eta[row]).Value;

    public double DevianceResidual(int row) =>
        Math.CopySign(Math.Sqrt(Problem.Deviance(row, Fit.Eta[row])), Pearson[row]);

    /// <summary>Williams' (1987) one-step deletion residual, as R's rstudent has it.</summary>
    public double Studentized(int row)
    {
        double own = Problem.Deviance(row, Fit.Eta[row]),
            complement = Tangent.Complement(row);
        double dispersion =
            !Problem.Family.EstimatesDispersion ? 1
            : Degrees < 2 || double.IsNaN(Tangent.Dispersion) ? double.NaN
            : (Fit.Deviance - (own / complement)) / (Degrees - 1);
        return Math.CopySign(
            Math.Sqrt((own + (Tangent.Leverage[row] * Pearson[row] * Pearson[row] / complement)) / dispersion),
            Pearson[row]
        );
    }

    /// <summary>Null where the fit did not converge, or some coefficient rests on rows of almost no weight.</summary>
    public static Glm? IfEstimable(GlmProblem problem, GlmFit fit)
    {
        try
        {
            return fit.Status == FitStatus.Converged ? new(problem, fit) : null;
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    /// <summary>
    /// Where a deletion separates some rows, a coefficient has the estimate that it tends to. That is the other rows',
    /// if they determine it.
    /// </summary>
    public override RefittedModel FitWithout(int[] rows)
    {
        if (rows.Length == 0)
            return RefittedModel.Of(this, Fit.Factors, Fit.Factors);
        if (Limit(rows) is not var (rest, fit, separated))
            return RefittedModel.Failed(rows.Length == RowCount ? FitStatus.RankDeficient : FitStatus.Separated);
        return IfEstimable(rest, fit) is { } model
            ? RefittedModel.Of(model, Fit.Factors, fit.Factors) with
            {
                Separated = separated,
            }
            : new(FitStatus.NotConverged, null, RefittedModel.PlacesOf(Fit.Factors, fit.Factors));
    }

    public override Refit Without(params int[] rows)
    {
        var refit = WithCook(Afresh(rows));
        if (refit.HasFailed)
            return refit;
        double[] shift = columns.Times(refit.Estimates.Plus(-1, Estimates)),
            eta = Fit.Eta.Plus(1, shift);
        double deviance = HasEffects ? DevianceAt(refit.Estimates, eta) : Problem.Deviance(eta);
        return refit with { Distance = Math.Max(0, deviance - Fit.Deviance) };
    }

    public override Refit Updated(params int[] rows) =>
        nearby.Value?.Without(rows) is { } near ? WithCook(near) : Without(rows);

    public override Refit EstimatesWithout(int[] rows) => nearby.Value?.Without(rows) ?? Afresh(rows);

    public override ScreenedTest? Screen(int[] rows, int j)
    {
        double[] direction = (inverseRows ??= Fit.Factors.InverseRows())[j];
        return fast.Value?.Without(rows, (fitter, refit) =>
        {
            var information = ScreensTests ? fitter.Information(refit, rows) : null;
            double error = information is null ? double.NaN : Vectors.Norm(information.Forward(direction));
            return new ScreenedTest(Vectors.Dot(direction, refit.Coefficients), error, double.PositiveInfinity);
        });
    }

    public override double ScreenCost(bool needsTest) =>
        FitCost
        / (Problem.Family.RowLoss is not null && !HasEffects && (ScreensTests || !needsTest) ? ScreensPerFit : 1);

    public override SetShortcuts? ShortcutsFor(UnitList units) =>
        fast.Value is { } refits
            ? new(new DistanceBound(refits.Local(), units), rows =>
                refits.Without(rows, (fitter, refit) => fitter.DevianceAt(refit) - Fit.Deviance)
            )
            : null;

    /// <summary>
    /// A refit with its own tests of rank and separation. Effects are nuisance, so there the separation of some rows
    /// counts only if it costs a slope.
    /// </summary>
    private Refit Afresh(int[] rows)
    {
        if (rows.Length == RowCount)
            return Refit.Failed(FitStatus.RankDeficient);
        if ((HasEffects ? Limit(rows) : (Problem, new(Problem.Without(rows)), [])) is not var (_, fit, separated))
            return Refit.Failed(FitStatus.Separated);
        int[] places = RefittedModel.PlacesOf(Fit.Factors, fit.Factors);
        var refit = fit.Status == FitStatus.Converged ? Refit.Through(places, fit.Estimates) : Refit.Failed(fit.Status);
        return places.Contains(-1)
            ? refit with
            {
                Status = separated.Length > 0 ? FitStatus.Separated : FitStatus.RankDeficient,
            }
            : refit;
    }

    /// <summary>The fit without some rows and those that are then separated; null where none are left.</summary>
    private (GlmProblem Problem, GlmFit Fit, int[] Separated)? Limit(int[] rows)
    {
        for (int[] separated = []; rows.Length + separated.Length < RowCount; )
        {
            int[] others = Columns.Others(RowCount, rows.Concat(separated));
            var rest = Problem.Without([.. rows, .. separated]);
            var fit = new GlmFit(rest, Fit.Eta.At(others));
            if (fit.Separated.Length == 0)
                return (rest, fit, separated);
            separated = [.. separated, .. fit.Separated.Select(place => others[place])];
        }

        return null;
    }

    /// <summary>The least deviance of all rows with these slopes, over the effects.</summary>
    private double DevianceAt(double[] slopes, double[] guess)
    {
        var effects = Problem with
        {
            Design = Design.WithColumns([], []),
            Offset = Problem.Offset.Plus(1, columns.Times(slopes)),
        };
        return LeastDeviance.Of(effects, double.IsFinite(Problem.Deviance(guess)) ? guess : null).Deviance;
    }
}
