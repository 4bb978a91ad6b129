namespace Influence.Numerics.Subsets;

/// <summary>
/// What a set of rows is ranked by. BKW is Belsley, Kuh and Welsch (1980), and CW is Cook and Weisberg (1982).
/// </summary>
public enum SetMeasure
{
    /// <summary>
    /// How far the coefficients move without the set, in confidence-ellipsoid units: CW (3.6.1). Largest first.
    /// </summary>
    Cook,

    /// <summary>How far the other rows' fitted values move: BKW (2.60). Largest first.</summary>
    Mdffit,

    /// <summary>The F statistic for the set's being outliers: BKW (2.65). Largest first.</summary>
    Outlier,

    /// <summary>
    /// The coefficients' generalised variance without the set over that with it: BKW (2.63). Largest absolute
    /// logarithm first.
    /// </summary>
    Covratio,

    /// <summary>The share of the data's volume that is left without the set: BKW (2.77). Smallest first.</summary>
    AndrewsPregibon,

    /// <summary>Wilks' Λ between the set and the other rows: BKW (2.75). Smallest first.</summary>
    Wilks,

    /// <summary>The squared length of the rows' summed single effects on the fit: BKW (2.73). Largest first.</summary>
    Mewdffit,

    /// <summary>λ/(1 − λ) for the largest eigenvalue of the set's block of the hat matrix. Largest first.</summary>
    Potential,
}
