namespace Influence.Contracts.Results;

/// <summary>The most influential sets of rows.</summary>
public sealed record SubsetsResult;
