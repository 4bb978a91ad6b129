using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>
/// One way in which removing rows may change the choice. It gives each row some features, and rules out a set by their
/// sums. Both kinds rest on one fact: with h the full model's leverage and t = Σh &lt; 1, removing rows lowers any
/// model's sum of squares by at least Σe², and by at most that and (Σ√h|e|)²/(1 − t).
/// </summary>
internal abstract class OvertakingBound
{
    // More than the rounding in a sum of leverages.
    private const double TraceRounding = 1e-9;

    /// <summary>By feature and row. None is negative.</summary>
    public abstract double[][] Features { get; }

    /// <summary>Whether a set whose sums are at most these may change the choice in this way.</summary>
    public abstract bool IsPossible(ReadOnlySpan<double> sums);

    /// <summary>Whether a set does, or null where only a selection without it can tell.</summary>
    public abstract bool? ComesTrue(int[] rows);

    /// <summary>Whether any set of a size may.</summary>
    public bool IsPossible(int size) =>
        IsPossible(Array.ConvertAll(Features, feature => Quickselect.SumOfTop(feature.ToArray(), size)));

    protected static double[] Reaches(double[] residuals, double[] leverage) =>
        [.. residuals.Zip(leverage, (e, h) => Math.Abs(e) * Math.Sqrt(h))];

    /// <summary>1 − t, less a margin for rounding.</summary>
    protected static double Room(double trace) => 1 - trace - TraceRounding;
}
