using Influence.Numerics.Generalised;
using MathNet.Numerics;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>What a criterion adds to the deviance of a model with so many columns. The sum is its score.</summary>
internal sealed class Penalties
{
    public static readonly Criterion[] Criteria = [Criterion.Bic, Criterion.Aic, Criterion.Aicc, Criterion.Ebic];

    // AICc is infinite for the last two sizes. This for each column loses to every other, and stays finite.
    private const double Prohibitive = 1e100;

    private readonly double[] byColumns;

    /// <summary>The penalties of a space, once so many of its rows are deleted.</summary>
    public Penalties(GlmSpace space, int deleted = 0)
    {
        var design = space.Problem.Design;
        int rows = design.RowCount - deleted;

        double Penalty(int k) =>
            space.Settings.Criterion switch
            {
                Criterion.Bic => k * Math.Log(rows),
                Criterion.Ebic => (k * Math.Log(rows)) + space.Layout.EbicCorrection(k),
                Criterion.Aic => 2 * k,
                Criterion.Aicc => rows - k > 1 ? 2.0 * k * rows / (rows - k - 1) : Prohibitive * k,
                _ => throw new ArgumentException("The criterion has no meaning for a deviance.", nameof(space)),
            };
        byColumns = [.. Enumerable.Range(0, space.Plain.Rank + 1).Select(Penalty)];
        if (byColumns[space.Layout.SmallestSize] >= Prohibitive)
            throw new BadInputException(SelectionProblem.InfiniteAicc);
    }

    public double this[int columns] => byColumns[columns];

    /// <summary>Twice the negative log likelihood of a perfect fit, which R's AIC and BIC add to a score.</summary>
    /// <param name="problem">The model.</param>
    /// <param name="repeats">The case weights of a binomial model that has trials too.</param>
    public static double Saturated(GlmProblem problem, double[]? repeats)
    {
        static double Stirling(double count) =>
            count == 0 ? 0 : SpecialFunctions.GammaLn(count + 1) - (count * Math.Log(count)) + count;
        double OfRow(double y, int row)
        {
            if (problem.Family == Family.Poisson)
                return problem.Weight(row) * Stirling(y);
            double times = repeats?[row] ?? 1;
            double trials = problem.Weight(row) / times;
            return times * (Stirling(trials * y) + Stirling(trials * (1 - y)) - Stirling(trials));
        }

        return 2 * problem.Design.Response.Select(OfRow).Sum();
    }

    /// <summary>A score as the criterion's usual value.</summary>
    public static double UsualForm(double score, double saturated) =>
        score < Prohibitive ? score + saturated : double.PositiveInfinity;

    /// <summary>The least of any model in a range; infinite where it has none.</summary>
    public double Least(ModelRange range)
    {
        double least = double.PositiveInfinity;
        for (int columns = range.LeastColumns; columns <= range.MostColumns; columns++)
            least = Math.Min(least, byColumns[columns]);
        return least;
    }
}
