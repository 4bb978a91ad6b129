using Influence.Numerics.Searching;

namespace Influence.Numerics.Fitting;

/// <summary>What a coefficient is to a reader, in the order in which a report names them.</summary>
internal enum CoefficientRole
{
    Slope,

    /// <summary>One of the many columns of a large factor, which is seldom of interest by itself.</summary>
    Level,
    Intercept,
}

internal static class CoefficientRoles
{
    private const int LargeFactorColumns = 8;

    /// <summary>Null for the intercept.</summary>
    public static Term? TermOf(this LinearFit fit, int coefficient) =>
        TermOf(fit.Design, fit.Factors.Kept[coefficient]);

    public static CoefficientRole RoleOf(this LinearFit fit, int coefficient) => RoleOf(fit.TermOf(coefficient));

    /// <summary>The role of a coefficient of any model, by its name. One that is not a column is a slope.</summary>
    public static CoefficientRole RoleOf(this Design design, string name) =>
        design.ColumnNames.ToList().IndexOf(name) is >= 0 and int column
            ? RoleOf(TermOf(design, column))
            : CoefficientRole.Slope;

    /// <summary>The term of a column, by its name; null for the intercept.</summary>
    public static Term? TermOf(this Design design, string name) =>
        TermOf(design, design.ColumnNames.ToList().IndexOf(name));

    /// <summary>Of the coefficients that come first to a reader, the one that moves most.</summary>
    public static int MostMoved(int count, Func<int, CoefficientRole> role, Func<int, double> move) =>
        Enumerable.Range(0, count).OrderBy(role).ThenByDescending(j => Ties.Round(move(j))).First();

    private static Term? TermOf(Design design, int column) =>
        design.Terms.FirstOrDefault(term => column >= term.FirstColumn && column < term.FirstColumn + term.ColumnCount);

    private static CoefficientRole RoleOf(Term? term) =>
        term is null ? CoefficientRole.Intercept
        : term.ColumnCount >= LargeFactorColumns ? CoefficientRole.Level
        : CoefficientRole.Slope;
}
