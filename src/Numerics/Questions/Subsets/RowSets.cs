using System.Numerics;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets.Units;

namespace Influence.Numerics.Subsets;

/// <summary>The top sets of rows of one size.</summary>
public sealed record RowSets
{
    /// <summary>The top sets, in order.</summary>
    public required IReadOnlyList<RowSet> Sets { get; init; }

    /// <summary>
    /// The minimal sets, of this size or less, whose deletion costs rank: the smallest first, with rows counted from 0.
    /// </summary>
    public required IReadOnlyList<IReadOnlyList<int>> RankDeficient { get; init; }

    /// <summary>Where the sets are of groups, the groups of each of those.</summary>
    public IReadOnlyList<IReadOnlyList<int>>? RankDeficientGroups { get; init; }

    /// <summary>How many sets of this size there are.</summary>
    public BigInteger SetCount { get; init; }

    /// <summary>Whether no other set belongs in the lists.</summary>
    public bool Proved { get; init; }

    /// <summary>The minimal sets of units that leave the other rows separated.</summary>
    internal IReadOnlyList<int[]> Separating { get; init; } = [];

    /// <summary>Sets of units without which the fit does not converge.</summary>
    internal IReadOnlyList<int[]> Unfitted { get; init; } = [];

    /// <summary>Finds the top sets on this process's cores.</summary>
    /// <param name="fit">The full model.</param>
    /// <param name="settings">The size, the measure and the rest.</param>
    /// <param name="cancellation">Abandons the search.</param>
    /// <exception cref="BadInputException">The fit is perfect, or has too few rows for the size.</exception>
    public static RowSets Find(LinearFit fit, SubsetSettings settings, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentOutOfRangeException.ThrowIfLessThan(settings.Top, 1);
        if (settings.Alpha is not (> 0 and < 1))
            throw new ArgumentOutOfRangeException(nameof(settings), "Alpha must lie between 0 and 1.");
        if (LinearSetScorer.Applies(fit, settings.Groups))
        {
            var search = new UnitSetSearch(new LinearSetScorer(fit, settings));
            return search.Conclude(LocalRunner.Run(search.Steps, cancellation));
        }

        var pipeline = new RowSetPipeline(new SubsetProblem(new RowGeometry(fit), settings));
        return pipeline.Conclude(LocalRunner.Run(pipeline.Steps, cancellation));
    }
}
