using Influence.Numerics.Fitting;

namespace Influence.Numerics.Cases;

/// <summary>The measures with a value for each row and coefficient.</summary>
internal static class CoefficientMeasures
{
    public static readonly CoefficientMeasure Dfbetas = new(
        "dfbetas",
        "How far a coefficient moves without the row, in standard errors (Belsley, Kuh and Welsch 1980).",
        (in row, j, sensitivity) => row.Change(sensitivity) / (row.SigmaDeleted * row.Table.UnitErrors[j])
    )
    {
        Rule = cutoffs => cutoffs.Dfbetas,
        Absolute = Cutoffs.AbsoluteMove,
    };

    /// <summary>Those that cases.csv has on request.</summary>
    public static IReadOnlyList<CoefficientMeasure> Further =>
        field ??= [
            new(
                "dfbeta",
                "A coefficient with the row less that without (Belsley, Kuh and Welsch 1980).",
                (in row, _, sensitivity) => row.Change(sensitivity)
            ),
            new(
                "dftstat",
                "A coefficient's t with the row less that without (Belsley, Kuh and Welsch 1980).",
                (in row, j, sensitivity) =>
                    (row.Table.Fit.Estimates[j] / row.Table.Fit.Inference.StdErrors[j])
                    - StatisticWithout(row, j, sensitivity)
            )
            {
                NeedsErrors = true,
            },
            new(
                "partialLeverage",
                "The part of the row's leverage that a column adds (Chatterjee and Hadi 1986, equation 45).",
                PartialLeverage
            )
            {
                Rule = cutoffs => cutoffs.PartialLeverage,
            },
            new(
                "partialCook",
                "Cook's distance for one coefficient (Chatterjee and Hadi 1986, equation 40).",
                (in row, j, sensitivity) =>
                    row.IsSingleton
                        ? 0
                        : row.Standardized * row.Standardized * PartialLeverage(row, j, sensitivity) / row.Complement
            ),
            new(
                "partialResidual",
                "The residual plus a column's part of the fitted value (Chatterjee and Hadi 1986, section 7.4).",
                (in row, j, _) => row.Residual + PartOfFitted(row.Table.Fit, row.Row, j)
            ),
            new(
                "eic",
                "The empirical influence curve: n times a coefficient's slope in the row's weight (Cook and "
                    + "Weisberg 1982, section 3.4).",
                (in row, _, sensitivity) => row.Rows * sensitivity * row.Predicted * row.Complement
            ),
            new(
                "eicDeleted",
                "The empirical influence curve of the fit without the row (Chatterjee and Hadi 1986, equation 27).",
                (in row, _, sensitivity) => (row.Rows - 1) * sensitivity * row.Predicted / row.Complement
            ),
            new(
                "sic",
                "The sample influence curve (Chatterjee and Hadi 1986, equation 29).",
                (in row, _, sensitivity) => (row.Rows - 1) * sensitivity * row.Predicted
            ),
        ];

    /// <summary>
    /// Coefficient j when the row's weight is multiplied by <paramref name="weight"/>; at 0 the row is deleted.
    /// </summary>
    public static double EstimateAt(in Case row, int j, double sensitivity, double weight)
    {
        var fit = row.Table.Fit;
        double change =
            weight > 0 && !row.IsSingleton
                ? sensitivity * fit.Residuals[row.Row] * (1 - weight) / (row.Complement + (weight * row.Leverage))
                : row.Change(sensitivity);
        return fit.Estimates[j] - change;
    }

    /// <summary>The t value of coefficient j without the row.</summary>
    public static double StatisticWithout(in Case row, int j, double sensitivity) =>
        EstimateAt(row, j, sensitivity, 0) / row.Table.Fit.Inference.StdErrorWithout(row.Row, j, sensitivity);

    private static double PartOfFitted(LinearFit fit, int row, int j) =>
        fit.Estimates[j] * fit.Design.Columns[fit.Factors.Kept[j]][row];

    private static double PartialLeverage(in Case row, int j, double sensitivity) =>
        sensitivity / row.Table.UnitErrors[j] * (sensitivity / row.Table.UnitErrors[j]);
}
