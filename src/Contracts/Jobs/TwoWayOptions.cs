namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>twoway</c>.</summary>
public sealed record TwoWayOptions;
