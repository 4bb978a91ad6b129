using System.Text.Json;
using Influence.Contracts;
using Influence.Contracts.Datasets;
using Influence.Contracts.Grains;
using Influence.Contracts.Serialization;
using Influence.Contracts.Transport;
using Influence.Grains.Storage;
using Orleans.Concurrency;

namespace Influence.Grains.Datasets;

/// <summary>Takes an upload. It keeps nothing in memory, so the upload can go on through another silo.</summary>
[Reentrant]
[StatelessWorker(1)]
[GrainType("dataset")]
internal sealed class DatasetGrain(IBlobStore store, SiloRole role) : Grain, IDatasetGrain
{
    private string Hash => this.GetPrimaryKeyString();

    public async Task<bool> Exists(long length)
    {
        await DatasetLease.ExtendAsync(store, Hash, DatasetLease.AfterUpload);
        if (await DatasetCopy.FindAsync(store, Hash) is { } copy)
            return await copy.IsWholeAsync(store);
        RequireWithinLimit(length);
        return false;
    }

    public async Task PutChunk(int index, Immutable<byte[][]> segments)
    {
        int length = Segments.Length(segments.Value);
        if (index < 0 || length > DatasetHash.ChunkBytes)
            throw new InfluenceException(
                FailureKind.BadInput,
                $"A chunk has an index from 0 and at most {DatasetHash.ChunkBytes} bytes."
            );
        RequireWithinLimit(((long)index * DatasetHash.ChunkBytes) + length);
        string folder = await DatasetLease.FolderAsync(store, Hash);
        await Task.Run(() =>
            store.WriteAsync(
                StorePaths.Chunk(folder, index, DatasetHash.OfChunk(segments.Value)),
                stream => Segments.WriteAsync(segments.Value, stream, CancellationToken.None),
                CancellationToken.None
            )
        );
    }

    public async Task Commit(long length, string[] chunkHashes)
    {
        await DatasetLease.ExtendAsync(store, Hash, DatasetLease.AfterUpload);
        var manifest = new DatasetManifest(FormatVersions.Current, length, DatasetHash.ChunkBytes, chunkHashes);
        var copy = new DatasetCopy(await DatasetLease.FolderAsync(store, Hash), manifest);
        bool whole =
            length >= 0
            && DatasetHash.OfChunks(chunkHashes) == Hash
            && chunkHashes.Length == (length + DatasetHash.ChunkBytes - 1) / DatasetHash.ChunkBytes
            && await copy.IsWholeAsync(store);
        if (!whole)
            throw new InfluenceException(
                FailureKind.BadInput,
                "The data changed while it was being uploaded. Try again once it is complete."
            );
        await store.PutAsync(
            StorePaths.Manifest(copy.Folder),
            JsonSerializer.SerializeToUtf8Bytes(manifest, StoredJson.Default.DatasetManifest)
        );
    }

    private void RequireWithinLimit(long length)
    {
        if (role.Service is { UploadMegabytes: var most } && length > (long)most << 20)
            throw UploadLimit.Exceeded(most);
    }
}
