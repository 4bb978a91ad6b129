using Influence.Contracts;
using Influence.Contracts.Datasets;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Grains.Storage;

namespace Influence.Grains.Datasets;

/// <summary>What a name stands for now.</summary>
internal sealed record NamedDataset(int FormatVersion, DatasetInfo Newest)
{
    public static async Task<DatasetInfo> OpenAsync(IBlobStore store, string name) =>
        (await store.FindAsync(StorePaths.Name(name), StoredJson.Default.NamedDataset)).Document?.Newest
        ?? throw new InfluenceException(
            FailureKind.BadInput,
            $"The store has no dataset named \"{name}\". Add it with: influence data put {name} FILE"
        );

    public static async Task<DatasetInfo[]> AllAsync(IBlobStore store)
    {
        async Task<DatasetInfo?> FindAsync(string name) =>
            (await store.FindAsync(StorePaths.Name(name), StoredJson.Default.NamedDataset)).Document?.Newest;
        return
        [
            .. (await Batches.MapAsync(await store.NamesInAsync(StorePaths.Names), FindAsync)).OfType<DatasetInfo>(),
        ];
    }

    /// <summary>The hashes of the content that names hold. A damaged name holds whatever has its mark.</summary>
    public static async Task<IEnumerable<string>> HeldAsync(IBlobStore store)
    {
        async Task<string[]> OfAsync(string name)
        {
            var (named, version) = await store.FindUnlessDamagedAsync(
                StorePaths.Name(name),
                StoredJson.Default.NamedDataset
            );
            return await HeldAsync(store, name, named, version);
        }

        var held = await Batches.MapAsync(await store.NamesInAsync(StorePaths.Names), OfAsync);
        return held.SelectMany(hashes => hashes);
    }

    /// <summary>The same for one name, given what was read of it. A version with no document means damage.</summary>
    public static async Task<string[]> HeldAsync(IBlobStore store, string name, NamedDataset? named, string? version)
    {
        async Task<string?> IfMarkedAsync(string hash) =>
            await store.ReadAsync(StorePaths.NameHolder(hash, name), CancellationToken.None) is null ? null : hash;
        return named is not null ? [DatasetManifest.HashOf(named.Newest.Content)]
            : version is null ? []
            :
            [
                .. (
                    await Batches.MapAsync(await store.IdsInAsync(StorePaths.Datasets), IfMarkedAsync)
                ).OfType<string>(),
            ];
    }

    public static string? NameIn(string reference) =>
        reference.StartsWith(DatasetHash.NamePrefix, StringComparison.Ordinal)
            ? reference[DatasetHash.NamePrefix.Length..]
            : null;

    /// <summary>
    /// The job with a name replaced by today's content, so that a later version cannot change it halfway.
    /// </summary>
    public static async Task<JobSpec> PinAsync(IBlobStore store, JobSpec spec) =>
        NameIn(spec.Data) is { } name
            ? spec with
            {
                Data = (await OpenAsync(store, name)).Content,
                DataName = spec.DataName ?? name,
            }
            : spec;
}
