namespace Influence.Contracts.Jobs;

/// <summary>Options of the sweep over reduced models and deleted rows.</summary>
public sealed record SweepOptions
{
    /// <summary>The bias that a reduced model may have and still be acceptable: Gupta and Huang's Δ.</summary>
    public double Delta { get; set; } = 1.3;

    /// <summary>The noncentral F quantile: <c>exact</c>, or <c>patnaik</c> for the paper's approximation.</summary>
    public string Threshold { get; set; } = "exact";

    /// <summary>How many rows are deleted at once: 1, 2 or 3.</summary>
    public int DeleteSize { get; set; } = 1;

    /// <summary>Also write every reduced model to models.csv.</summary>
    public bool AllModels { get; set; }
}
