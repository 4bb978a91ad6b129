using Influence.Contracts;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;

namespace Influence.Grains.Datasets;

/// <summary>
/// Frees content that no job or name holds: when its <see cref="DatasetLease"/> has run out, or early. To free it
/// early, the lease is ended first and the content looked at again. Whoever holds or completes content extends the
/// lease afterwards, so that one of the two sees the other.
/// </summary>
internal sealed class UnusedData
{
    private static readonly DateTimeOffset Ended = DateTimeOffset.UnixEpoch;

    private readonly IBlobStore store;
    private readonly string hash;
    private readonly Queue<BlobEntry> left = [];
    private long freed;

    private UnusedData(IBlobStore store, string hash) => (this.store, this.hash) = (store, hash);

    private delegate bool MayGoEarly(string hash, IReadOnlyList<BlobEntry> blobs);

    /// <summary>Frees what is past its lease by then, and uploads that were abandoned.</summary>
    /// <param name="store">The store.</param>
    /// <param name="now">A time no later than this call, so that a name given meanwhile has a later lease.</param>
    public static Task FreeExpiredAsync(IBlobStore store, DateTimeOffset now) =>
        FreeUnnamedAsync(store, now, (hash, blobs) => IsAbandoned(store, hash, blobs, now - JobRecords.SettlingTime));

    /// <summary>
    /// Frees all of it, whatever its lease, with what killed writes left. It returns how many bytes that was.
    /// </summary>
    public static async Task<long> FreeAllAsync(IBlobStore store) =>
        store.DeleteDrafts(StorePaths.Datasets)
        + store.DeleteDrafts(StorePaths.Jobs)
        + await FreeUnnamedAsync(store, DateTimeOffset.UtcNow, (_, _) => true);

    /// <summary>
    /// Frees an upload that will not be completed, unless another process is sending the same content.
    /// </summary>
    public static async Task FreeUnfinishedAsync(IBlobStore store, string hash)
    {
        bool IsUnfinished(string _, IReadOnlyList<BlobEntry> blobs) =>
            IsAbandoned(store, hash, blobs, DateTimeOffset.MaxValue);
        var upload = new UnusedData(store, hash);

        // No lease counts as run out, since the names have not been read.
        if (IsUnfinished(hash, await upload.ListAsync()))
            await upload.FreeAsync(Ended, IsUnfinished);
    }

    /// <summary>
    /// Whether the blobs are half an upload whose process has let go of it or, where the store cannot tell, that has
    /// lain since before <paramref name="settled"/>.
    /// </summary>
    public static bool IsAbandoned(
        IBlobStore store,
        string hash,
        IReadOnlyList<BlobEntry> blobs,
        DateTimeOffset settled
    ) =>
        blobs.Count > 0
        && !blobs.Any(blob => StorePaths.IsManifest(blob.Path) || StorePaths.IsHolder(blob.Path))
        && (!store.IsClaimed(StorePaths.Lease(hash)) ?? blobs.All(blob => blob.Modified < settled));

    private static async Task<long> FreeUnnamedAsync(IBlobStore store, DateTimeOffset now, MayGoEarly mayGoEarly)
    {
        var named = await NamedDataset.HeldAsync(store);
        long bytes = 0;
        foreach (string hash in (await store.IdsInAsync(StorePaths.Datasets)).Except(named))
            bytes += await new UnusedData(store, hash).FreeAsync(now, mayGoEarly);
        return bytes;
    }

    private async Task<long> FreeAsync(DateTimeOffset now, MayGoEarly mayGoEarly)
    {
        bool MayGo(IReadOnlyList<BlobEntry> blobs) =>
            !blobs.Any(blob => StorePaths.IsHolder(blob.Path)) && mayGoEarly(hash, blobs);
        var (lease, version) = await DatasetLease.FindAsync(store, hash);
        var found = await ListAsync();
        if (found.Count == 0 || found.Any(blob => StorePaths.JobOfHolder(blob.Path) is not null))
            return 0;

        // Release 1.0 kept no leases, and promised an upload a day.
        var (until, copy) = (lease?.Until ?? now + DatasetLease.AfterUpload, lease?.Copy ?? 0);
        if (until >= now)
        {
            if (!MayGo(found))
            {
                if (lease is null)
                    await DatasetLease.TryWriteAsync(store, hash, until, copy, null);
                return 0;
            }

            if (!await TryWriteLeaseAsync(Ended, copy, version))
                return freed;
            (lease, version) = await DatasetLease.FindAsync(store, hash);
            if (lease?.Until != Ended || lease.Copy != copy)
                return freed;
            if (await ListAsync() is { Count: > 0 } again && !MayGo(again))
            {
                await DatasetLease.TryWriteAsync(store, hash, until, copy, version);
                return freed;
            }
        }

        if (!await TryWriteLeaseAsync(Ended, copy + 1, version))
            return freed;
        while (left.Count > 0)
            await DeleteNextAsync();
        return freed + store.DeleteDrafts(StorePaths.Dataset(hash));
    }

    /// <summary>The manifest goes first, so that nobody comes to rely on content that is half gone.</summary>
    private async Task<IReadOnlyList<BlobEntry>> ListAsync()
    {
        var blobs = await store.DescribeAsync(StorePaths.Dataset(hash), deep: true, CancellationToken.None);
        left.Clear();
        foreach (var blob in blobs.OrderByDescending(blob => StorePaths.IsManifest(blob.Path)))
            left.Enqueue(blob);
        return blobs;
    }

    /// <summary>
    /// On a full disk it deletes until there is room. Nobody else can write a lease or a mark there either.
    /// </summary>
    private async Task<bool> TryWriteLeaseAsync(DateTimeOffset until, int copy, string? expected)
    {
        while (true)
        {
            try
            {
                return await DatasetLease.TryWriteAsync(store, hash, until, copy, expected);
            }
            catch (InfluenceException error) when (FullDisk.Explains(error))
            {
                if (left.Count == 0)
                    return false;
                await DeleteNextAsync();
            }
        }
    }

    private async Task DeleteNextAsync()
    {
        var blob = left.Dequeue();
        await store.DeleteAsync(blob.Path, CancellationToken.None);
        freed += blob.Bytes;
    }
}
