using Influence.Contracts;
using Influence.Grains.Datasets;
using Influence.Grains.Storage;

namespace Influence.Grains.Upkeep;

/// <summary>The faults of datasets and their names. What was written before <c>settled</c> may be left over.</summary>
internal sealed class DatasetCheck(IBlobStore store, DateTimeOffset settled)
{
    public async IAsyncEnumerable<Fault> OfContentAsync(string hash)
    {
        var blobs = await store.DescribeAsync(StorePaths.Dataset(hash), deep: true, CancellationToken.None);
        foreach (var mark in blobs.Where(blob => blob.Modified < settled))
        {
            if (StorePaths.JobOfHolder(mark.Path) is { } job && await ReadAsync(StorePaths.Spec(job)) is null)
                yield return new(mark.Path, "It holds the data for a job that is gone.", () => DeleteAsync(mark.Path));
            if (StorePaths.NameOfHolder(mark.Path) is { } name && await ReadAsync(StorePaths.Name(name)) is null)
                yield return new(mark.Path, "It holds the data for a name that is gone.", () => DeleteAsync(mark.Path));
        }

        if (UnusedData.IsAbandoned(store, hash, blobs, settled))
            yield return new(StorePaths.Dataset(hash), "It is left from an upload that was cut short.", () =>
                UnusedData.FreeUnfinishedAsync(store, hash)
            );
        var lease = await store.FindUnlessDamagedAsync(StorePaths.Lease(hash), StoredJson.Default.DatasetLease);
        if (lease is (null, not null))
            yield return new(StorePaths.Lease(hash), "It is damaged.", () =>
                DatasetLease.ExtendAsync(store, hash, DatasetLease.AfterUpload)
            );
        foreach (var blob in await FindDamageAsync(hash))
            yield return FaultOf(blob);
    }

    public async IAsyncEnumerable<Fault> OfNameAsync(string name)
    {
        var (named, _) = await store.FindAsync(StorePaths.Name(name), StoredJson.Default.NamedDataset);
        if (
            named is not null
            && await DatasetCopy.FindAsync(store, DatasetManifest.HashOf(named.Newest.Content)) is null
        )
            yield return new(
                StorePaths.Name(name),
                $"Its content is missing. Store it again: influence data put {name} FILE"
            );
    }

    /// <summary>
    /// Without a manifest it is an unfinished upload, with no hashes to be held to. A manifest from a later release
    /// is not ours to judge, and throws.
    /// </summary>
    private async Task<DamagedBlob[]> FindDamageAsync(string hash)
    {
        try
        {
            return await DatasetCopy.FindAsync(store, hash) is { } copy
                ? await copy.FindDamageAsync(store, CancellationToken.None)
                : [];
        }
        catch (InfluenceException error) when (Damage.Explains(error))
        {
            return [new(StorePaths.Manifest(await DatasetLease.FolderAsync(store, hash)), DatasetCopy.WrongHash)];
        }
    }

    /// <summary>
    /// Only an upload has the right bytes. Removing the wrong ones keeps them from releases that do not verify.
    /// </summary>
    private Fault FaultOf(DamagedBlob blob) =>
        new(blob.Path, $"{blob.How} {Damage.UploadAgain}", blob.IsMissing ? null : () => DeleteAsync(blob.Path))
        {
            MendsInPart = true,
        };

    private Task<VersionedBlob?> ReadAsync(string path) => store.ReadAsync(path, CancellationToken.None);

    private Task DeleteAsync(string path) => store.DeleteAsync(path, CancellationToken.None);
}
