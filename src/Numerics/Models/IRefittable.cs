namespace Influence.Numerics.Models;

/// <summary>How a fit ended. Only a converged fit has numbers.</summary>
internal enum FitStatus : byte
{
    NotRefitted,
    Converged,
    Separated,
    RankDeficient,
    NotConverged,
}

/// <summary>A model fitted without some rows.</summary>
/// <param name="Status">How the fit ended.</param>
/// <param name="Estimates">The counterpart of the full fit's estimates; empty unless it converged.</param>
/// <param name="Distance">
/// How far they are from the full fit's, by the model's own measure, such as the likelihood distance.
/// </param>
/// <param name="Cook">For a regression, Cook's distance between the two fits.</param>
internal readonly record struct Refit(FitStatus Status, double[] Estimates, double Distance, double Cook)
{
    public bool HasFailed => Status is not (FitStatus.Converged or FitStatus.NotRefitted);

    public static Refit Of(double[] estimates, double distance, double cook = double.NaN) =>
        new(FitStatus.Converged, estimates, distance, cook);

    public static Refit Failed(FitStatus status) => new(status, [], double.NaN, double.NaN);

    public double Estimate(int index) => Status == FitStatus.Converged ? Estimates[index] : double.NaN;
}

/// <summary>A model that has been fitted, and can be refitted without some rows. Many threads use it at once.</summary>
internal interface IRefittable
{
    int RowCount { get; }

    double[] Estimates { get; }

    /// <summary>Roughly the arithmetic operations of one refit, by which the work is cut into pieces.</summary>
    double RefitCost { get; }

    /// <summary>
    /// Refits without the given rows, counted from 0. The answer depends on nothing but the model and the rows.
    /// </summary>
    Refit Without(params int[] rows);
}

/// <summary>A regression that also has a one-step approximation to each deletion.</summary>
internal interface IRegression : IRefittable
{
    Tangent Tangent { get; }

    /// <summary>
    /// The full estimate less the one-step estimate without the row, in the coordinates of <see cref="Tangent"/>.
    /// </summary>
    double[] OneStep(int row);
}
