namespace Influence.Contracts.Results;

/// <summary>The best models of each size.</summary>
public sealed record SelectResult;
