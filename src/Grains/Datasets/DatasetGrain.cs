using System.Text.Json;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Grains.Storage;
using Orleans.Concurrency;

namespace Influence.Grains.Datasets;

/// <summary>Takes an upload. It keeps nothing in memory, so the upload can go on through another silo.</summary>
[Reentrant]
[GrainType("dataset")]
internal sealed class DatasetGrain(IBlobStore store) : Grain, IDatasetGrain
{
    private string Hash => this.GetPrimaryKeyString();

    public async Task<bool> Exists() => await store.ReadAsync(StorePaths.Manifest(Hash), CancellationToken.None) is not null;

    public Task PutChunk(int index, Immutable<byte[]> bytes)
    {
        if (index < 0 || bytes.Value.Length > DatasetHash.ChunkBytes)
            throw new InfluenceException(FailureKind.BadInput, $"A chunk has an index from 0 and at most {DatasetHash.ChunkBytes} bytes.");
        string hash = Hash;
        return Task.Run(() => store.WriteAsync(
            StorePaths.Chunk(hash, index, DatasetHash.OfChunk(bytes.Value)), stream => stream.WriteAsync(bytes.Value).AsTask(), CancellationToken.None));
    }

    public async Task Commit(long length, string[] chunkHashes)
    {
        var stored = (await store.ListAsync(StorePaths.Dataset(Hash), CancellationToken.None)).ToHashSet();
        bool whole = DatasetHash.OfChunks(chunkHashes) == Hash
            && chunkHashes.Length == (length + DatasetHash.ChunkBytes - 1) / DatasetHash.ChunkBytes
            && chunkHashes.Select((chunkHash, index) => StorePaths.Chunk(Hash, index, chunkHash)).All(stored.Contains);
        if (!whole)
            throw new InfluenceException(FailureKind.BadInput, "The data changed while it was being uploaded. Try again once it is complete.");
        var manifest = new DatasetManifest(StoredJson.FormatVersion, length, DatasetHash.ChunkBytes, chunkHashes);
        await store.WriteAsync(StorePaths.Manifest(Hash), stream => JsonSerializer.SerializeAsync(stream, manifest, StoredJson.Default.DatasetManifest), CancellationToken.None);
    }
}
