namespace Influence.Numerics.Generalised.Kernels;

/// <summary>
/// The other links, of which only convexity is used. d(η) + 2uη starts with slope −2Δ. If the score has changed by Δ
/// at some distance T, the least value lies within T, and the tangent puts the gap at no more than 2ΔT.
/// </summary>
internal sealed class ConvexLoss(GlmProblem problem) : RowLoss(problem)
{
    // T as a multiple of the distance at which a constant curvature would do.
    private const double Reach = 1.5;

    // A share of a row's own derivatives that is rounding.
    private const double Negligible = 1e-12;

    public override double Evaluate(RowValues rows, double[] weights)
    {
        double deviance = 0;
        for (int row = 0; row < Problem.RowCount; row++)
        {
            var terms = weights[row] == 0 ? default : Problem.Terms(row, rows.Eta[row]);
            rows.Scores[row] = terms.Score;
            rows.Curvatures[row] = terms.Observed > Negligible * terms.Expected ? terms.Observed : 0;
            deviance += weights[row] == 0 ? 0 : Problem.Deviance(row, rows.Eta[row]);
        }

        return deviance;
    }

    public override double Gap(RowValues rows, double[] weights, double[] metric, double[] shift)
    {
        double gap = 0;
        for (int row = 0; row < Problem.RowCount; row++)
        {
            double change = metric[row] * shift[row];
            if (Math.Abs(change) <= Negligible * Math.Abs(rows.Scores[row]))
                continue;
            double distance = Reach * change / rows.Curvatures[row];
            double fall = rows.Scores[row] - Problem.Terms(row, rows.Eta[row] + distance).Score;
            if (!(fall / change >= 1))
                return double.PositiveInfinity;
            gap += 2 * change * distance;
        }

        return gap;
    }

    public override double[] Expected(RowValues rows, double[] weights) =>
        [.. weights.Select((weight, row) => weight == 0 ? 0 : Problem.Terms(row, rows.Eta[row]).Expected)];
}
