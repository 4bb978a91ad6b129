namespace Influence.Contracts.Results;

/// <summary>Tests on the residuals.</summary>
public sealed record TestsResult;
