using Influence.Numerics.Fitting;

namespace Influence.Numerics.Subsets;

/// <summary>What to look for among the sets of rows.</summary>
public sealed record SubsetSettings
{
    /// <summary>The rows in each set.</summary>
    public int Size { get; set; } = 2;

    /// <summary>Make sets of these groups, in place of rows. The size then counts groups.</summary>
    public Grouping? Groups { get; set; }

    /// <summary>What the sets are ranked by.</summary>
    public SetMeasure Measure { get; set; }

    /// <summary>How many sets to list.</summary>
    public int Top { get; set; } = 10;

    /// <summary>The level of the test by which a row or a set is influential.</summary>
    public double Alpha { get; set; } = 0.05;

    /// <summary>Skip the sets that contain a smaller influential one.</summary>
    public bool Minimal { get; set; }

    /// <summary>Run only the stepwise searches, which prove nothing.</summary>
    public bool Stepwise { get; set; }

    /// <summary>How long the search may take. After that the best found is returned, and is not proved.</summary>
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>Score every set in place of pruning. The answer is the same.</summary>
    public bool Exhaustive { get; set; }
}
