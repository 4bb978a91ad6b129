using System.Collections.Concurrent;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Fragility;

/// <summary>
/// A conclusion about one coefficient. Only removals that keep the model's rank count. That loses nothing: a row whose
/// removal costs rank is fitted exactly, so putting it back changes no coefficient that could be estimated without it.
/// </summary>
internal sealed class FragilityProblem
{
    private readonly ConcurrentDictionary<int, double> criticalFactors = new();
    private readonly ConcurrentDictionary<RowSpace, Focus> focuses = new();
    private readonly RowSpaces spaces;
    private Removal? latest;

    /// <param name="fit">The full model.</param>
    /// <param name="settings">The conclusion.</param>
    /// <param name="spaces">The fit's, where several problems share them.</param>
    public FragilityProblem(LinearFit fit, FragilitySettings settings, RowSpaces? spaces = null)
    {
        this.spaces = spaces ?? new(fit);
        (Fit, Settings) = (fit, settings with { });
        string name = settings.Coefficient;
        Index = fit.Model.IndexOf(name);
        if (!IsAboutSign && fit.IsPerfect)
            throw new BadInputException(
                "The model fits perfectly, so its coefficients have no t test. Use fewer terms, or ask about the sign."
            );
        Sign = fit.Estimates[Index] < 0 ? -1 : 1;
        Full = new Removal(this, [], fit);
        if (IsAboutSign && Full.Estimate <= Full.Noise)
            throw new BadInputException(
                $"The estimate of \"{name}\" is zero, to rounding, so it has no sign to flip. "
                    + "Choose another coefficient."
            );
    }

    public LinearFit Fit { get; }

    public FragilitySettings Settings { get; }

    /// <summary>The coefficient's place among those estimated.</summary>
    public int Index { get; }

    public int Sign { get; }

    /// <summary>The fit with nothing removed.</summary>
    public Removal Full { get; }

    /// <summary>The ways to see the model that suit this coefficient.</summary>
    public IEnumerable<RowSpace> Spaces => spaces.For(Index);

    /// <summary>The coefficient in the narrowest space.</summary>
    public Focus Focus => FocusOn(Spaces.First());

    /// <summary>The coefficient among the columns themselves, in a model with no absorbed effects.</summary>
    public Focus PlainFocus => FocusOn(spaces.Plain);

    public bool IsAboutSign => Settings.Target == FragilityTarget.Sign;

    /// <summary>The most rows that can go and leave an estimate, or a test.</summary>
    public int LargestSize => Fit.ResidualDegrees - (IsAboutSign ? 0 : 1);

    /// <summary>
    /// The target, of those that have bounds on rows, that any set must reach to overturn a conclusion.
    /// </summary>
    public static FragilityTarget? BoundedTarget(FittedModel model, FragilitySettings settings) =>
        model is not LinearModel { Fit: { FirstStage: null } fit }
        || settings.Groups is not null
        || !RowSpaces.Allow(fit)
            ? null
        : settings.Target != FragilityTarget.Significance ? FragilityTarget.Sign
        : fit.Inference.IsClassical ? FragilityTarget.Significance
        : null;

    /// <summary>The problem of that target, if there is one.</summary>
    public static FragilityProblem? IfBounded(FittedModel model, FragilitySettings settings, RowSpaces? spaces) =>
        BoundedTarget(model, settings) is { } target
            ? new(model.Tangent.Columns, settings with { Target = target }, spaces)
            : null;

    /// <summary>
    /// The k for which the conclusion stands while b &gt; k√(RSS·V), with V the variance over σ². It rises as rows go.
    /// </summary>
    public double CriticalFactor(int removed) =>
        IsAboutSign ? 0 : criticalFactors.GetOrAdd(removed, CriticalFactorOfTest);

    /// <summary>The refit without some rows, or null where too few are left or rank is lost.</summary>
    public Removal? Without(IEnumerable<int> rows)
    {
        int[] removed = [.. rows.Order()];
        return removed.Length <= LargestSize && Fit.RankLoss.RefitWithout(removed) is { } refit
            ? new Removal(this, removed, refit)
            : null;
    }

    /// <summary>
    /// The same for rising rows. The latest is kept, since the set found is asked about more than once.
    /// </summary>
    public Removal? Refit(int[] rows) =>
        rows.Length == 0 ? Full
        : latest is { } known && known.Removed.SequenceEqual(rows) ? known
        : latest = Without(rows);

    public Focus FocusOn(RowSpace space) => focuses.GetOrAdd(space, one => new(this, one));

    private double CriticalFactorOfTest(int removed) =>
        Fit.Inference.ClassicalCritical(Settings.Alpha, removed) / Math.Sqrt(Fit.ResidualDegrees - removed);
}
