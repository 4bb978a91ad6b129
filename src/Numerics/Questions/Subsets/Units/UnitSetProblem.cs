using System.Collections.Concurrent;
using System.Numerics;
using System.Text.Json;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Incomplete;
using Influence.Numerics.Searching;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Subsets.Units;

/// <summary>The sets of one size, where groups are deleted or the fit has absorbed effects or instruments.</summary>
internal sealed class UnitSetProblem
{
    private const int MaxLossesKept = 1000;

    // Showing that a set costs rank takes a refit, and then so does any set that holds it.
    private readonly ConcurrentQueue<int[]> knownLosses = new();
    private readonly ConcurrentDictionary<int, double> cookAlone = new();

    public UnitSetProblem(LinearFit fit, SubsetSettings settings)
    {
        settings.Groups?.RequireRows(fit.RowCount);
        if (Obstacle(fit, settings) is { } obstacle)
            throw new BadInputException(obstacle);
        (Fit, Settings, Units) = (fit, settings with { }, new(fit.RowCount, settings.Groups));
        SetCount = SubsetProblem.Count(Units.Count, settings.Size);
    }

    public LinearFit Fit { get; }

    public SubsetSettings Settings { get; }

    public UnitList Units { get; }

    public BigInteger SetCount { get; }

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

    /// <summary>The fit without some units, or null where that costs rank.</summary>
    public Deleted? Without(int[] units)
    {
        if (!knownLosses.IsEmpty && knownLosses.Any(loss => !loss.AsSpan().ContainsAnyExcept(units)))
            return null;
        var deleted = Fit.SetDeletion.Without(Units.RowsOf(units));
        if (deleted.LosesRank && knownLosses.Count < MaxLossesKept)
            knownLosses.Enqueue(units);
        return deleted.LosesRank ? null : deleted;
    }

    public double Cook(params int[] units) =>
        Without(units) is { } deleted ? Fit.SetDeletion.Cook(deleted) : double.NaN;

    /// <summary>The outlier statistic has a degree of freedom for each row, less one for each level emptied.</summary>
    public double Value(Deleted deleted, SetMeasure measure)
    {
        int freed = Fit.ResidualDegrees - deleted.Degrees;
        return measure == SetMeasure.Cook ? Fit.SetDeletion.Cook(deleted)
            : freed == 0 ? double.NaN
            : (Fit.Rss - deleted.Rss) / freed / (deleted.Rss / deleted.Degrees);
    }

    public RowSet Describe(int[] units)
    {
        var deleted = Without(units)!;
        var measures = MeasuresOf(Fit).ToDictionary(measure => measure, measure => Value(deleted, measure));
        double[] alone = Array.ConvertAll(units, unit => cookAlone.GetOrAdd(unit, one => Cook(one)));
        double outlier = measures.GetValueOrDefault(SetMeasure.Outlier, double.NaN);
        double tail = double.IsNaN(outlier)
            ? outlier
            : FisherF.Tail(outlier, Fit.ResidualDegrees - deleted.Degrees, deleted.Degrees);
        return new RowSet
        {
            Rows = Units.RowsOf(units),
            Groups = Units.Groups is null ? null : units,
            Value = measures[Settings.Measure],
            Measures = measures,
            CookAlone = alone,
            Estimates = deleted.Estimates,
            BonferroniP = Math.Min(1, Math.Exp(BigInteger.Log(SetCount) + Math.Log(tail))),
            Pattern = SubsetProblem.Classify(measures[SetMeasure.Cook], alone, place =>
                alone[place] > 4.0 / Units.Count
            ),
        };
    }

    private static SetMeasure[] MeasuresOf(LinearFit fit) =>
        fit.FirstStage is null ? [SetMeasure.Cook, SetMeasure.Outlier] : [SetMeasure.Cook];
}
