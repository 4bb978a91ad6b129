using Influence.Numerics.Models;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>
/// A criterion as a score: −2 log likelihood, measured from a perfect fit's, plus a penalty for the columns. With a
/// known dispersion the first is the deviance itself.
/// </summary>
internal sealed class Penalties
{
    public static readonly Criterion[] Criteria = [Criterion.Bic, Criterion.Aic, Criterion.Aicc, Criterion.Ebic];

    // AICc is infinite for the last two sizes. This for each column loses to every other, and stays finite.
    private const double Prohibitive = 1e100;

    // So many halvings of the logarithm narrow the range of deviances to rounding.
    private const double LargestDeviance = 1e30;
    private const int Halvings = 60;

    private readonly ISubmodels models;
    private readonly double[] byColumns;

    /// <summary>The penalties of a choice, once so many of its rows are deleted.</summary>
    public Penalties(LikelihoodChoice choice, int deleted = 0)
    {
        models = choice.Models;
        int rows = choice.Fit.RowCount - deleted;
        double Penalty(int columns)
        {
            int k = columns + choice.Fit.AbsorbedRank + (models.EstimatesDispersion ? 1 : 0);
            return choice.Settings.Criterion switch
            {
                Criterion.Bic => k * Math.Log(rows),
                Criterion.Ebic => (k * Math.Log(rows)) + choice.Space.EbicCorrection(columns),
                Criterion.Aic => 2 * k,
                Criterion.Aicc => rows - k > 1 ? 2.0 * k * rows / (rows - k - 1) : Prohibitive * k,
                _ => throw new ArgumentException("The criterion has no meaning for a deviance.", nameof(choice)),
            };
        }

        byColumns = [.. Enumerable.Range(0, choice.Fit.Rank + 1).Select(Penalty)];
        if (byColumns[choice.Space.SmallestSize] >= Prohibitive)
            throw new BadInputException(
                deleted == 0 ? SelectionProblem.InfiniteAicc : SelectionProblem.InfiniteAiccWithout
            );
    }

    private double OfPerfectFit => models.MinusTwoLogLikelihood(models.EstimatesDispersion ? Infimum.Perfect : 0);

    public double this[int columns] => byColumns[columns];

    /// <summary>A deviance's part in the score.</summary>
    public double Scaled(double deviance) =>
        models.EstimatesDispersion
            ? models.MinusTwoLogLikelihood(Math.Max(deviance, Infimum.Perfect)) - OfPerfectFit
            : deviance;

    /// <summary>The deviance whose part that is, rounded up.</summary>
    public double Unscaled(double scaled)
    {
        if (!models.EstimatesDispersion || scaled < 0)
            return scaled;
        var (low, high) = (Infimum.Perfect, LargestDeviance);
        if (scaled >= Scaled(high))
            return double.PositiveInfinity;
        for (int count = 0; count < Halvings; count++)
        {
            double middle = Math.Sqrt(low * high);
            (low, high) = Scaled(middle) <= scaled ? (middle, high) : (low, middle);
        }

        return high;
    }

    /// <summary>A score as the criterion's usual value.</summary>
    public double UsualForm(double score) => score < Prohibitive ? score + OfPerfectFit : double.PositiveInfinity;

    /// <summary>The least of any model in a range; infinite where it has none.</summary>
    public double Least(ModelRange range)
    {
        double least = double.PositiveInfinity;
        for (int columns = range.LeastColumns; columns <= range.MostColumns; columns++)
            least = Math.Min(least, byColumns[columns]);
        return least;
    }
}
