namespace Influence.Numerics.Subsets;

/// <summary>How a set's Cook's distance compares with those of its rows alone.</summary>
public enum SetPattern
{
    /// <summary>None of the others: the rows' effects roughly add.</summary>
    Plain,

    /// <summary>More than 1.5 times what the rows' single effects would give if all pointed the same way.</summary>
    Masked,

    /// <summary>Within a factor of two of its strongest row's, and that row is influential alone.</summary>
    ContainsInfluentialRow,

    /// <summary>Less than half of its strongest row's.</summary>
    Cancels,
}

/// <summary>A set of rows, and the fit without it.</summary>
public sealed record RowSet
{
    /// <summary>The rows, counted from 0 and rising.</summary>
    public required IReadOnlyList<int> Rows { get; init; }

    /// <summary>In a set of groups, the groups, rising.</summary>
    public IReadOnlyList<int>? Groups { get; init; }

    /// <summary>The measure by which it was ranked.</summary>
    public double Value { get; init; }

    /// <summary>Every measure that the model has.</summary>
    public required IReadOnlyDictionary<SetMeasure, double> Measures { get; init; }

    /// <summary>Each row's or group's own Cook's distance.</summary>
    public required IReadOnlyList<double> CookAlone { get; init; }

    /// <summary>The estimates without the set, in the order of the fit's coefficients.</summary>
    public required IReadOnlyList<double> Estimates { get; init; }

    /// <summary>An upper bound on the chance that any set of this size has so large an outlier statistic.</summary>
    public double BonferroniP { get; init; }

    /// <summary>How the set compares with its rows.</summary>
    public SetPattern Pattern { get; init; }

    /// <summary>The groups, or else the rows.</summary>
    internal IReadOnlyList<int> Units => Groups ?? Rows;
}
