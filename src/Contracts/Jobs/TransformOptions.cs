namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>transform</c>.</summary>
public sealed record TransformOptions;
