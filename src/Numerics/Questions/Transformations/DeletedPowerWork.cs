using Influence.Numerics.Deletion;

namespace Influence.Numerics.Transformations;

/// <summary>The estimate of λ without each row. Its interpolants are built only where a piece is run.</summary>
internal sealed class DeletedPowerWork(ProfileLikelihood profile, AddedVariable? score) : IPerRowWork<DeletedEstimate>
{
    private readonly Lazy<DeletedEstimates> estimates = new(() => new(profile, score));

    public int RowCount => profile.Fit.RowCount;

    public int RowsPerPiece => Math.Clamp(RowCount / 16, 16, 1 << 15);

    public void Fill(int start, Span<DeletedEstimate> results) => estimates.Value.Fill(start, results);

    public void Write(DeletedEstimate result, BinaryWriter writer)
    {
        writer.Write(result.Lambda);
        writer.Write(result.Distance);
        writer.Write(result.LikelihoodRatio);
        writer.Write(result.ScoreT);
    }

    public DeletedEstimate Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble());
}
