namespace Influence.Contracts.Results;

/// <summary>What the single-row measures found. The measures themselves are in cases.csv.</summary>
public sealed record DiagnoseResult
{
    /// <summary>How many rows have a D-hat at or over its threshold.</summary>
    public required int InfluentialCount { get; init; }

    /// <summary>The strongest of those rows, strongest first.</summary>
    public required IReadOnlyList<int> InfluentialRows { get; init; }
}
