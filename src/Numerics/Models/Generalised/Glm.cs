using Influence.Numerics.Algebra;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised;

/// <summary>
/// A fitted generalised linear model with its diagnostics (Pregibon 1981). A refit's distance is the rise in the full
/// data's deviance.
/// </summary>
internal sealed class Glm : IRegression
{
    // Relative residuals this small are the rounding of the data.
    private const double PerfectTolerance = 1e-14;

    private readonly Lazy<NearbyRefit?> nearby;
    private readonly double[][] columns;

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
            string lost = Names[Enumerable.Range(0, Names.Length).Except(weighted.Kept).First()];
            throw new BadInputException(
                $"The rows that inform \"{lost}\" have almost no weight in the fit. Take its term out of the formula."
            );
        }

        bool isPerfect =
            Degrees == 0
            || PearsonChiSquare
                <= Math.Pow(PerfectTolerance * problem.Unit(), 2) * (problem.Design.Weights?.Sum() ?? RowCount);
        double estimated = isPerfect ? double.NaN : PearsonChiSquare / Degrees;
        Tangent = new(weighted, problem.Family.EstimatesDispersion ? estimated : 1);
        nearby = new(() => NearbyRefit.Of(problem, fit));
    }

    public GlmProblem Problem { get; }

    public GlmFit Fit { get; }

    public Tangent Tangent { get; }

    public string[] Names { get; }

    public double[] Pearson { get; }

    public double PearsonChiSquare { get; }

    public int RowCount => Problem.RowCount;

    public int Degrees => RowCount - columns.Length;

    public double[] Estimates => Fit.Estimates;

    public double RefitCost => RowCount * ((4.0 * columns.Length) + (Problem.Link == Link.Logit ? 20 : 300));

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

    public double[] OneStep(int row) => Tangent.Step(row, Problem.Link == Link.Inverse ? -Pearson[row] : Pearson[row]);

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

    public Refit Without(params int[] rows) =>
        WithCook((rows is [int row] ? nearby.Value?.Without(row) : null) ?? Afresh(rows));

    public Refit WithCook(Refit refit)
    {
        if (refit.HasFailed)
            return refit;
        return refit with { Cook = Tangent.Cook(Tangent.Coordinates(Estimates.Plus(-1, refit.Estimates))) };
    }

    /// <summary>A refit that takes nothing from the full fit, with its own tests of rank and separation.</summary>
    public Refit Afresh(params int[] rows)
    {
        var refit = new GlmFit(Problem.Without(rows));
        if (!refit.Factors.Kept.SequenceEqual(Fit.Factors.Kept))
            return Refit.Failed(FitStatus.RankDeficient);
        if (refit.Status != FitStatus.Converged)
            return Refit.Failed(refit.Status);
        double[] eta = Fit.Eta.Plus(1, columns.Times(refit.Estimates.Plus(-1, Estimates)));
        return Refit.Of(refit.Estimates, Math.Max(0, Problem.Deviance(eta) - Fit.Deviance));
    }
}
