using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>A search for the fewest rows or groups that overturn a conclusion.</summary>
internal interface IFewestSearch
{
    Pipeline Steps { get; }

    /// <summary>The search with the strongest bounds that hold for this question.</summary>
    static IFewestSearch For(LinearFit fit, FragilitySettings settings)
    {
        var bounded = FragilityProblem.BoundedTarget(fit, settings);
        var byRows = bounded is { } target ? new FragilitySearch(new(fit, settings with { Target = target })) : null;
        if (byRows is not null && bounded == settings.Target && fit.IsPlain)
            return byRows;
        var model = new LinearCoefficient(fit, LinearCoefficient.IndexOf(fit, settings.Coefficient));
        return new UnitSearch(new Claim(model, settings), byRows);
    }

    FewestRows Conclude(IOutcomes outcomes);
}
