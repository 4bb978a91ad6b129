namespace Influence.Contracts.Jobs;

/// <summary>Options of <c>subsets</c>.</summary>
public sealed record SubsetsOptions
{
    /// <summary>The rows in a set; each size is searched and listed by itself.</summary>
    public IReadOnlyList<int> Sizes { get; set; } = [2, 3];

    /// <summary>
    /// What sets are ranked by: <c>cook</c>, <c>mdffit</c>, <c>outlier</c>, <c>covratio</c>, <c>andrewsPregibon</c>,
    /// <c>wilks</c>, <c>mewdffit</c> or <c>potential</c>.
    /// </summary>
    public string Measure { get; set; } = "cook";

    /// <summary>Skip the sets that contain a smaller influential one.</summary>
    public bool Minimal { get; set; }

    /// <summary>Run only the stepwise searches, which are quick at any size and prove nothing.</summary>
    public bool Stepwise { get; set; }
}
