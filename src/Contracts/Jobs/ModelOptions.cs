namespace Influence.Contracts.Jobs;

/// <summary>What <c>diagnose</c> fits, where that is not plain least squares.</summary>
public sealed record ModelOptions;
