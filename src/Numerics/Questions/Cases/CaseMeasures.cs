using Influence.Numerics.Distributions;

namespace Influence.Numerics.Cases;

/// <summary>The measures with one value a row, each defined once for the CSV, the report and the summary.</summary>
internal static class CaseMeasures
{
    public static readonly CaseMeasure Fitted = new("fitted", "The fitted value.", (in row) =>
        row.Table.Fit.Design.Observed(row.Row) - row.Residual
    );

    public static readonly CaseMeasure Residual = new("residual", "The response less the fitted value.", (in row) =>
        row.Residual
    );

    public static readonly CaseMeasure Leverage = new(
        "leverage",
        "The row's weight in its own fitted value (Hoaglin and Welsch 1978).",
        (in row) => row.Leverage
    )
    {
        Rule = cutoffs => cutoffs.Leverage,
    };

    public static readonly CaseMeasure Standardized = new(
        "rstandard",
        "The residual over its standard error (Chatterjee and Hadi 1986, equation 12).",
        (in row) => row.Standardized
    )
    {
        Rule = _ => Cutoffs.ScaledResidual,
    };

    public static readonly CaseMeasure Studentized = new(
        "rstudent",
        "The residual over its standard error, with σ estimated without the row (Belsley, Kuh and Welsch 1980).",
        (in row) => row.Studentized
    )
    {
        Rule = _ => Cutoffs.ScaledResidual,
    };

    public static readonly CaseMeasure BonferroniP = new(
        "bonferroniP",
        "An upper bound on the chance that any row has so large a t (Cook and Weisberg 1982, section 2.2).",
        (in row) =>
            Math.Abs(row.Studentized) < row.Table.BonferroniFloor
                ? 1
                : Math.Min(1, row.Rows * StudentT.TwoSidedTail(row.Studentized, row.Table.Degrees - 1))
    )
    {
        Rule = cutoffs => cutoffs.PValue,
    };

    public static readonly CaseMeasure Cook = new(
        "cook",
        "How far the coefficients move without the row, in confidence-ellipsoid units (Cook 1977).",
        (in row) =>
            row.IsSingleton
                ? 0
                : row.Standardized * row.Standardized * row.SlopeLeverage / (row.Table.Fit.Rank * row.SlopeComplement)
    )
    {
        Rule = cutoffs => cutoffs.Cook,
        Absolute = Cutoffs.AbsoluteCook,
    };

    public static readonly CaseMeasure Dffits = new(
        "dffits",
        "How far the row's fitted value moves without it, in standard errors (Belsley, Kuh and Welsch 1980).",
        (in row) => row.Studentized * Math.Sqrt(row.Potential)
    )
    {
        Rule = cutoffs => cutoffs.Dffits,
        Absolute = Cutoffs.AbsoluteMove,
    };

    public static readonly CaseMeasure Covratio = new(
        "covratio",
        "The coefficients' generalised variance without the row over that with it (Belsley, Kuh and Welsch 1980).",
        (in row) => Power(row.VarianceRatio, row.Parameters) / row.Complement
    )
    {
        Rule = cutoffs => cutoffs.Covratio,
    };

    public static readonly CaseMeasure Dhat = new(
        "dhat",
        "How far the other rows' fitted values move without the row (Gupta and Huang 1995).",
        (in row) => row.Studentized * row.Studentized * row.Leverage / row.Parameters
    );

    public static readonly CaseMeasure DhatRatio = new(
        "dhatRatio",
        "D-hat over its threshold; 1 or more is influential (Gupta and Huang 1995).",
        (in row) => row.Studentized * row.Studentized / row.Table.InfluenceCritical
    )
    {
        Rule = _ => Cutoffs.DhatRatio,
    };

    /// <summary>The columns that cases.csv always has.</summary>
    public static readonly IReadOnlyList<CaseMeasure> Standard =
    [
        Fitted,
        Residual,
        Leverage,
        Standardized,
        Studentized,
        BonferroniP,
        Cook,
        Dffits,
        Covratio,
        Dhat,
        DhatRatio,
    ];

    /// <summary>The columns that it has on request.</summary>
    public static IReadOnlyList<CaseMeasure> Further =>
        field ??= [
            new("pressResidual", "The residual from the fit without the row (Allen 1974).", (in row) => row.Predicted),
            new("sigmaDeleted", "σ estimated without the row (Beckman and Trussell 1974).", (in row) =>
                row.SigmaDeleted
            ),
            new("dffit", "How far the row's fitted value moves without it (Belsley, Kuh and Welsch 1980).", (in row) =>
                row.Leverage * row.Predicted
            ),
            new(
                "fvaratio",
                "The variance of the row's fitted value without it over that with it (Belsley, Kuh and Welsch 1980).",
                (in row) => row.VarianceRatio / row.Complement
            )
            {
                Rule = cutoffs => cutoffs.Fvaratio,
            },
            new("welsch", "Like dffits, but more sensitive to leverage (Welsch 1982).", (in row) =>
                Dffits.Value(row) * Math.Sqrt((row.Rows - 1) / row.Complement)
            )
            {
                Rule = cutoffs => cutoffs.Welsch,
            },
            new("atkinson", "dffits, scaled to equal rstudent in a balanced design (Atkinson 1981).", (in row) =>
                Dffits.Value(row) * Math.Sqrt((double)row.Table.Degrees / row.Parameters)
            )
            {
                Rule = cutoffs => cutoffs.Atkinson,
            },
            new(
                "andrewsPregibon",
                "The share of the data's squared volume that is left without the row (Andrews and Pregibon 1978).",
                (in row) => row.Complement * row.RssRatio
            )
            {
                Rule = cutoffs => cutoffs.AndrewsPregibon,
            },
            new(
                "likelihoodDistance",
                "Twice the log-likelihood lost at the estimates without the row (Cook and Weisberg 1982, section 5.2).",
                LikelihoodDistance
            )
            {
                Rule = cutoffs => cutoffs.LikelihoodDistance,
            },
            new(
                "cookWeisberg",
                "The log of the confidence ellipsoid's volume with the row over that without (Cook and Weisberg 1980).",
                (in row) =>
                    ((Math.Log(row.Complement) - (row.Parameters * Math.Log(row.VarianceRatio))) / 2)
                    + row.Table.VolumeConstant
            ),
            new(
                "wilks",
                "Wilks' Λ for the row against the rest, in predictors and response (Belsley, Kuh and Welsch 1980, "
                    + "equation 2.51).",
                (in row) => row.Complement * row.RssRatio * row.Rows / (row.Rows - 1)
            )
            {
                Rule = cutoffs => cutoffs.Wilks,
            },
            new(
                "mahalanobis",
                "The squared distance from the mean of the rest, in predictors and response (Belsley, "
                    + "Kuh and Welsch 1980, equation 2.53).",
                Mahalanobis
            )
            {
                Rule = cutoffs => cutoffs.Mahalanobis,
            },
            new(
                "cookLevel",
                "The level of the confidence ellipsoid to whose edge the coefficients move (Cook 1977).",
                (in row) => FisherF.Distribution(Cook.Value(row), row.Table.Fit.Rank, row.Table.Degrees)
            )
            {
                Rule = _ => Cutoffs.CookLevel,
            },
            new(
                "potential",
                "The influence that the row's predictors allow it, h/(1 − h) (Cook and Weisberg 1982, section 3.5).",
                (in row) => row.Potential
            )
            {
                Rule = cutoffs => cutoffs.Potential,
            },
            new(
                "predictiveInfluence",
                "The divergence between the predictive densities with and without the row (Johnson and Geisser, "
                    + "in Cook and Weisberg 1982).",
                PredictiveInfluence
            ),
            new(
                "deltaEic",
                "The empirical influence curve against its own scatter (Cook and Weisberg 1982, section 3.5.2).",
                (in row) => row.Table.EmpiricalNorms[row.Row]
            ),
            new(
                "deltaSic",
                "The sample influence curve against its own scatter (Cook and Weisberg 1982, section 3.5.2).",
                (in row) => row.Table.SampleNorms[row.Row]
            ),
            new(
                "jackknifeDistance",
                "Cook's distance with the weighted jackknife's covariance (Cook and Weisberg 1982, section 3.5.2).",
                (in row) =>
                    row.Table.EmpiricalNorms[row.Row]
                    * row.Table.Degrees
                    / row.Rows
                    / (row.Table.Fit.Rank * row.Complement * row.Complement)
            ),
            new(
                "hadi",
                "Potential plus a term for the residual, so large for outliers and leverage alike (Hadi 1992).",
                (in row) =>
                    row.Potential + (row.Parameters / row.Complement * row.ResidualShare / (1 - row.ResidualShare))
            ),
            new(
                "recursiveResidual",
                "The scaled error in predicting the row from those before it (Brown, Durbin and Evans 1975).",
                (in row) => row.Table.RecursiveResiduals[row.Row]
            )
            {
                NeedsDummies = true,
            },
            new("blusResidual", "The uncorrelated residuals nearest to the errors (Theil 1965).", (in row) =>
                row.Table.BlusResiduals[row.Row]
            )
            {
                NeedsDummies = true,
            },
            new("fittedError", "The standard error of the fitted value.", (in row) => Error(row, row.Leverage)),
            new("residualError", "The standard error of the residual.", (in row) => Error(row, row.Complement)),
            new("predictionError", "The standard error in predicting a new response at the row.", (in row) =>
                Error(row, 1 + row.Leverage)
            ),
            new("meanLower", "The lower 1 − α confidence limit of the mean response at the row.", (in row) =>
                Limit(row, -1, row.Leverage)
            ),
            new("meanUpper", "The upper 1 − α confidence limit of the mean response at the row.", (in row) =>
                Limit(row, 1, row.Leverage)
            ),
            new("predictionLower", "The lower 1 − α limit for a new response at the row.", (in row) =>
                Limit(row, -1, 1 + row.Leverage)
            ),
            new("predictionUpper", "The upper 1 − α limit for a new response at the row.", (in row) =>
                Limit(row, 1, 1 + row.Leverage)
            ),
        ];

    /// <summary>
    /// The standard error, on the response's scale, of what has this multiple of the row's own variance.
    /// </summary>
    private static double Error(in Case row, double multiple) =>
        row.Table.Sigma * Math.Sqrt(multiple) / row.Table.Fit.Factors.RootWeight(row.Row);

    private static double Limit(in Case row, int side, double multiple) =>
        Fitted.Value(row) + (side * row.Table.StudentCritical * Error(row, multiple));

    private static double LikelihoodDistance(in Case row)
    {
        // Chatterjee and Hadi's (23) as a part for σ and a part for the coefficients, which do not cancel at large n.
        double n = row.Rows,
            lost = row.Standardized * row.Standardized / row.Table.Degrees,
            kept = row.RssRatio;
        if (kept == 0)
            return row.Table.Degrees > 1 ? double.PositiveInfinity : double.NaN;
        return (n * SaddlePoint.Deviance(((n * lost) - 1) / (n * kept), (n - 1) / (n * kept)))
            + ((n - 1) * lost * row.Potential / kept);
    }

    private static double Mahalanobis(in Case row)
    {
        // The row's share of the mean: 1/n without weights, and nothing without an intercept.
        var fit = row.Table.Fit;
        double share = fit.Design.HasIntercept ? fit.Q[0][row.Row] * fit.Q[0][row.Row] : 0;
        if (fit.Factors.Absorbed is { } effects)
            share = effects.ShareOfMean(row.Row);
        return (row.Rows - 2)
            * Math.Max(0, row.Leverage - share + row.ResidualShare)
            / ((1 - share) * row.Complement * row.RssRatio);
    }

    private static double PredictiveInfluence(in Case row)
    {
        double degrees = row.Table.Degrees,
            k = degrees > 3 ? (degrees - 2) / (degrees - 3) * row.RssRatio : double.NaN;
        return ((degrees - 2) * row.Standardized * row.Standardized * row.Potential / (4 * degrees))
            + (k * row.Potential / 4)
            - (Math.Log(1 + (row.Potential / 2)) / 2)
            + (row.Rows * SaddlePoint.Deviance(k - 1, k) / 2);
    }

    // Unlike Math.Pow, this gives the same bits everywhere.
    private static double Power(double value, int exponent)
    {
        double result = 1;
        for (; exponent > 0; exponent >>= 1, value *= value)
            result *= (exponent & 1) == 1 ? value : 1;
        return result;
    }
}
