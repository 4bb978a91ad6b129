namespace Influence.Contracts.Results;

/// <summary>The transformation that the data asks for.</summary>
public sealed record TransformResult;
