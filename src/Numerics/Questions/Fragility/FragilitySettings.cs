using Influence.Numerics.Fitting;

namespace Influence.Numerics.Fragility;

/// <summary>The conclusion about a coefficient that removing rows is to overturn.</summary>
public enum FragilityTarget
{
    /// <summary>The estimate takes the opposite sign.</summary>
    Sign,

    /// <summary>The estimate is no longer significant with its sign, by the two-sided t test.</summary>
    Significance,

    /// <summary>The estimate is significant with the opposite sign.</summary>
    Reversal,
}

/// <summary>Which conclusion to test, and for how long.</summary>
public sealed record FragilitySettings
{
    /// <summary>The coefficient's name.</summary>
    public required string Coefficient { get; set; }

    /// <summary>What is to be overturned.</summary>
    public FragilityTarget Target { get; set; }

    /// <summary>Remove these groups whole, in place of rows.</summary>
    public Grouping? Groups { get; set; }

    /// <summary>The level of the t test.</summary>
    public double Alpha { get; set; } = 0.05;

    /// <summary>How long branch and bound may take to close the gap between the bounds.</summary>
    public TimeSpan TimeLimit { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>Try every smaller set in place of pruning. The answer is the same.</summary>
    public bool Exhaustive { get; set; }
}
