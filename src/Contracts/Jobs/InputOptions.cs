namespace Influence.Contracts.Jobs;

/// <summary>How the data file is read.</summary>
public sealed record InputOptions;
