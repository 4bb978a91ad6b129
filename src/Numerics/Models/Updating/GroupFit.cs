using Influence.Numerics.Deletion;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Updating;

/// <summary>A group of rows, and the fit without it.</summary>
/// <param name="Name">The value that its rows share.</param>
/// <param name="RowCount">The number of its rows.</param>
/// <param name="Leverage">The sum of their leverages.</param>
/// <param name="Cook">
/// Cook's distance of the coefficients, by their classical covariance; NaN where one is lost.
/// </param>
/// <param name="Estimates">The estimates without it, with NaN for those that the other rows do not determine.</param>
public sealed record GroupFit(string Name, int RowCount, double Leverage, double Cook, IReadOnlyList<double> Estimates)
{
    /// <summary>How the fit without it ended.</summary>
    internal FitStatus Status { get; init; }

    /// <summary>The model's own distance, where it has one.</summary>
    internal double Distance { get; init; }

    /// <summary>Deletes each group in turn, by updating the fit.</summary>
    /// <param name="fit">The full model.</param>
    /// <param name="groups">The groups of its rows.</param>
    /// <param name="cancellation">Abandons the work.</param>
    /// <exception cref="BadInputException">The groups have another number of rows.</exception>
    public static IReadOnlyList<GroupFit> Of(LinearFit fit, Grouping groups, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(groups);
        groups.RequireRows(fit.RowCount);
        var work = new GroupWork(fit.Model, groups);
        GroupFit One(int group) => work.Describe(group, work.Without(group));
        return Algebra.AmbientCancellation.Run(() => Algebra.Parallelism.Map(groups.Count, One), cancellation);
    }
}
