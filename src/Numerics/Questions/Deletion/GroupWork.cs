using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Deletion;

/// <summary>Any model's fit without each group.</summary>
internal sealed class GroupWork(IRefittable model, Grouping groups) : IPerRowWork<Refit>
{
    // About a tenth of a second.
    private const double OperationsPerPiece = 1e8;

    // Of an update of least squares: for each row beside its products, and the columns that count as its overhead.
    private const double OperationsPerRow = 100;
    private const int Overhead = 10;

    private readonly Lazy<double[]?> leverages = new(() =>
        model is FittedModel fitted ? groups.Sums(fitted.Tangent.Leverage) : null
    );

    public int RowCount => groups.Count;

    public int RowsPerPiece =>
        (int)Math.Max(1, OperationsPerPiece / (model is LinearModel linear ? UpdateCost(linear.Fit) : model.RefitCost));

    /// <summary>Whether pieces have only Cook's distance and the estimates, which say all for least squares.</summary>
    private bool IsBrief => model is LinearModel;

    public Refit Without(int group) =>
        groups.Count > 1 ? model.Updated(groups.RowsOf(group).ToArray()) : Refit.Failed(FitStatus.RankDeficient);

    public GroupFit Describe(int group, Refit refit) =>
        new(
            groups.NameOf(group),
            groups.RowsOf(group).Length,
            leverages.Value?[group] ?? double.NaN,
            refit.Cook,
            EstimatesOf(refit)
        )
        {
            Status = refit.Status,
            Distance = refit.Distance,
        };

    public void Fill(int start, Span<Refit> results)
    {
        for (int i = 0; i < results.Length; i++)
            results[i] = Without(start + i);
    }

    public void Write(Refit result, BinaryWriter writer)
    {
        double[] ending = IsBrief ? [] : [(double)result.Status, result.Distance];
        Array.ForEach([result.Cook, .. EstimatesOf(result), .. ending], writer.Write);
    }

    public Refit Read(BinaryReader reader)
    {
        var (cook, estimates) = (
            reader.ReadDouble(),
            Columns.Tabulate(model.Estimates.Length, _ => reader.ReadDouble())
        );
        return IsBrief
            ? new(
                estimates.Any(double.IsNaN) ? FitStatus.RankDeficient : FitStatus.Converged,
                estimates,
                double.NaN,
                cook
            )
            : new((FitStatus)reader.ReadDouble(), estimates, reader.ReadDouble(), cook);
    }

    private double[] EstimatesOf(Refit refit) => Columns.Tabulate(model.Estimates.Length, refit.Estimate);

    private double UpdateCost(LinearFit fit)
    {
        double rows = (double)fit.RowCount / groups.Count;
        double levels = Math.Min(rows, fit.Factors.Absorbed?.MinorLevelCount ?? 0);
        return (rows * (OperationsPerRow + Math.Pow(fit.Rank, 2))) + Math.Pow(levels + fit.Rank + Overhead, 3);
    }
}
