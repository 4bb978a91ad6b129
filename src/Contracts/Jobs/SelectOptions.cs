namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>select</c>.</summary>
public sealed record SelectOptions;
