using Influence.Contracts.Serialization;
using Influence.Grains.Storage;

namespace Influence.Grains.Datasets;

/// <summary>
/// Until when content is kept even if nothing holds it, and which copy of it is in use. Whoever is about to rely on
/// content extends its lease; whoever frees content first moves an expired lease on to the next copy. Both are
/// conditional writes, so one of them loses. A copy's paths are never used again, so no deletion, however late, can
/// touch a later upload. That is why a lease outlives its content.
/// </summary>
internal sealed record DatasetLease(int FormatVersion, DateTimeOffset Until, int Copy)
{
    public static readonly TimeSpan AfterUpload = TimeSpan.FromDays(1);
    public static readonly TimeSpan AfterUse = TimeSpan.FromHours(1);

    // Extending by more than is asked lets the next callers go without a write.
    private static readonly TimeSpan Margin = TimeSpan.FromMinutes(5);

    /// <summary>The folder of the copy in use.</summary>
    public static async Task<string> FolderAsync(IBlobStore store, string hash) =>
        StorePaths.Copy(hash, (await FindAsync(store, hash)).Lease?.Copy ?? 0);

    /// <summary>Keeps the content for at least this long from now.</summary>
    public static async Task ExtendAsync(IBlobStore store, string hash, TimeSpan period)
    {
        while (true)
        {
            var (lease, version) = await FindAsync(store, hash);
            var until = DateTimeOffset.UtcNow + period;
            if (lease?.Until >= until || await TryWriteAsync(store, hash, until + Margin, lease?.Copy ?? 0, version))
                return;
        }
    }

    /// <summary>
    /// A lease that is damaged stands for the newest copy, and does not run out until it is written anew.
    /// </summary>
    public static async Task<(DatasetLease? Lease, string? Version)> FindAsync(IBlobStore store, string hash)
    {
        var (lease, version) = await store.FindUnlessDamagedAsync(
            StorePaths.Lease(hash),
            StoredJson.Default.DatasetLease
        );
        if (lease is not null || version is null)
            return (lease, version);
        var folders = await store.FoldersAsync(StorePaths.Dataset(hash), CancellationToken.None);
        int newest = folders.Select(StorePaths.CopyNumber).DefaultIfEmpty().Max();
        return (new(FormatVersions.Current, DateTimeOffset.UtcNow + Margin, newest), version);
    }

    public static async Task<bool> TryWriteAsync(
        IBlobStore store,
        string hash,
        DateTimeOffset until,
        int copy,
        string? expected
    )
    {
        try
        {
            var lease = new DatasetLease(FormatVersions.Current, until, copy);
            await store.PutIfAsync(StorePaths.Lease(hash), lease, StoredJson.Default.DatasetLease, expected);
            return true;
        }
        catch (BlobConflictException)
        {
            return false;
        }
    }
}
