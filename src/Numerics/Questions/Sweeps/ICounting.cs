using System.Numerics;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Acceptance;

namespace Influence.Numerics.Sweeps;

/// <summary>What the exact count has decided, and what the full model says about the deletions.</summary>
/// <param name="Decided">The acceptable models that it met.</param>
/// <param name="Undecided">The models that it had no time for.</param>
/// <param name="IsFinished">Whether nothing was cut short.</param>
/// <param name="Influential">The deletions that are influential in the full model.</param>
/// <param name="Skipped">Those that cost it rank.</param>
internal sealed record Tally(SweepState Decided, BigInteger Undecided, bool IsFinished, long Influential, long Skipped);

/// <summary>
/// What the count needs to know from the steps before it: whether it is to run, and which models are reported.
/// </summary>
internal sealed record CountingPlan(Func<IOutcomes, bool> Counts, Func<IOutcomes, int[][]> Listed, double Effort);

/// <summary>
/// The steps that put models against every deletion, which differ between single rows and sets of them.
/// </summary>
internal interface ICounting
{
    /// <summary>The test of one model; null where the deletions are too many for one slice.</summary>
    Lazy<IAcceptability>? Acceptability { get; }

    IEnumerable<Turn> Turns { get; }

    Tally Conclude(IOutcomes outcomes);

    /// <summary>The figures of the models that the plan lists.</summary>
    SweptModel[] Describe(int[][] listed, IOutcomes outcomes);

    /// <summary>Any model's figures, from a pass of its own.</summary>
    SweptModel Describe(int[] terms);
}
