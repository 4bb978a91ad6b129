using Influence.Numerics.Algebra;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Subsets.Units;

/// <summary>Scores the sets of any model by refits: by the size of its own distance, or else by Cook's.</summary>
internal sealed class RefitSetScorer(
    IRefittable model,
    UnitList units,
    SubsetSettings settings,
    bool isByDistance,
    SetShortcuts? shortcuts
) : SetScorer(units, settings)
{
    // A screened distance is trusted to this share, and this much besides.
    private const double ScreenMargin = 1e-4;

    public override (string, int) Stage => ("distance", 1);

    public override int[] Order => field ??= shortcuts?.Bound.Order ?? ByFirstOrder();

    public override bool HasBound => shortcuts is not null;

    public override double Most(ReadOnlySpan<int> chosen, int more = 0, int next = 0) =>
        shortcuts?.Bound.Of(chosen, more, next) ?? double.PositiveInfinity;

    public override double? Screen(int[] set) =>
        shortcuts?.Screen(Units.RowsOf(set)) is { } near ? near + (ScreenMargin * (near + 1)) : null;

    /// <summary>A refit whose measure cannot be found counts as one that failed.</summary>
    public override (FitStatus Status, double Value) Score(int[] set) =>
        Without(set) is var refit && !refit.HasFailed && double.IsNaN(ValueOf(refit))
            ? (FitStatus.NotConverged, double.NaN)
            : (refit.Status, ValueOf(refit));

    public override double Cook(params int[] set) => model.Updated(Units.RowsOf(set)).Cook;

    protected override RowSet Measure(int[] set, RowSet described)
    {
        var refit = Without(set);
        return described with
        {
            Value = ValueOf(refit),
            Measures =
                isByDistance && double.IsNaN(refit.Cook)
                    ? []
                    : new Dictionary<SetMeasure, double> { [SetMeasure.Cook] = refit.Cook },
            Estimates = refit.Estimates,
            BonferroniP = double.NaN,
        };
    }

    private Refit Without(int[] set) =>
        Units.RowsOf(set) is var rows && rows.Length < model.RowCount
            ? model.Without(rows)
            : Refit.Failed(FitStatus.RankDeficient);

    private double ValueOf(Refit refit) => isByDistance ? Math.Abs(refit.Distance) : refit.Cook;

    private int[] ByFirstOrder()
    {
        if (model is not FittedModel { Tangent: var tangent })
            return Units.InOrder(unit => Ties.Round(Score([unit]).Value));
        var squares = new double[Units.Count];
        foreach (double[] scores in tangent.Q.Select(column => Units.Sums(row => column[row] * tangent.Residuals[row])))
            Vectors.AddProduct(squares, scores, scores);
        return Units.InOrder(unit => Ties.Round(squares[unit]));
    }
}
