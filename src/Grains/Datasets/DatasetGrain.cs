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
    // A call must answer within half a minute. Where verifying takes longer, sending the data again is as sure.
    private static readonly TimeSpan LongestVerification = TimeSpan.FromSeconds(20);

    private string Hash => this.GetPrimaryKeyString();

    public async Task<bool> Exists(long length)
    {
        await DatasetLease.ExtendAsync(store, Hash, DatasetLease.AfterUpload);
        if (await IsIntactAsync())
            return true;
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
        if (!manifest.Describes(Hash) || !await copy.IsCompleteAsync(store))
            throw new InfluenceException(
                FailureKind.BadInput,
                "The data changed while it was being uploaded. Try again once it is complete."
            );
        await store.PutAsync(
            StorePaths.Manifest(copy.Folder),
            StoredJson.Write(manifest, StoredJson.Default.DatasetManifest)
        );
    }

    /// <summary>A damaged copy counts as none, so that the upload replaces it.</summary>
    private async Task<bool> IsIntactAsync()
    {
        using var patience = new CancellationTokenSource(LongestVerification);
        try
        {
            return await DatasetCopy.FindAsync(store, Hash) is { } copy
                && await copy.FindDamageAsync(store, patience.Token) is [];
        }
        catch (InfluenceException error) when (Damage.Explains(error))
        {
            return false;
        }
        catch (OperationCanceledException) when (patience.IsCancellationRequested)
        {
            return false;
        }
    }

    private void RequireWithinLimit(long length)
    {
        if (role.Service is { UploadMegabytes: var most } && length > (long)most << 20)
            throw UploadLimit.Exceeded(most);
    }
}
