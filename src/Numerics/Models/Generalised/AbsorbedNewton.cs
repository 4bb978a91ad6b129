using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Generalised;

/// <summary>
/// Maximum likelihood with absorbed effects, by Newton's method as repeated weighted least squares, with step halving.
/// It keeps the linear predictor and no coefficient of any level.
/// <para>
/// The steps also decide whether there is a maximum. A step makes the scores orthogonal to the columns, and a small one
/// leaves each score its sign, so by Stiemke's lemma no rows are separated. Where some are, the other rows converge,
/// and the step tends to a direction that moves only those rows, each towards its own response.
/// </para>
/// </summary>
internal sealed class AbsorbedNewton(GlmProblem problem, QrFactors unweighted)
{
    private const int MaxSteps = 200;
    private const int MaxHalvings = 60;

    // The last step: Newton's method squares the error, and Fisher's scoring only shrinks it.
    private const double LastNewtonStep = 1e-6;
    private const double LastScoringStep = 1e-9;

    // As shares of a step's largest move: what counts as none, and what counts as separating its row.
    private const double NoMove = 1e-6;
    private const double ClearMove = 1e-3;

    // A row whose observed information is a smaller share of the expected would have a huge working response.
    private const double LeastObservedShare = 1e-3;

    public double[] Estimates { get; private set; } = [];

    public double[] Eta { get; private set; } = [];

    /// <summary>Infinite until the linear predictor is one that the model can have.</summary>
    public double Deviance { get; private set; } = double.PositiveInfinity;

    /// <summary>Some of the separated rows. Without them, others may be.</summary>
    public int[] Separated { get; private set; } = [];

    public FitStatus Maximize(double[]? guess)
    {
        Separated =
        [
            .. SeparatedLevels.Find(problem, problem.Design.Absorbed).SelectMany(levels => levels.Rows).Order(),
        ];
        Eta = guess ?? Array.ConvertAll(problem.StartingMeans(), problem.Link.Predictor.Invoke);
        for (int count = 0; count < MaxSteps && Separated.Length == 0; count++)
        {
            if (Step() is not var (shift, isNewton))
                break;
            bool wasInModel = double.IsFinite(Deviance);
            double size = problem.SizeOfStep(shift, Eta);
            if (wasInModel && size >= GlmFit.SafeStep)
                Separated = RowsSeparatedBy(shift);
            if (!Advance(shift, size < GlmFit.SafeStep ? double.PositiveInfinity : Deviance))
                break;
            if (size < (isNewton ? LastNewtonStep : LastScoringStep))
                return FitStatus.Converged;
        }

        return Separated.Length > 0 ? FitStatus.Separated : FitStatus.NotConverged;
    }

    /// <summary>
    /// The move of the linear predictor; null where the weights lose a column, or cannot be absorbed.
    /// </summary>
    private (double[] Shift, bool IsNewton)? Step()
    {
        var terms = problem.Terms(Eta);
        bool isNewton = Array.TrueForAll(terms, row => row.Observed >= LeastObservedShare * row.Expected);
        double[] weights = Array.ConvertAll(terms, row =>
            Math.Max(isNewton ? row.Observed : row.Expected, GlmProblem.LeastInformation)
        );
        if (!Array.TrueForAll(weights, weight => weight < GlmProblem.MostInformation))
            return null;
        try
        {
            var factors = problem.WeightedBy(weights, unweighted.Kept);
            double Working(int row) => terms[row].Score / weights[row];
            var (coordinates, remainder) = factors.Split(
                Columns.Tabulate(Eta.Length, row => Eta[row] - problem.Offset[row] + Working(row))
            );
            Estimates = factors.Solve(coordinates);
            return Estimates.Length < unweighted.Kept.Count
                ? null
                : (
                    Columns.Tabulate(Eta.Length, row => Working(row) - (remainder[row] / factors.RootWeight(row))),
                    isNewton
                );
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private bool Advance(double[] shift, double limit)
    {
        for (int halvings = 0; halvings <= MaxHalvings; halvings++)
        {
            double[] eta = Eta.Plus(Math.ScaleB(1, -halvings), shift);
            double deviance = problem.Deviance(eta);
            if (!(double.IsFinite(deviance) && deviance <= limit))
                continue;

            // Part of a step from outside the model is still outside it.
            (Eta, Deviance) = (eta, halvings == 0 || double.IsFinite(Deviance) ? deviance : Deviance);
            return true;
        }

        return false;
    }

    /// <summary>
    /// Beside a code like 9999999 the other rows only seem to stay. So a direction counts where the model has a lower
    /// rank without the rows that it moves.
    /// </summary>
    private int[] RowsSeparatedBy(double[] shift)
    {
        double largest = Math.Max(shift.Max(), -shift.Min());
        double Gain(int row) =>
            problem.Family.Side(problem.Design.Response[row]) is not 0 and int side
                ? side * shift[row]
                : -Math.Abs(shift[row]);
        var all = Enumerable.Range(0, shift.Length);
        if (problem.Link.IsPositive || all.Any(row => Gain(row) < -NoMove * largest))
            return [];
        int[] rows = [.. all.Where(row => Gain(row) > ClearMove * largest)];
        static int RankOf(QrFactors factors) => factors.Kept.Count + factors.AbsorbedRank;
        return
            rows.Length == shift.Length
            || RankOf(Separation.Unweighted(problem.Design.WithoutRows(rows))) < RankOf(unweighted)
            ? rows
            : [];
    }
}
