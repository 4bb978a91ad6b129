using System.Numerics;

namespace Influence.Numerics.Sweeps;

/// <summary>The reduced models with one number of columns.</summary>
/// <param name="Columns">The columns, the intercept included.</param>
/// <param name="Threshold">The D at which a model of this size is inferior.</param>
/// <param name="ModelCount">How many models there are.</param>
/// <param name="AcceptableCount">How many are known to be acceptable.</param>
public sealed record SweptSize(int Columns, double Threshold, BigInteger ModelCount, BigInteger AcceptableCount);

/// <summary>A deletion after which the criterion chooses another model.</summary>
/// <param name="Rows">The deleted rows, from 0.</param>
/// <param name="Terms">The terms of the model chosen without them.</param>
public sealed record ModelChange(IReadOnlyList<int> Rows, IReadOnlyList<int> Terms);

/// <summary>A seeded estimate of a number of models. It proves nothing.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Lower">The lower end of an approximate 95% interval.</param>
/// <param name="Upper">Its upper end.</param>
public sealed record CountEstimate(BigInteger Value, BigInteger Lower, BigInteger Upper);

/// <summary>The result of a sweep. Terms and rows are indexes from 0. Each answer says whether it is proved.</summary>
public sealed class SweepSummary
{
    internal SweepSummary() { }

    /// <summary>Whether every answer is proved and the counts are exact.</summary>
    public bool Proved => IsCounted && ModelsProved && StabilityProved && Firmness.All(term => term.Proved);

    /// <summary>How many reduced models there are.</summary>
    public BigInteger ModelCount { get; internal init; }

    /// <summary>How many are acceptable; without an exact count, how many are known to be.</summary>
    public BigInteger AcceptableCount { get; internal init; }

    /// <summary>How many are inferior; without an exact count, how many are known to be.</summary>
    public BigInteger InferiorCount { get; internal init; }

    /// <summary>How many are acceptable, where that was estimated and not counted.</summary>
    public CountEstimate? AcceptableEstimate { get; internal init; }

    /// <summary>How many deletions are influential in the full model, and so judge no reduced one.</summary>
    public long InfluentialCount { get; internal init; }

    /// <summary>How many deletions cost the full model rank, and were skipped.</summary>
    public long SkippedCount { get; internal init; }

    /// <summary>The thresholds and counts by size.</summary>
    public IReadOnlyList<SweptSize> BySize { get; internal init; } = [];

    /// <summary>The best acceptable models, by rising gamma.</summary>
    public IReadOnlyList<SweptModel> Models { get; internal init; } = [];

    /// <summary>Whether no other model belongs in <see cref="Models"/>.</summary>
    public bool ModelsProved { get; internal init; }

    /// <summary>The acceptable model with the fewest columns, if any is acceptable.</summary>
    public SweptModel? Smallest { get; internal init; }

    /// <summary>Whether <see cref="Smallest"/> is proved.</summary>
    public bool SmallestProved { get; internal init; }

    /// <summary>
    /// Each term with the lambda of the full model without it and the interactions above it, the largest first.
    /// </summary>
    public IReadOnlyList<(int Term, double Lambda)> Variables { get; internal init; } = [];

    /// <summary>
    /// The terms of the model that the criterion chooses with all rows, as <see cref="Selection.BestSubsets"/> does.
    /// </summary>
    public IReadOnlyList<int> Chosen { get; internal init; } = [];

    /// <summary>
    /// Whether <see cref="Chosen"/> is proved. If not, it is the best found, and no deletion was tried on it.
    /// </summary>
    public bool ChosenProved { get; internal init; }

    /// <summary>How many deletions change that choice.</summary>
    public long ChangeCount { get; internal init; }

    /// <summary>The first of those deletions, in row order.</summary>
    public IReadOnlyList<ModelChange> Changes { get; internal init; } = [];

    /// <summary>
    /// Whether the changes are proved. If not, there may be more, and better models without those listed.
    /// </summary>
    public bool StabilityProved { get; internal init; }

    /// <summary>How firmly each term belongs, the firmest first; empty where the choice is not proved.</summary>
    public IReadOnlyList<TermFirmness> Firmness { get; internal init; } = [];

    /// <summary>Whether every model was decided.</summary>
    internal bool IsCounted { get; init; }
}
