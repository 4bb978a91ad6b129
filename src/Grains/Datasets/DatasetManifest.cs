using Influence.Contracts;
using Influence.Contracts.Grains;

namespace Influence.Grains.Datasets;

/// <summary>A dataset's chunks. It is written after them.</summary>
internal sealed record DatasetManifest(int FormatVersion, long Length, int ChunkBytes, string[] Chunks)
{
    /// <summary>Whether these are the chunks of the content with this hash, and as many as its length takes.</summary>
    public bool Describes(string hash) =>
        Length >= 0
        && ChunkBytes == DatasetHash.ChunkBytes
        && Chunks.Length == (Length + ChunkBytes - 1) / ChunkBytes
        && DatasetHash.OfChunks(Chunks) == hash;

    public long LengthOf(int chunk) => Math.Min(ChunkBytes, Length - ((long)chunk * ChunkBytes));

    /// <summary>The hash in a reference to uploaded content.</summary>
    public static string HashOf(string reference) =>
        reference.StartsWith(DatasetHash.Prefix, StringComparison.Ordinal)
            ? reference[DatasetHash.Prefix.Length..]
            : throw Missing(reference);

    public static InfluenceException Missing(string reference) =>
        new(FailureKind.BadInput, $"The store has no dataset \"{reference}\". Upload it first.");
}
