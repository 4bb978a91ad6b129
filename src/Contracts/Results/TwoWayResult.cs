namespace Influence.Contracts.Results;

/// <summary>The fit of a two-way table, and the tests of its additivity.</summary>
public sealed record TwoWayResult;
