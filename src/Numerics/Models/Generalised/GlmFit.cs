using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised;

/// <summary>
/// Maximum likelihood by Newton's method with step halving. It works in an orthonormal basis of the design, so that
/// collinearity and the columns' scales do not reach the normal equations. That basis can hide the rows that matter, as
/// beside a code like 9999999 whose own row is fitted perfectly. It then goes on in the columns themselves, by QR.
/// Absorbed effects have no columns, and are left to <see cref="AbsorbedNewton"/>.
/// </summary>
internal sealed class GlmFit
{
    /// <summary>Below this a step's gain is lost in the rounding of the deviance.</summary>
    public const double SafeStep = 1e-4;

    private const int MaxSteps = 200;
    private const int MaxHalvings = 60;

    // Newton's method squares the error, so after a step this small the rest is rounding.
    private const double LastStep = 1e-7;

    // With a pivot under this share of its diagonal, the normal equations have lost half of their digits.
    private const double LeastPivotShare = 1e-8;

    private readonly GlmProblem problem;
    private readonly double[]? guess;

    // The linear predictor is these times the coordinates: the basis, or the design's own columns.
    private IReadOnlyList<double[]> columns;
    private double[] coordinates = [];

    /// <param name="problem">The model.</param>
    /// <param name="guess">A linear predictor to start from.</param>
    /// <param name="maySeparate">False where the rows are known not to be separated.</param>
    public GlmFit(GlmProblem problem, double[]? guess = null, bool maySeparate = true)
    {
        (this.problem, this.guess) = (problem, guess);
        Factors = Separation.Unweighted(problem.Design);
        columns = Basis;
        if (problem.Design.Absorbed.Count > 0)
        {
            var newton = new AbsorbedNewton(problem, Factors);
            Status = newton.Maximize(guess);
            (Estimates, Eta, Deviance, Separated) = (newton.Estimates, newton.Eta, newton.Deviance, newton.Separated);
            return;
        }

        Status =
            Basis.Count == 0 ? FitStatus.RankDeficient
            : maySeparate && Separation.Exists(problem, Basis) ? FitStatus.Separated
            : Maximize() ? FitStatus.Converged
            : FitStatus.NotConverged;
    }

    public FitStatus Status { get; }

    public QrFactors Factors { get; }

    public IReadOnlyList<double[]> Basis => Factors.Q.Columns;

    /// <summary>The coefficients of the columns that are not aliased.</summary>
    public double[] Estimates
    {
        get => field ??= columns == Basis ? Factors.Solve(coordinates) : coordinates;
        private init;
    }

    /// <summary>Rows that can be fitted perfectly. With effects, others may be once these are gone.</summary>
    public int[] Separated
    {
        get => field ??= Status == FitStatus.Separated ? Separation.Rows(problem) : [];
        private init;
    }

    /// <summary>The linear predictor, with the offset.</summary>
    public double[] Eta { get; private set; } = [];

    public double Deviance { get; private set; } = double.PositiveInfinity;

    private bool Maximize()
    {
        foreach (double[] start in Starts())
            TryMove(start, Deviance);
        for (int count = 0; count < MaxSteps && double.IsFinite(Deviance); count++)
        {
            if (NewtonStep(problem.Terms(Eta)) is not { } step)
                return false;
            double[] shift = columns.Times(step);
            double size = problem.SizeOfStep(shift, Eta);
            int halvings = 0;
            double limit = size < SafeStep ? double.PositiveInfinity : Deviance;
            while (!TryMove(coordinates.Plus(Math.ScaleB(1, -halvings), step), limit))
            {
                if (++halvings > MaxHalvings)
                    return false;
            }

            if (size < LastStep)
                return true;
        }

        return false;
    }

    private double[]? NewtonStep(RowTerms[] terms)
    {
        double[] scores = Array.ConvertAll(terms, row => row.Score);
        if (columns == Basis)
        {
            var information = Information(terms, row => row.Observed) ?? Information(terms, row => row.Expected);
            if (information?.Lower.All(row => row[^1] * row[^1] > LeastPivotShare * Vectors.SumOfSquares(row)) is true)
                return information.Solve(Basis.Dots(scores));
            (columns, coordinates) = (
                [.. Factors.Kept.Select(j => problem.Design.Columns[j])],
                Factors.Solve(coordinates)
            );
            Eta = columns.Times(coordinates).Plus(1, problem.Offset);
            Deviance = problem.Deviance(Eta);
            return NewtonStep(problem.Terms(Eta));
        }

        var factors = Weighted(terms, row => row.Observed) ?? Weighted(terms, row => row.Expected);
        return factors is null ? null : new Cholesky([.. factors.R]).Solve(columns.Dots(scores));
    }

    /// <summary>
    /// The factors of the columns, weighted by the rows' information; null unless that has full rank.
    /// </summary>
    private QrFactors? Weighted(RowTerms[] terms, Converter<RowTerms, double> ofRow)
    {
        double[] information = Array.ConvertAll(terms, ofRow);
        if (!Array.TrueForAll(information, value => value is >= 0 and < GlmProblem.MostInformation))
            return null;
        var factors = problem.WeightedBy(information, Factors.Kept);
        return factors.Kept.Count == columns.Count ? factors : null;
    }

    /// <summary>
    /// The guess, or else weighted least squares on the responses themselves, and a constant mean for when that is out
    /// of the link's range.
    /// </summary>
    private IEnumerable<double[]> Starts()
    {
        if (guess is not null)
            yield return Basis.Dots(guess.Plus(-1, problem.Offset));
        if (double.IsFinite(Deviance))
            yield break;
        double[] means = problem.StartingMeans();
        double[] eta = Array.ConvertAll(means, problem.Link.Predictor.Invoke);
        var terms = problem.Terms(eta);
        double WeightedResponse(int row) => (terms[row].Expected * (eta[row] - problem.Offset[row])) + terms[row].Score;
        if (Information(terms, row => row.Expected) is { } information)
            yield return information.Solve(Basis.Dots(Columns.Tabulate(eta.Length, WeightedResponse)));
        double level = problem.Link.Predictor(means.Average()),
            least = problem.Offset.Min();
        yield return Basis.Dots(
            Array.ConvertAll(problem.Offset, offset => level - (problem.Link.IsPositive ? least : offset))
        );
    }

    private Cholesky? Information(RowTerms[] terms, Converter<RowTerms, double> ofRow) =>
        Cholesky.OfGram(Basis, Array.ConvertAll(terms, ofRow));

    private bool TryMove(double[] target, double limit)
    {
        double[] eta = columns.Times(target).Plus(1, problem.Offset);
        double deviance = problem.Deviance(eta);
        if (!(double.IsFinite(deviance) && deviance <= limit))
            return false;
        (coordinates, Eta, Deviance) = (target, eta, deviance);
        return true;
    }
}
