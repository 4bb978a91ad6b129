using Influence.Numerics.Algebra;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps;

/// <summary>How a sweep counts the acceptable models. Its other answers are proved either way.</summary>
public enum SweepCount
{
    /// <summary>One by one, which takes twice as long with each term that does not matter.</summary>
    Exact,

    /// <summary>By seeded random sampling, with an interval.</summary>
    Estimate,
}

/// <summary>
/// The choices in a sweep of every reduced model against every deletion of rows (Gupta and Huang 1995).
/// </summary>
public sealed record SweepSettings
{
    /// <summary>The level of the tests.</summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>The bias that an acceptable model may have: Δ, half the noncentrality.</summary>
    public double Delta { get; init; } = 1.3;

    /// <summary>Use Patnaik's approximation to the noncentral F, as the paper does.</summary>
    public bool Patnaik { get; init; }

    /// <summary>How many rows are deleted at once: 1, 2 or 3.</summary>
    public int DeleteSize { get; init; } = 1;

    /// <summary>What chooses the model whose stability is tested.</summary>
    public Criterion Criterion { get; init; } = Criterion.Bic;

    /// <summary>Indexes of the terms that every model holds.</summary>
    public IReadOnlyList<int> Keep { get; init; } = [];

    /// <summary>How many acceptable models, and how many changes of the chosen model, are listed.</summary>
    public int Top { get; init; } = 10;

    /// <summary>Test every model against every deletion in place of pruning. The result is the same.</summary>
    public bool Exhaustive { get; init; }

    /// <summary>How long the search may take. After that the best found is returned, and is not proved.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>
    /// How the acceptable models are counted. By default exactly; with a time limit, only where an estimate says that
    /// the count will finish.
    /// </summary>
    public SweepCount? Count { get; init; }

    /// <summary>The seed of the estimate.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>
    /// Overrides how many contenders of each size are listed, so that small problems can exercise the other paths.
    /// </summary>
    internal int? MaxContenders { get; init; }

    /// <summary>Whether the exact count runs whatever an estimate says.</summary>
    internal bool IsSureToCount => Count == SweepCount.Exact || (Count is null && (TimeLimit is null || Exhaustive));

    internal LaneWidth Width { get; init; } = Lanes.Widest;

    /// <summary>Overrides how many columns a batch spans, so that small problems can exercise deep trees.</summary>
    internal int? BatchColumns { get; init; }
}
