using Influence.Contracts;
using Influence.Contracts.Datasets;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;
using Orleans.Concurrency;

namespace Influence.Grains;

/// <summary>Each silo has its own, so that none waits for another. Conditional writes keep them in step.</summary>
[Reentrant]
[StatelessWorker(1)]
[GrainType("catalog")]
internal sealed class CatalogGrain(IBlobStore store) : Grain, ICatalogGrain
{
    private readonly Turns turns = new();

    public async Task<string[]> JobIds() =>
        [.. (await store.IdsInAsync(StorePaths.Jobs)).Order(StringComparer.Ordinal)];

    public Task<JobStatus[]> Jobs(string[] ids) => StoredStatus.ListAsync(store, ids);

    public Task<DatasetInfo[]> Datasets() => NamedDataset.AllAsync(store);

    public Task<DatasetInfo> Dataset(string name) => NamedDataset.OpenAsync(store, name);

    public Task<DatasetInfo> NameDataset(string name, string reference) =>
        turns.TakeAsync(async () =>
        {
            var (old, version) = await store.FindUnlessDamagedAsync(
                StorePaths.Name(name),
                StoredJson.Default.NamedDataset
            );
            if (old?.Newest.Content == reference)
                return old.Newest;
            string hash = DatasetManifest.HashOf(reference);
            string[] former = [.. (await NamedDataset.HeldAsync(store, name, old, version)).Except([hash])];
            var manifest = await DatasetHolds.HoldAsync(store, hash, StorePaths.NameHolder(hash, name));
            var newest = new DatasetInfo
            {
                Name = name,
                Version = (old?.Newest.Version ?? 0) + 1,
                Content = reference,
                Bytes = manifest.Length,
                Updated = DateTimeOffset.UtcNow,
            };
            await GrantGraceAsync(former);
            await SaveAsync(new(FormatVersions.Current, newest), version);
            await UnmarkAsync(name, former);
            return newest;
        });

    public Task DeleteDataset(string name) =>
        turns.TakeAsync(async () =>
        {
            var (old, version) = await store.FindUnlessDamagedAsync(
                StorePaths.Name(name),
                StoredJson.Default.NamedDataset
            );
            string[] former = await NamedDataset.HeldAsync(store, name, old, version);
            await GrantGraceAsync(former);
            await store.DeleteAsync(StorePaths.Name(name), CancellationToken.None);
            await UnmarkAsync(name, former);
        });

    public Task<string[]> ScheduleNames() => store.NamesInAsync(StorePaths.Schedules);

    private async Task SaveAsync(NamedDataset named, string? version)
    {
        try
        {
            await store.PutIfAsync(StorePaths.Name(named.Newest.Name), named, StoredJson.Default.NamedDataset, version);
        }
        catch (InfluenceException error) when (FullDisk.Explains(error))
        {
            // The mark would keep the content from being freed, and that may be what has filled the disk.
            await UnmarkAsync(named.Newest.Name, [DatasetManifest.HashOf(named.Newest.Content)]);
            throw;
        }
    }

    private Task GrantGraceAsync(string[] hashes) =>
        Task.WhenAll(hashes.Select(hash => DatasetHolds.GrantGraceAsync(store, hash)));

    private Task UnmarkAsync(string name, string[] hashes) =>
        Task.WhenAll(
            hashes.Select(hash => store.DeleteAsync(StorePaths.NameHolder(hash, name), CancellationToken.None))
        );
}
