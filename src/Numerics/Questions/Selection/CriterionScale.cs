using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Selection;

/// <summary>
/// A criterion as a score, Factor(r) · SS + Penalty(r) · σ² for r columns. That orders models as the usual form does,
/// and being linear in SS it turns "beats the best so far" into a bar on SS that kernels test without a logarithm.
/// </summary>
internal sealed class CriterionScale
{
    // AICc's factors grow without limit towards the saturated model, and would overflow. Sums of squares that are not
    // perfect lie within e^70 of each other, so no longer step from one size to the next can change an order.
    private const double LongestStep = 70;
    private const double LargestExponent = 400;

    // Where AICc is infinite, a penalty this far above every factor loses to any finite score, even beside a perfect
    // fit.
    private const double Prohibitive = 1e40;

    private readonly Criterion criterion;
    private readonly LinearFit fit;
    private readonly ModelSpace space;
    private readonly int rows;
    private readonly int absorbed;
    private readonly double[] factors;
    private readonly double[] penalties;

    /// <param name="criterion">The criterion.</param>
    /// <param name="fit">The full model.</param>
    /// <param name="space">Its reduced models.</param>
    /// <param name="deleted">How many of its rows are deleted.</param>
    /// <param name="emptied">How many parameters of the absorbed effects go with them.</param>
    public CriterionScale(Criterion criterion, LinearFit fit, ModelSpace space, int deleted = 0, int emptied = 0)
    {
        (this.criterion, this.fit, this.space) = (criterion, fit, space);
        (rows, absorbed) = (fit.RowCount - deleted, fit.AbsorbedRank - emptied);
        var sizes = Enumerable.Range(0, fit.Rank + 1);
        factors = criterion == Criterion.Aicc ? AiccFactors() : [.. sizes.Select(FactorOf)];
        penalties = [.. sizes.Select(PenaltyOf)];
    }

    /// <summary>Whether the criterion is finite for some model, so that it can choose.</summary>
    public bool CanChoose => double.IsFinite(Correction(space.SmallestSize));

    public double Factor(int columns) => factors[columns];

    public double Penalty(int columns) => penalties[columns];

    public double Score(double rss, int columns, double variance) =>
        (Factor(columns) * rss) + (Penalty(columns) * variance);

    /// <summary>The residual sum of squares at which a model of this size has the given score.</summary>
    public double Bar(double score, int columns, double variance) =>
        (score - (Penalty(columns) * variance)) / Factor(columns);

    /// <summary>The criterion in its usual form, as a function of a model's sum of squares and columns.</summary>
    public Func<double, int, double> UsualForm()
    {
        double logWeights = fit.Design.Weights?.Sum(Math.Log) ?? 0;
        int constants = fit.Design.HasIntercept ? 1 : 0;
        double totalMeanSquare =
            (fit.Rss + Vectors.SumOfSquares(fit.Effects.AsSpan(constants))) / (rows - Parameters(constants));
        if (!fit.IsPlain)
            totalMeanSquare = fit.TotalSumOfSquares / (rows - 1);
        double Deviance(double rss) => (rows * (Math.Log(2 * Math.PI * rss / rows) + 1)) - logWeights;

        // The likelihood criteria count the variance as a parameter, as R does.
        return (rss, columns) =>
            criterion switch
            {
                Criterion.Cp => (rss / (fit.Sigma * fit.Sigma)) - rows + Penalty(columns),
                Criterion.Rms => rss / (rows - Parameters(columns)),
                Criterion.Adjr2 => 1 - (rss / (rows - Parameters(columns)) / totalMeanSquare),
                _ => Deviance(rss) + (PerParameter * (Parameters(columns) + 1)) + Correction(columns),
            };
    }

    private double PerParameter => criterion is Criterion.Bic or Criterion.Ebic ? Math.Log(rows) : 2;

    private int Parameters(int columns) => columns + absorbed;

    private double FactorOf(int columns) =>
        criterion switch
        {
            Criterion.Cp => 1,
            Criterion.Rms or Criterion.Adjr2 => 1.0 / (rows - Parameters(columns)),
            _ => Math.Exp(Exponent(columns)),
        };

    private double PenaltyOf(int columns) =>
        criterion == Criterion.Cp ? 2 * Parameters(columns)
        : double.IsFinite(Correction(columns)) ? 0
        : Prohibitive * factors[^1] * (columns + 1);

    private double Exponent(int columns) => ((Parameters(columns) * PerParameter) + Correction(columns)) / rows;

    /// <summary>
    /// The factors with their long steps shortened. Sizes that no model has, or an infinite one, repeat.
    /// </summary>
    private double[] AiccFactors()
    {
        var result = new double[fit.Rank + 1];
        var (exponent, shortened) = (0.0, 0.0);
        for (int columns = 0; columns < result.Length; columns++)
        {
            if (columns >= space.SmallestSize && Exponent(columns) is var own && double.IsFinite(own))
            {
                double most = Math.Min(exponent + LongestStep, LargestExponent);
                shortened = Math.Max(shortened, own - most);
                exponent = own - shortened;
            }

            result[columns] = Math.Exp(exponent);
        }

        return result;
    }

    /// <summary>What AICc adds to AIC, and EBIC to BIC.</summary>
    private double Correction(int columns)
    {
        int k = Parameters(columns) + 1;
        return criterion switch
        {
            Criterion.Aicc => rows - k > 1 ? 2.0 * k * (k + 1) / (rows - k - 1) : double.PositiveInfinity,
            Criterion.Ebic => space.EbicCorrection(columns),
            _ => 0,
        };
    }
}
