using System.Collections.Concurrent;
using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>
/// The sign or the significance of one coefficient of any model. Its margin is in the estimate's units.
/// </summary>
internal sealed class CoefficientClaim : Claim
{
    // A screened margin this close to zero, as a share of the estimate and its error, is left to a refit.
    private const double ScreenRounding = 1e-6;

    private readonly ConcurrentDictionary<double, double> criticals = new();
    private readonly FittedModel model;
    private readonly FragilitySettings settings;
    private readonly Lazy<ISetBound?> bound;
    private readonly int index;

    // The sign of the estimate with every row.
    private readonly int sign;
    private readonly double slack;

    public CoefficientClaim(FittedModel model, FragilitySettings settings)
        : base(new(model.RowCount, settings.Groups), model.Design)
    {
        settings.Groups?.RequireRows(model.RowCount);
        (this.model, this.settings, index) = (model, settings with { }, model.IndexOf(settings.Coefficient));
        var (estimate, error, noise) = (model.Estimates[index], model.Inference.StdErrors[index], model.Noise(index));
        sign = estimate < 0 ? -1 : 1;
        slack = (ScreenRounding * (Math.Abs(estimate) + (double.IsFinite(error) ? error : 0))) + noise;
        string name = settings.Coefficient;
        if (NeedsFlip && Math.Abs(estimate) <= noise)
            throw new BadInputException(
                $"\"{name}\" is zero, to rounding, so it has no sign. Choose another coefficient."
            );
        Full = Without([])
            ?? throw new BadInputException($"\"{name}\" has no test in this fit, so only its sign can be asked about.");
        bound = new(() => NeedsFlip ? model.BoundOnFall(Units, index, sign) : null);
    }

    public override Attempt Full { get; }

    public override double RefitCost => model.FitCost;

    public override double SetCost => model.ScreenCost(NeedsTest);

    public override ISetBound? Bound => bound.Value;

    public override bool MayBeBounded => NeedsFlip;

    /// <summary>Whether only a set that flips the sign can overturn it.</summary>
    private bool NeedsFlip => settings.Target != FragilityTarget.Significance;

    private bool NeedsTest => settings.Target != FragilityTarget.Sign;

    public override bool Survives(double fall) => fall < (sign * model.Estimates[index]) - slack;

    public override Attempt? Without(int[] units) => Judge(units, model.FitWithout(Units.RowsOf(units)));

    /// <summary>A refit decides, unless the model's screen rules that out.</summary>
    public override bool? FallsWithout(int[] units)
    {
        int[] rows = Units.RowsOf(units);
        if (model.Screen(rows, index) is var (estimate, error, degrees))
        {
            double doubt = slack + (ScreenRounding * Math.Abs(estimate));
            bool stands = double.IsNaN(error)
                ? double.IsNaN(estimate) || (NeedsFlip && sign * estimate > doubt)
                : Margin(estimate, error, Critical(degrees)) > doubt + (ScreenRounding * error);
            if (stands)
                return false;
        }

        var refit = model.FitWithout(rows);
        return Judge(units, refit)?.Overturns
            ?? (refit.HasFailed(index) || refit.Model?.Inference.HasFailedRefit is true ? null : false);
    }

    // Satterthwaite's degrees of freedom never recur.
    private double Critical(double degrees) =>
        degrees == Math.Floor(degrees)
            ? criticals.GetOrAdd(degrees, static (known, alpha) => Inference.CriticalOf(alpha, known), settings.Alpha)
            : Inference.CriticalOf(settings.Alpha, degrees);

    private double Margin(double estimate, double error, double critical) =>
        settings.Target switch
        {
            FragilityTarget.Sign => sign * estimate,
            FragilityTarget.Significance => (sign * estimate) - (critical * error),
            _ => (sign * estimate) + (critical * error),
        };

    private Attempt? Judge(int[] units, RefittedModel refit)
    {
        if (refit is not { Model: { } rest } || refit.PlaceOf(index) is not int place)
            return null;
        var (estimate, error, critical) = (rest.Estimates[place], 0.0, 0.0);
        if (NeedsTest)
        {
            (var test, critical) = (rest.Inference.Test(place), Critical(rest.Inference.DegreesOf(place)));
            if (double.IsNaN(test.Statistic) || double.IsNaN(critical))
                return null;
            error = test.StdError;
        }

        double[] Forecast()
        {
            int[] rows = Columns.Others(model.RowCount, Units.RowsOf(units).Concat(refit.Separated));
            var forecast = new CoefficientForecast(rest, place, Units, rows);
            double[] changes = NeedsTest ? forecast.VarianceChanges() : new double[Units.Count];
            double[] margins =
            [
                .. forecast
                    .Falls()
                    .Zip(changes, (fall, change) =>
                        Margin(estimate - fall, error * Math.Sqrt(Math.Max(0, 1 + change)), critical)
                    ),
            ];
            Array.ForEach(units, unit => margins[unit] = double.NaN);
            return margins;
        }

        var (margin, noise) = (Margin(estimate, error, critical), rest.Noise(place));
        return new(units, margin, NeedsFlip ? margin < -noise : margin <= 0, noise, Forecast);
    }
}
