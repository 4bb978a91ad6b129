namespace Influence.Contracts.Results;

/// <summary>What is particular to a model other than plain least squares.</summary>
public sealed record ModelResult;
