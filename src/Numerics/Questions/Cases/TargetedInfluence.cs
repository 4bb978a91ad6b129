using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Cases;

/// <summary>Cook's distance for what the user cares about (Cook and Weisberg 1982, section 3.5.1).</summary>
internal static class TargetedInfluence
{
    public static CaseMeasure OnCoefficients(LinearFit fit, IReadOnlyList<int> coefficients) =>
        Along(
            "focusCook",
            "Cook's distance for the chosen coefficients (Cook and Weisberg 1982, section 3.5.1).",
            fit.AddedDirections(coefficients)
        );

    /// <summary>Each point has a value for each coefficient's column, and stands for a new row of weight 1.</summary>
    public static CaseMeasure OnPredictions(LinearFit fit, IReadOnlyList<double[]> points)
    {
        // With Z the points in Q's coordinates the metric is (ZZ′ + I)⁻¹, so the rows of [Z I] are made orthonormal.
        var basis = new OrthonormalBasis();
        for (int k = 0; k < points.Count; k++)
        {
            var extended = new double[fit.Rank + points.Count];
            Vectors.AddCombination(extended.AsSpan(0, fit.Rank), points[k], fit.InverseRows, 0);
            extended[fit.Rank + k] = 1;
            basis.Extend(extended);
        }

        return Along(
            "predictionCook",
            "How far the chosen predictions move without the row, in prediction-region units (Cook and Weisberg 1982, "
                + "section 3.5.1).",
            [.. basis.Columns.Select(column => column[..fit.Rank])]
        );
    }

    private static CaseMeasure Along(string name, string meaning, IReadOnlyList<double[]> directions) =>
        new(name, meaning, (in row) =>
        {
            double[] q = row.Table.Fit.RowOfQ(row.Row);
            double sum = 0;
            foreach (double[] direction in directions)
            {
                double move = row.Change(Vectors.Dot(direction, q)) / row.Table.Sigma;
                sum += move * move;
            }

            return sum / directions.Count;
        });
}
