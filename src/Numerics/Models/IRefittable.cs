using Influence.Numerics.Searching;

namespace Influence.Numerics.Models;

/// <summary>How a fit ended.</summary>
internal enum FitStatus : byte
{
    NotRefitted,
    Converged,
    Separated,

    /// <summary>
    /// Of a refit: the rows left cannot determine the model, nor can any fewer. Searches rest proofs on that.
    /// </summary>
    RankDeficient,

    /// <summary>An estimate may exist. Of a refit, this includes an iteration that ended at a singular point.</summary>
    NotConverged,
}

/// <summary>A model fitted without some rows.</summary>
/// <param name="Status">How the fit ended.</param>
/// <param name="Estimates">
/// The counterpart of the full fit's estimates. Unless it converged, they are empty or some are NaN.
/// </param>
/// <param name="Distance">
/// How far they are from the full fit's, by the model's own measure, such as the likelihood distance.
/// </param>
/// <param name="Cook">For a regression, Cook's distance between the two fits.</param>
internal readonly record struct Refit(FitStatus Status, double[] Estimates, double Distance, double Cook)
{
    public bool HasFailed => Status is not (FitStatus.Converged or FitStatus.NotRefitted);

    public static Refit Of(double[] estimates, double distance, double cook = double.NaN) =>
        new(FitStatus.Converged, estimates, distance, cook);

    /// <summary>The estimates at some places of a fit's, where a place of −1 is a coefficient that is lost.</summary>
    public static Refit Through(int[] places, double[] estimates) =>
        new(
            places.Contains(-1) ? FitStatus.RankDeficient : FitStatus.Converged,
            Array.ConvertAll(places, place => place < 0 ? double.NaN : estimates[place]),
            double.NaN,
            double.NaN
        );

    public static Refit Failed(FitStatus status) => new(status, [], double.NaN, double.NaN);

    public double Estimate(int index) => index < Estimates.Length ? Estimates[index] : double.NaN;
}

/// <summary>
/// Anything that has been fitted, and can be refitted without some rows: all that deleting rows, groups and sets
/// needs. Many threads use it at once.
/// </summary>
internal interface IRefittable
{
    int RowCount { get; }

    double[] Estimates { get; }

    /// <summary>
    /// Roughly the operations of <see cref="Updated"/> for one row, by which work is cut into pieces.
    /// </summary>
    double RefitCost { get; }

    /// <summary>
    /// Refits without the given rows, counted from 0. The answer depends on nothing but the model and the rows.
    /// </summary>
    Refit Without(params int[] rows);

    /// <summary>The same by a quicker way, where there is one, to nine digits of the change.</summary>
    Refit Updated(params int[] rows) => Without(rows);

    /// <summary>What spares refits in a search for the sets of largest distance.</summary>
    SetShortcuts? ShortcutsFor(UnitList units) => null;
}

/// <summary>What a model knows of a set's distance short of refitting.</summary>
/// <param name="Bound">A bound on it.</param>
/// <param name="Screen">The distance without some rows, to about four digits; null where that takes a refit.</param>
internal sealed record SetShortcuts(ISetBound Bound, Func<int[], double?> Screen);
