using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Models;

/// <summary>A model fitted afresh without some rows, seen through the coefficients of the full fit.</summary>
/// <param name="Status">How the fit of all the other rows ended.</param>
/// <param name="Model">The fit, even where only some coefficients survive.</param>
/// <param name="Places">Each coefficient's place in it; −1 where the other rows do not determine it.</param>
internal sealed record RefittedModel(FitStatus Status, FittedModel? Model, int[] Places)
{
    // A column's part in a dependence, as a share of the whole, below which it is rounding.
    private const double LeastInvolvement = 1e-7;

    /// <summary>Rows that the deletion left separated. The fit is without them too, as in the limit.</summary>
    public int[] Separated { get; init; } = [];

    public static RefittedModel Failed(FitStatus status) => new(status, null, []);

    /// <summary>A fit of the same columns, given the factors of both.</summary>
    public static RefittedModel Of(FittedModel model, QrFactors before, QrFactors after)
    {
        int[] places = PlacesOf(before, after);
        return new(places.Contains(-1) ? FitStatus.RankDeficient : FitStatus.Converged, model, places);
    }

    /// <summary>
    /// A lost column has no place. Nor have those that now stand in for it, whose coefficients mean something else.
    /// </summary>
    public static int[] PlacesOf(QrFactors before, QrFactors after)
    {
        List<int> kept = [.. after.Kept];
        int[] places = [.. before.Kept.Select(column => kept.IndexOf(column))];
        foreach (double[] lost in before.Kept.Except(kept).Select(column => after.Design.Columns[column]))
        {
            double[] coordinates = after.Split(lost).Coordinates;
            double[] parts = after.Solve(coordinates);
            double whole = Math.Max(Vectors.Norm(coordinates), after.LengthOf(lost));
            bool IsInvolved(int place) =>
                Math.Abs(parts[place]) * Vectors.Norm(after.R[place]) > LeastInvolvement * whole;
            places = Array.ConvertAll(places, place => place >= 0 && IsInvolved(place) ? -1 : place);
        }

        return places;
    }

    /// <summary>Coefficient j's place in the fit; null where it has no estimate.</summary>
    public int? PlaceOf(int j) => Model is not null && Places[j] >= 0 ? Places[j] : null;

    /// <summary>Whether coefficient j may have an estimate that was not reached.</summary>
    public bool HasFailed(int j) => Status == FitStatus.NotConverged && (Places is [] || Places[j] >= 0);

    /// <summary>Coefficient j with its test, by the design's errors for the rows that are left.</summary>
    public Coefficient? Test(int j) => PlaceOf(j) is int place ? Model!.Inference.Test(place) : null;

    public double DegreesOf(int j) => PlaceOf(j) is int place ? Model!.Inference.DegreesOf(place) : double.NaN;

    public Refit ToRefit() =>
        Model is null ? Refit.Failed(Status) : Refit.Through(Places, Model.Estimates) with { Status = Status };
}
