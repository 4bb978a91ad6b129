using System.Numerics;

namespace Influence.Contracts.Results;

/// <summary>Every reduced model against every deletion of rows.</summary>
public sealed record SweepResult
{
    /// <summary>
    /// Whether every answer is proved and the counts are exact. If not, the counts are of the models decided.
    /// </summary>
    public required bool Proved { get; init; }

    /// <summary>Whether no other model belongs in <see cref="Models"/>.</summary>
    public bool ModelsProved
    {
        get => field || Proved;
        init;
    }

    /// <summary>
    /// False for a binomial or Poisson model, which has only <see cref="Firmness"/> and <see cref="Stability"/>. The
    /// counts are then zero, and the other lists empty.
    /// </summary>
    public bool? HasThresholds { get; init; }

    /// <summary>How many rows were deleted at once.</summary>
    public required int DeleteSize { get; init; }

    /// <summary>How many reduced models there are.</summary>
    public required BigInteger ModelCount { get; init; }

    /// <summary>How many are acceptable.</summary>
    public required BigInteger AcceptableCount { get; init; }

    /// <summary>How many are acceptable, where that was estimated and not counted.</summary>
    public EstimatedCount? AcceptableEstimate { get; init; }

    /// <summary>How many are inferior.</summary>
    public required BigInteger InferiorCount { get; init; }

    /// <summary>How many deletions are influential in the full model.</summary>
    public required BigInteger InfluentialCount { get; init; }

    /// <summary>Thresholds and counts by number of columns.</summary>
    public required IReadOnlyList<SweepSize> BySize { get; init; }

    /// <summary>The best acceptable models, by rising gamma.</summary>
    public required IReadOnlyList<SweepModel> Models { get; init; }

    /// <summary>The acceptable model with the fewest columns; null where none is acceptable.</summary>
    public SweepModel? Smallest { get; init; }

    /// <summary>The terms, by falling lambda.</summary>
    public required IReadOnlyList<SweepVariable> Variables { get; init; }

    /// <summary>How firmly each term belongs, the firmest first; empty where the choice is not proved.</summary>
    public IReadOnlyList<FirmnessResult> Firmness
    {
        get => field ?? [];
        init;
    }

    /// <summary>Which deletions change the model that the criterion chooses.</summary>
    public required SweepStability Stability { get; init; }
}

/// <summary>A seeded estimate of a number of models, with an approximate 95% interval.</summary>
public sealed record EstimatedCount
{
    /// <summary>The estimate.</summary>
    public required BigInteger Value { get; init; }

    /// <summary>The interval's lower end.</summary>
    public required BigInteger Lower { get; init; }

    /// <summary>Its upper end.</summary>
    public required BigInteger Upper { get; init; }
}

/// <summary>The reduced models with one number of columns.</summary>
public sealed record SweepSize
{
    /// <summary>The columns, the intercept included.</summary>
    public required int Columns { get; init; }

    /// <summary>The D at which a model of this size is inferior.</summary>
    public double Threshold { get; init; }

    /// <summary>How many models have this size.</summary>
    public required BigInteger ModelCount { get; init; }

    /// <summary>How many of them are acceptable.</summary>
    public required BigInteger AcceptableCount { get; init; }
}

/// <summary>A reduced model.</summary>
public sealed record SweepModel
{
    /// <summary>Its terms.</summary>
    public required IReadOnlyList<string> Terms { get; init; }

    /// <summary>Its columns, the intercept included.</summary>
    public required int Columns { get; init; }

    /// <summary>Its residual sum of squares.</summary>
    public double Rss { get; init; }

    /// <summary>The estimated noncentrality: what it loses against the full model.</summary>
    public double Lambda { get; init; }

    /// <summary>The unbiased estimate of the noncentrality.</summary>
    public double Bias { get; init; }

    /// <summary>The unbiased estimate of its standardised total squared error.</summary>
    public double Gamma { get; init; }

    /// <summary>Mallows' Cp.</summary>
    public double Cp { get; init; }

    /// <summary>The sum of squared predicted residuals.</summary>
    public double Press { get; init; }

    /// <summary>The largest D over the deletions that are not influential in the full model.</summary>
    public double MaxD { get; init; }

    /// <summary>The rows whose deletion gives that D.</summary>
    public required IReadOnlyList<int> MaxDRows { get; init; }

    /// <summary>For the smallest model alone: whether it is proved that none is smaller.</summary>
    public bool? Proved { get; init; }
}

/// <summary>A term's importance.</summary>
public sealed record SweepVariable
{
    /// <summary>The term.</summary>
    public required string Term { get; init; }

    /// <summary>The lambda of the full model without it and the interactions above it.</summary>
    public double Lambda { get; init; }
}

/// <summary>Whether the chosen model survives deleting rows.</summary>
public sealed record SweepStability
{
    /// <summary>Whether the changes are proved to be all. Release 1.0 gave only the sweep's own flag.</summary>
    public bool? Proved { get; init; }

    /// <summary>Whether the chosen model is proved. If not, it is the best found, and no deletion was tried.</summary>
    public bool? ChoiceProved { get; init; }

    /// <summary>The criterion that chooses.</summary>
    public required string Criterion { get; init; }

    /// <summary>The model chosen with all rows.</summary>
    public required IReadOnlyList<string> Terms { get; init; }

    /// <summary>How many deletions change it.</summary>
    public required BigInteger ChangeCount { get; init; }

    /// <summary>The first of those deletions, in row order.</summary>
    public required IReadOnlyList<StabilityChange> Changes { get; init; }
}

/// <summary>A deletion after which another model is chosen.</summary>
public sealed record StabilityChange
{
    /// <summary>The deleted rows.</summary>
    public required IReadOnlyList<int> Rows { get; init; }

    /// <summary>Where groups are deleted, the one that those rows are.</summary>
    public IReadOnlyList<string>? Groups { get; init; }

    /// <summary>The model chosen without them.</summary>
    public required IReadOnlyList<string> Terms { get; init; }

    /// <summary>Its terms that the model chosen with all rows lacks.</summary>
    public required IReadOnlyList<string> Enter { get; init; }

    /// <summary>The terms of that model that it lacks.</summary>
    public required IReadOnlyList<string> Leave { get; init; }
}
