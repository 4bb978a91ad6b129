using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>Some units removed, in the order in which they were chosen, and how a claim stands without them.</summary>
/// <param name="Units">The units.</param>
/// <param name="Margin">How far the claim is from falling; infinite where it cannot.</param>
/// <param name="Overturns">Whether it has fallen.</param>
/// <param name="Noise">The size below which a change in the margin is rounding.</param>
/// <param name="Forecast">
/// Guesses the margin without each further unit, and is NaN for those that are gone. Nothing is claimed on a guess.
/// </param>
internal sealed record Attempt(int[] Units, double Margin, bool Overturns, double Noise, Func<double[]> Forecast);

/// <summary>Something that a model says, and what removing units does to it. Many threads use it at once.</summary>
internal abstract class Claim(UnitList units, Design design)
{
    public UnitList Units => units;

    /// <summary>With every unit.</summary>
    public abstract Attempt Full { get; }

    /// <summary>Roughly the arithmetic operations of <see cref="Without"/>.</summary>
    public abstract double RefitCost { get; }

    /// <summary>The same for <see cref="FallsWithout"/>.</summary>
    public virtual double SetCost => RefitCost;

    /// <summary>A bound on how far the margin falls, where one is known.</summary>
    public virtual ISetBound? Bound => null;

    /// <summary>Whether some bound may rule out sets that are too many to try.</summary>
    public virtual bool MayBeBounded => false;

    /// <summary>The units that hold each set of rows that hides the others from a forecast.</summary>
    public IEnumerable<int[]> ExtremeSets =>
        design.ExtremeSets.Select(rows => rows.Select(units.UnitOf).Distinct().ToArray());

    /// <summary>Whether the claim stands after a fall of at most so much.</summary>
    public virtual bool Survives(double fall) => false;

    /// <summary>Refits without some units. Null where that leaves nothing to judge, or fails.</summary>
    public abstract Attempt? Without(int[] units);

    /// <summary>Whether removing the units overturns it; null where that is not known, as the refit failed.</summary>
    public abstract bool? FallsWithout(int[] units);
}
