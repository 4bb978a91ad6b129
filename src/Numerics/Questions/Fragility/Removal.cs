using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Fragility;

/// <summary>
/// A fresh fit without some rows, and how removing one more would change it. The coefficient is turned
/// to start positive.
/// </summary>
internal sealed class Removal(FragilityProblem problem, int[] removed, LinearFit fit)
{
    /// <summary>The rows removed, rising.</summary>
    public int[] Removed => removed;

    public LinearFit Fit => fit;

    public double Estimate => problem.Sign * fit.Estimates[problem.Index];

    /// <summary>The vector whose product with Q′y is the estimate.</summary>
    public double[] Direction { get; } =
        Array.ConvertAll(fit.InverseRows[problem.Index], entry => problem.Sign * entry);

    /// <summary>The size below which the estimate is rounding.</summary>
    public double Noise => Vectors.Norm(Direction) * Math.Sqrt(fit.RssFloor);

    /// <summary>How far the conclusion is from falling.</summary>
    public double Margin =>
        MarginOf(Estimate, fit.Rss, Vectors.SumOfSquares(Direction), problem.CriticalFactor(removed.Length));

    public bool Overturns => problem.IsAboutSign ? Estimate < -Noise : Margin <= (fit.IsPerfect ? Noise : 0);

    /// <summary>
    /// For each row of the full data, the margin were it removed too; NaN where it is gone or cannot go.
    /// </summary>
    public double[] MarginsWithout()
    {
        var sensitivities = new double[fit.RowCount];
        for (int j = 0; j < Direction.Length; j++)
            Vectors.AddScaled(sensitivities, Direction[j], fit.Q[j]);
        var deletions = fit.Deletions;
        double estimate = Estimate,
            variance = Vectors.SumOfSquares(Direction),
            criticalFactor = problem.CriticalFactor(removed.Length);
        var margins = new double[problem.Fit.RowCount];
        foreach (int row in removed)
            margins[row] = double.NaN;
        for (int row = 0, i = 0; row < margins.Length; row++)
        {
            if (double.IsNaN(margins[row]))
                continue;
            margins[row] = MarginOf(
                estimate - (sensitivities[i] * deletions.Predicted[i]),
                deletions.RssWithout[i],
                variance + (sensitivities[i] * sensitivities[i] / deletions.Complement[i]),
                criticalFactor
            );
            i++;
        }

        return margins;
    }

    private static double MarginOf(double estimate, double rss, double variance, double criticalFactor) =>
        estimate - (criticalFactor * Math.Sqrt(rss * variance));
}
