using Influence.Numerics.Deletion;
using Influence.Numerics.Fitting;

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
        var work = new GroupWork(fit, groups);
        GroupFit One(int group) => work.Describe(group, work.Without(group));
        return Algebra.AmbientCancellation.Run(() => Algebra.Parallelism.Map(groups.Count, One), cancellation);
    }
}

/// <summary>A fit without each group. What is found is Cook's distance and then the estimates.</summary>
internal sealed class GroupWork(LinearFit fit, Grouping groups) : IPerRowWork<double[]>
{
    // About a tenth of a second.
    private const double OperationsPerPiece = 1e8;

    private readonly Lazy<double[]> leverages = new(() => groups.Sums(fit.Deletions.Leverage));

    public int RowCount => groups.Count;

    public int RowsPerPiece
    {
        get
        {
            double rows = (double)fit.RowCount / groups.Count;
            double levels = Math.Min(rows, fit.Factors.Absorbed?.MinorLevelCount ?? 0);
            double operations = (rows * (100 + Math.Pow(fit.Rank, 2))) + Math.Pow(levels + fit.Rank + 10, 3);
            return (int)Math.Max(1, OperationsPerPiece / operations);
        }
    }

    public double[] Without(int group)
    {
        var deleted = fit.SetDeletion.Without(groups.RowsOf(group).ToArray());
        return [fit.SetDeletion.Cook(deleted), .. deleted.Estimates];
    }

    public GroupFit Describe(int group, double[] found) =>
        new(groups.NameOf(group), groups.RowsOf(group).Length, leverages.Value[group], found[0], found[1..]);

    public void Fill(int start, Span<double[]> results)
    {
        for (int i = 0; i < results.Length; i++)
            results[i] = Without(start + i);
    }

    public void Write(double[] result, BinaryWriter writer) => Array.ForEach(result, writer.Write);

    public double[] Read(BinaryReader reader) =>
        [.. Enumerable.Range(0, fit.Rank + 1).Select(_ => reader.ReadDouble())];
}
