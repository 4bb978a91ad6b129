using Influence.Numerics.Distributions;

namespace Influence.Numerics.Cases;

/// <summary>The single-row measures, each defined once for the CSV, the report and the summary.</summary>
internal static class CaseMeasures
{
    public static readonly CaseMeasure Fitted = new("fitted", "The fitted value.",
        (in row) => row.Table.Fit.Design.Response[row.Row] - row.Residual);

    public static readonly CaseMeasure Residual = new("residual", "The response less the fitted value.",
        (in row) => row.Residual);

    public static readonly CaseMeasure Leverage = new("leverage", "The row's weight in its own fitted value.",
        (in row) => row.Leverage);

    public static readonly CaseMeasure Standardized = new("rstandard", "The residual over its standard error.",
        (in row) => row.Standardized);

    public static readonly CaseMeasure Studentized = new("rstudent", "The same, with σ estimated without the row.",
        (in row) => row.Studentized);

    public static readonly CaseMeasure BonferroniP = new("bonferroniP", "An upper bound on the chance that any row has so large a t.",
        (in row) => Math.Abs(row.Studentized) < row.Table.BonferroniFloor
            ? 1
            : Math.Min(1, row.Rows * StudentT.TwoSidedTail(row.Studentized, row.Rows - row.Parameters - 1)));

    public static readonly CaseMeasure Cook = new("cook", "How far the coefficients move without the row, in confidence-ellipsoid units (Cook 1977).",
        (in row) => row.Standardized * row.Standardized * row.Leverage / (row.Parameters * row.Complement));

    public static readonly CaseMeasure Dffits = new("dffits", "How far the row's fitted value moves without it, in standard errors (Belsley, Kuh and Welsch 1980).",
        (in row) => row.Studentized * Math.Sqrt(row.Leverage / row.Complement));

    public static readonly CaseMeasure Covratio = new("covratio", "The coefficients' generalised variance without the row over that with it (Belsley, Kuh and Welsch 1980).",
        (in row) => Math.Pow(row.SigmaDeleted / row.Table.Fit.Sigma, 2 * row.Parameters) / row.Complement);

    public static readonly CaseMeasure Dhat = new("dhat", "How far the other rows' fitted values move without the row (Gupta and Huang 1995).",
        (in row) => row.Studentized * row.Studentized * row.Leverage / row.Parameters);

    public static readonly CaseMeasure DhatRatio = new("dhatRatio", "D-hat over its threshold; 1 or more is influential (Gupta and Huang 1995).",
        (in row) => row.Studentized * row.Studentized / row.Table.InfluenceCritical);

    /// <summary>The columns that cases.csv always has.</summary>
    public static readonly IReadOnlyList<CaseMeasure> Standard =
        [Fitted, Residual, Leverage, Standardized, Studentized, BonferroniP, Cook, Dffits, Covratio, Dhat, DhatRatio];

    /// <summary>How far coefficient j moves without the row, in standard errors (Belsley, Kuh and Welsch 1980).</summary>
    public static double Dfbetas(in Case row, int j, double pull) => pull * row.Predicted / (row.SigmaDeleted * row.Table.UnitErrors[j]);
}
