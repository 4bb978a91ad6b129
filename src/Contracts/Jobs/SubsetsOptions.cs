namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>subsets</c>.</summary>
public sealed record SubsetsOptions;
