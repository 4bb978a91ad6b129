namespace Influence.Contracts.Results;

/// <summary>The fewest rows on which a conclusion rests.</summary>
public sealed record FragilityResult;
