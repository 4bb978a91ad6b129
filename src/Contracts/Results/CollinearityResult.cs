namespace Influence.Contracts.Results;

/// <summary>How nearly the columns depend on each other.</summary>
public sealed record CollinearityResult;
