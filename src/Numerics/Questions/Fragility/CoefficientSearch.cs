using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>What a search for the fewest rows or groups has found.</summary>
/// <param name="Bracket">The bounds, and the set as rising units.</param>
/// <param name="Proved">Whether they meet, or no set at all will do.</param>
/// <param name="IsFinished">Whether the search ended before its time did.</param>
/// <param name="Unfitted">Units without which the fit failed, so that the lower bound stops at their number.</param>
internal sealed record Fewest(Bracket Bracket, bool Proved, bool IsFinished, int[]? Unfitted = null);

/// <summary>A fixed amount of work in place of a time limit, so that the answer is the same on any machine.</summary>
/// <param name="Operations">Roughly how much.</param>
/// <param name="Hint">A set that may overturn the conclusion.</param>
internal sealed record Budget(double Operations, int[]? Hint)
{
    /// <summary>What one conclusion gets in a small table.</summary>
    public const double Usual = 4e7;
}

/// <summary>
/// The fewest rows or groups that overturn a conclusion about a coefficient of any model. Least squares has bounds on
/// sets of rows. They answer by themselves where they can, and else give the search by refits a start.
/// </summary>
internal sealed class CoefficientSearch : IStagedSearch<FewestRows>
{
    private readonly FittedModel model;
    private readonly FragilitySettings settings;
    private readonly IStagedSearch<Fewest> search;
    private readonly Func<int[], (FittedModel Refit, RemovalStep[] Path)> describe;

    public CoefficientSearch(
        FittedModel model,
        FragilitySettings settings,
        Budget? budget = null,
        RowSpaces? spaces = null
    )
    {
        (this.model, this.settings) = (model, settings with { });
        var bounded = FragilityProblem.IfBounded(model, settings, spaces);
        var byRows = bounded is null ? null : new FragilitySearch(bounded, budget);
        if (bounded?.Settings.Target == settings.Target && (bounded.Fit.IsPlain || budget is not null))
        {
            search = byRows!;
            describe = rows => RemovalPath.ByUpdates(bounded, rows);
            return;
        }

        var claim = new CoefficientClaim(model, settings);
        search = new UnitSearch(claim, settings.TimeLimit, byRows, budget, settings.Exhaustive);
        describe = units => RemovalPath.ByRefits(model, model.IndexOf(settings.Coefficient), claim, units);
    }

    public Pipeline Steps => search.Steps;

    /// <summary>The answer without its refit.</summary>
    public Fewest Bounds(IOutcomes outcomes) => search.Conclude(outcomes);

    public FewestRows Conclude(IOutcomes outcomes)
    {
        var ((lower, units), proved, isFinished, unfitted) = Bounds(outcomes);
        var (rest, path) = units is null ? (null, []) : describe(units);
        return new()
        {
            UpperBound = units?.Length,
            LowerBound = lower,
            Proved = proved,
            Rows = new UnitList(model.RowCount, settings.Groups).RowsOf(units),
            Groups = settings.Groups is null ? null : units ?? [],
            Without = (rest as LinearModel)?.Fit,
            Rest = rest,
            Path = path,
            IsFinished = isFinished,
            Unfitted = unfitted,
        };
    }
}
