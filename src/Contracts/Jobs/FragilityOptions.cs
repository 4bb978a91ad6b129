namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>fragility</c>.</summary>
public sealed record FragilityOptions;
