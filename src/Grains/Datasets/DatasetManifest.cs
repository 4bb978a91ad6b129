using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Grains.Storage;

namespace Influence.Grains.Datasets;

/// <summary>A dataset's chunks. It is written last, so a dataset that has one is whole.</summary>
internal sealed record DatasetManifest(int FormatVersion, long Length, int ChunkBytes, string[] Chunks)
{
    /// <summary>The dataset that a job's <c>data</c> refers to.</summary>
    public static async Task<(string Hash, DatasetManifest Manifest)> FindAsync(IBlobStore store, string reference, CancellationToken cancellation)
    {
        if (reference.StartsWith(DatasetHash.Prefix, StringComparison.Ordinal))
        {
            string hash = reference[DatasetHash.Prefix.Length..], path = StorePaths.Manifest(hash);
            if (await store.ReadAsync(path, cancellation) is { } blob)
                return (hash, StoredJson.Read(blob.Content, StoredJson.Default.DatasetManifest, path));
        }

        throw new InfluenceException(FailureKind.BadInput, $"The store has no dataset \"{reference}\". Upload it first.");
    }
}
