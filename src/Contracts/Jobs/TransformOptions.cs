namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>transform</c>.</summary>
public sealed record TransformOptions
{
    /// <summary>The family: <c>power</c>, <c>shifted</c>, <c>modulus</c> or <c>folded</c>. By default <c>power</c>, or what the other options imply.</summary>
    public string? Transformation { get; set; }

    /// <summary>What is added to the response first. The shifted family estimates it unless it is given.</summary>
    public double? Shift { get; set; }

    /// <summary>The response's upper limit in the folded family; by default 1.</summary>
    public double? UpperLimit { get; set; }
}
