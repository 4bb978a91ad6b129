using Influence.Numerics.Algebra;
using Influence.Numerics.Models;

namespace Influence.Numerics.Deletion;

/// <summary>A model's refit without each row.</summary>
internal sealed class RefitWork(IRefittable model) : IPerRowWork<Refit>
{
    // About a tenth of a second.
    private const double OperationsPerPiece = 3e8;
    private const int MaxRowsPerPiece = 1 << 15;

    public int RowCount => model.RowCount;

    public int RowsPerPiece => (int)Math.Clamp(OperationsPerPiece / model.RefitCost, 1, MaxRowsPerPiece);

    public void Fill(int start, Span<Refit> results)
    {
        for (int i = 0; i < results.Length; i++)
            results[i] = model.Updated(start + i);
    }

    public void Write(Refit result, BinaryWriter writer)
    {
        writer.Write((byte)result.Status);
        writer.Write(result.Distance);
        writer.Write(result.Cook);
        Array.ForEach(result.HasFailed ? [] : result.Estimates, writer.Write);
    }

    public Refit Read(BinaryReader reader)
    {
        var (status, distance, cook) = ((FitStatus)reader.ReadByte(), reader.ReadDouble(), reader.ReadDouble());
        int estimates = status == FitStatus.Converged ? model.Estimates.Length : 0;
        return new(status, Columns.Tabulate(estimates, _ => reader.ReadDouble()), distance, cook);
    }
}
