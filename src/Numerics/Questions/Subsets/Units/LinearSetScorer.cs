using System.Numerics;
using System.Text.Json;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Subsets.Units;

/// <summary>
/// Scores the sets of least squares by exact updates, where groups are deleted or the fit has absorbed effects or
/// instruments. For Cook's distance, <see cref="MoveBound"/> passes over most of them.
/// </summary>
internal sealed class LinearSetScorer : SetScorer
{
    private const int SwapPool = 200;

    private readonly LinearFit fit;

    // With instruments it gives only the order.
    private readonly Lazy<MoveBound> bound;

    public LinearSetScorer(LinearFit fit, SubsetSettings settings)
        : base(new(fit.RowCount, settings.Groups), settings)
    {
        settings.Groups?.RequireRows(fit.RowCount);
        if (Obstacle(fit, settings) is { } obstacle)
            throw new BadInputException(obstacle);
        (this.fit, bound) = (fit, new(() => new(fit, Units, null, Settings.Size)));
    }

    public override (string, int) Stage => ("unit-sets", 2);

    public override int[] Order => bound.Value.Order;

    public override bool HasBound => Settings.Measure == SetMeasure.Cook && fit.FirstStage is null;

    public override int[] SeedPool =>
        Largest.Of(Units.Count, SwapPool + Settings.Size, unit => bound.Value.Gains[unit]);

    /// <summary>Whether sets are searched here, and not by the tree over the rows of Q.</summary>
    public static bool Applies(LinearFit fit, Grouping? groups) => groups is not null || !fit.IsPlain;

    /// <summary>Why the search cannot be made, if it cannot.</summary>
    public static string? Obstacle(LinearFit fit, SubsetSettings settings)
    {
        string with =
            fit.FirstStage is not null ? "instruments"
            : settings.Groups is not null ? "--delete-by"
            : "absorbed effects";
        if (!MeasuresOf(fit).Contains(settings.Measure))
        {
            static string Key(SetMeasure measure) => JsonNamingPolicy.CamelCase.ConvertName(measure.ToString());
            return $"subsets does not support --measure {Key(settings.Measure)} with {with}. "
                + $"Use {string.Join(" or ", MeasuresOf(fit).Select(Key))}.";
        }

        if (settings.Minimal || settings.Stepwise)
            return $"subsets does not support --{(settings.Minimal ? "minimal" : "stepwise")} with {with}. "
                + "Leave it out.";
        return settings.Groups is { } groups && groups.Count <= settings.Size
            ? $"Sets of {settings.Size} need more groups than that, and \"{groups.Name}\" has {groups.Count}."
            : SubsetProblem.Obstacle(fit, settings.Size);
    }

    public override double Most(ReadOnlySpan<int> chosen, int more = 0, int next = 0)
    {
        double move = bound.Value.Of(chosen, more, next);
        return move * move * fit.ResidualDegrees / (fit.Rank * fit.Rss);
    }

    public override (FitStatus Status, double Value) Score(int[] set) =>
        fit.SetDeletion.Without(Units.RowsOf(set)) is { LosesRank: false } deleted
            ? (FitStatus.Converged, Value(deleted, Settings.Measure))
            : (FitStatus.RankDeficient, double.NaN);

    public override double Cook(params int[] set) => fit.Model.Without(Units.RowsOf(set)).Cook;

    protected override RowSet Measure(int[] set, RowSet described)
    {
        var deleted = fit.SetDeletion.Without(Units.RowsOf(set));
        var measures = MeasuresOf(fit).ToDictionary(measure => measure, measure => Value(deleted, measure));
        double outlier = measures.GetValueOrDefault(SetMeasure.Outlier, double.NaN);
        double tail = double.IsNaN(outlier)
            ? outlier
            : FisherF.Tail(outlier, fit.ResidualDegrees - deleted.Degrees, deleted.Degrees);
        return described with
        {
            Value = measures[Settings.Measure],
            Measures = measures,
            Estimates = deleted.Estimates,
            BonferroniP = Math.Min(1, Math.Exp(BigInteger.Log(SetCount) + Math.Log(tail))),
        };
    }

    /// <summary>The outlier statistic has a degree of freedom for each row, less one for each level emptied.</summary>
    private double Value(Deleted deleted, SetMeasure measure)
    {
        int freed = fit.ResidualDegrees - deleted.Degrees;
        return measure == SetMeasure.Cook ? fit.SetDeletion.Cook(deleted)
            : freed == 0 ? double.NaN
            : (fit.Rss - deleted.Rss) / freed / (deleted.Rss / deleted.Degrees);
    }

    private static SetMeasure[] MeasuresOf(LinearFit fit) =>
        fit.FirstStage is null ? [SetMeasure.Cook, SetMeasure.Outlier] : [SetMeasure.Cook];
}
