using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>The fewest rows whose removal overturns a conclusion about a coefficient.</summary>
public sealed record FewestRows
{
    /// <summary>
    /// The size of the smallest set found: 0 where the conclusion does not hold to begin with, and null where none was
    /// found.
    /// </summary>
    public int? UpperBound { get; init; }

    /// <summary>No smaller set overturns the conclusion.</summary>
    public int LowerBound { get; init; }

    /// <summary>Whether the bounds meet, or no set at all can overturn the conclusion.</summary>
    public bool Proved { get; init; }

    /// <summary>The set, counted from 0 and rising.</summary>
    public required IReadOnlyList<int> Rows { get; init; }

    /// <summary>Where groups are removed, those of the set, rising. The bounds then count groups.</summary>
    public IReadOnlyList<int>? Groups { get; init; }

    /// <summary>The refit without the set, if there is one.</summary>
    public LinearFit? Without { get; init; }

    /// <summary>The coefficient as the set's rows are removed in turn.</summary>
    public required IReadOnlyList<RemovalStep> Path { get; init; }

    /// <summary>That refit, for any model.</summary>
    internal FittedModel? Rest { get; init; }

    /// <summary>Whether the search ended before its time did.</summary>
    internal bool IsFinished { get; init; }

    /// <summary>Rows or groups without which the fit failed, so that the lower bound stops at their number.</summary>
    internal IReadOnlyList<int>? Unfitted { get; init; }

    /// <summary>Searches on this process's cores, and returns the bounds reached within the time limit.</summary>
    /// <param name="fit">The full model.</param>
    /// <param name="settings">The coefficient, the target and the rest.</param>
    /// <param name="cancellation">Abandons the search.</param>
    /// <exception cref="BadInputException">
    /// The coefficient is unknown or aliased, or has no sign or no test.
    /// </exception>
    public static FewestRows Find(LinearFit fit, FragilitySettings settings, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(settings);
        if (settings.Alpha is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(settings), "Alpha must lie between 0 and 1.");
        var search = new CoefficientSearch(fit.Model, settings);
        return search.Conclude(LocalRunner.Run(search.Steps, cancellation));
    }
}
