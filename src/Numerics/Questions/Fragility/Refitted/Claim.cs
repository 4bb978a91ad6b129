using System.Collections.Concurrent;
using Influence.Numerics.Errors;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>Some units removed, in the order in which they were chosen, and the refit without them.</summary>
/// <param name="Units">The units.</param>
/// <param name="Trial">The refit.</param>
/// <param name="Margin">How far the claim is from falling, in the units of the estimate.</param>
/// <param name="Overturns">Whether it has fallen.</param>
internal sealed record Attempt(int[] Units, Trial Trial, double Margin, bool Overturns);

/// <summary>A conclusion about one coefficient of any model, and what removing units does to it.</summary>
internal sealed class Claim
{
    // An updated margin this close to zero, as a share of the estimate and its error, is left to a refit.
    private const double UpdateRounding = 1e-6;

    private readonly ConcurrentDictionary<double, double> criticals = new();
    private readonly double slack;

    public Claim(IFragileModel model, FragilitySettings settings)
    {
        settings.Groups?.RequireRows(model.RowCount);
        (Model, Settings, Units) = (model, settings with { }, new(model.RowCount, settings.Groups));
        var full = model.Without([])!;
        var (name, estimate, error, _, _) = full.Coefficient;
        Sign = estimate < 0 ? -1 : 1;
        slack = (UpdateRounding * (Math.Abs(estimate) + (double.IsFinite(error) ? error : 0))) + full.Noise;
        if (settings.Target != FragilityTarget.Significance && Math.Abs(estimate) <= full.Noise)
            throw new BadInputException(
                $"\"{name}\" is zero, to rounding, so it has no sign. Choose another coefficient."
            );
        Full = Judge([], full)
            ?? throw new BadInputException($"\"{name}\" has no test in this fit, so only its sign can be asked about.");
    }

    public IFragileModel Model { get; }

    public FragilitySettings Settings { get; }

    public UnitList Units { get; }

    /// <summary>The sign of the estimate with every row.</summary>
    public int Sign { get; }

    public Attempt Full { get; }

    /// <summary>Whether only a set that flips the sign can overturn it.</summary>
    public bool NeedsFlip => Settings.Target != FragilityTarget.Significance;

    public bool NeedsTest => Settings.Target != FragilityTarget.Sign;

    /// <summary>The units that hold each of the model's sets of extreme rows.</summary>
    public IEnumerable<int[]> ExtremeSets =>
        Model.ExtremeSets.Select(rows => rows.Select(Units.UnitOf).Distinct().ToArray());

    /// <summary>Whether a fall of at most so much leaves the estimate its sign.</summary>
    public bool Survives(double fall) => fall < (Sign * Full.Trial.Coefficient.Estimate) - slack;

    public double Critical(double degrees) =>
        criticals.GetOrAdd(degrees, static (known, alpha) => Inference.CriticalOf(alpha, known), Settings.Alpha);

    public double Margin(double estimate, double error, double critical) =>
        Settings.Target switch
        {
            FragilityTarget.Sign => Sign * estimate,
            FragilityTarget.Significance => (Sign * estimate) - (critical * error),
            _ => (Sign * estimate) + (critical * error),
        };

    /// <summary>
    /// Refits without some units. Null where that leaves no estimate or no test that the claim needs, or fails.
    /// </summary>
    public Attempt? Without(int[] units) =>
        Model.Without(Units.RowsOf(units)) is { } trial ? Judge(units, trial) : null;

    /// <summary>
    /// Whether removing the units overturns it; null where that is not known, as the refit failed. A refit decides,
    /// unless an update rules that out.
    /// </summary>
    public bool? FallsWithout(int[] units)
    {
        int[] rows = Units.RowsOf(units);
        if (Model.Update(rows) is var (estimate, error, degrees))
        {
            double doubt = slack + (UpdateRounding * Math.Abs(estimate));
            bool stands = double.IsNaN(error)
                ? double.IsNaN(estimate) || (NeedsFlip && Sign * estimate > doubt)
                : Margin(estimate, error, Critical(degrees)) > doubt + (UpdateRounding * error);
            if (stands)
                return false;
        }

        return Model.Without(rows) switch
        {
            null => false,
            var trial when trial == Trial.Failed || (trial.HasFailedTest && NeedsTest) => null,
            var trial => Judge(units, trial) is { Overturns: true },
        };
    }

    private Attempt? Judge(int[] units, Trial trial)
    {
        var (_, estimate, error, statistic, _) = trial.Coefficient;
        if (trial == Trial.Failed || (NeedsTest && (double.IsNaN(statistic) || trial.Degrees < 1)))
            return null;
        double margin = Margin(estimate, error, NeedsTest ? Critical(trial.Degrees) : 0);
        return new(units, trial, margin, NeedsFlip ? margin < -trial.Noise : margin <= 0);
    }
}
