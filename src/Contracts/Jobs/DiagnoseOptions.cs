namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>diagnose</c>.</summary>
public sealed record DiagnoseOptions;
