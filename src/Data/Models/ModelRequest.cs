namespace Influence.Data.Models;

/// <summary>Which model to build from a table.</summary>
internal sealed record ModelRequest(string Formula)
{
    public string? Weights { get; init; }

    public string? Label { get; init; }

    /// <summary>Columns to treat as factors whatever they hold.</summary>
    public IReadOnlyList<string> Factors { get; init; } = [];

    /// <summary>Rows to leave out, numbered from 1.</summary>
    public IReadOnlyList<int> Drop { get; init; } = [];
}
