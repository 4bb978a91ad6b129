using Influence.Contracts;
using Influence.Contracts.Datasets;
using Influence.Contracts.Grains;
using Influence.Contracts.Serialization;
using Influence.Contracts.Transport;
using Influence.Grains.Storage;
using Orleans.Concurrency;

namespace Influence.Grains.Datasets;

/// <summary>Takes an upload. It keeps no part of it in memory, so the upload can go on through another silo.</summary>
[Reentrant]
[StatelessWorker(1)]
[GrainType("dataset")]
internal sealed class DatasetGrain(IBlobStore store, SiloRole role) : Grain, IDatasetGrain
{
    // A call must answer within half a minute. Where verifying takes longer, sending the data again is as sure.
    private static readonly TimeSpan LongestVerification = TimeSpan.FromSeconds(20);

    private readonly HashSet<Task> writes = [];

    // Tells an upload that is under way from one whose process was killed.
    private IDisposable? claim;

    private string Hash => this.GetPrimaryKeyString();

    public async Task<bool> Exists(long length)
    {
        await DatasetLease.ExtendAsync(store, Hash, DatasetLease.AfterUpload);
        if (await IsIntactAsync())
            return true;
        RequireWithinLimit(length);
        claim ??= store.Claim(StorePaths.Lease(Hash));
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
        claim ??= store.Claim(StorePaths.Lease(Hash));
        var write = Task.Run(() => WriteChunkAsync(index, segments.Value));
        writes.Add(write);
        try
        {
            await write;
        }
        finally
        {
            writes.Remove(write);
        }
    }

    public async Task Commit(long length, string[] chunkHashes)
    {
        await DatasetLease.ExtendAsync(store, Hash, DatasetLease.AfterUpload);
        var manifest = new DatasetManifest(FormatVersions.Current, length, DatasetHash.ChunkBytes, chunkHashes);
        var copy = new DatasetCopy(await DatasetLease.FolderAsync(store, Hash), manifest);
        if (!manifest.Describes(Hash) || !await copy.IsCompleteAsync(store))
            throw Incomplete();
        await store.PutAsync(
            StorePaths.Manifest(copy.Folder),
            StoredJson.Write(manifest, StoredJson.Default.DatasetManifest)
        );

        // The lease may have been ended early by someone who did not see the manifest.
        await DatasetLease.ExtendAsync(store, Hash, DatasetLease.AfterUpload);
        if (await DatasetLease.FolderAsync(store, Hash) != copy.Folder)
            throw Incomplete();
        LetGo();
    }

    public async Task Abandon()
    {
        await Task.WhenAll(writes)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        LetGo();
        await UnusedData.FreeUnfinishedAsync(store, Hash);
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        LetGo();
        return Task.CompletedTask;
    }

    private static InfluenceException Incomplete() =>
        new(
            FailureKind.BadInput,
            "The data changed, or was cleared away, while it was being uploaded. Try again once it is complete."
        );

    private void LetGo()
    {
        claim?.Dispose();
        claim = null;
    }

    private async Task WriteChunkAsync(int index, byte[][] segments) =>
        await store.WriteAsync(
            StorePaths.Chunk(await DatasetLease.FolderAsync(store, Hash), index, DatasetHash.OfChunk(segments)),
            stream => Segments.WriteAsync(segments, stream, CancellationToken.None),
            CancellationToken.None
        );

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
