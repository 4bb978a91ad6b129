using System.Security.Cryptography;
using Influence.Contracts.Grains;
using Influence.Grains.Storage;

namespace Influence.Grains.Datasets;

/// <summary>A blob of a dataset that is not what was uploaded, and a sentence on how.</summary>
internal sealed record DamagedBlob(string Path, string How, bool IsMissing = false);

/// <summary>The copy of some content that is in use: its folder and its manifest.</summary>
internal sealed record DatasetCopy(string Folder, DatasetManifest Manifest)
{
    public const string WrongHash = "It does not match its hash.";

    // Small enough to stay in the processor's cache between being read and being hashed.
    private const int HashingBytes = 64 << 10;

    public static async Task<DatasetCopy?> FindAsync(IBlobStore store, string hash)
    {
        string folder = await DatasetLease.FolderAsync(store, hash);
        var (manifest, _) = await store.FindAsync(StorePaths.Manifest(folder), StoredJson.Default.DatasetManifest);
        return manifest is null ? null
            : manifest.Describes(hash) ? new DatasetCopy(folder, manifest)
            : throw Damage.Of(StorePaths.Manifest(folder), WrongHash);
    }

    public static async Task<DatasetCopy> OpenAsync(IBlobStore store, string hash) =>
        await FindAsync(store, hash) ?? throw DatasetManifest.Missing(DatasetHash.Prefix + hash);

    public string Chunk(int index) => StorePaths.Chunk(Folder, index, Manifest.Chunks[index]);

    /// <summary>
    /// The way to the content, once all of it is verified. Verifying as it is read would not do: a format's decoder
    /// takes any error from its stream for a fault of the user's file.
    /// </summary>
    public async Task<Func<Stream>> VerifiedAsync(IBlobStore store, CancellationToken cancellation) =>
        await Persistence.ThroughOutagesAsync(() => FindDamageAsync(store, cancellation), cancellation)
            is [var first, ..]
            ? throw Damage.Of(first.Path, first.How)
            : () => new DatasetStream(store, this, cancellation);

    /// <summary>Whether every chunk is there, at its length.</summary>
    public async Task<bool> IsCompleteAsync(IBlobStore store)
    {
        var lengths = await LengthsAsync(store);
        return Manifest
            .Chunks.Index()
            .All(chunk => lengths.GetValueOrDefault(Chunk(chunk.Index)) == Manifest.LengthOf(chunk.Index));
    }

    /// <summary>Hashes every chunk, several at a time.</summary>
    public async Task<DamagedBlob[]> FindDamageAsync(IBlobStore store, CancellationToken cancellation)
    {
        var lengths = await LengthsAsync(store);
        async Task<DamagedBlob?> CheckAsync(int index)
        {
            cancellation.ThrowIfCancellationRequested();
            string path = Chunk(index);
            if (!lengths.TryGetValue(path, out long length))
                return new(path, "It is missing.", IsMissing: true);
            if (await HashAsync(store, path, cancellation) != Manifest.Chunks[index])
                return new(path, length < Manifest.LengthOf(index) ? "It is cut short." : WrongHash);
            return length == Manifest.LengthOf(index) ? null : new(StorePaths.Manifest(Folder), "Its length is wrong.");
        }

        var found = await Batches.MapAsync([.. Enumerable.Range(0, Manifest.Chunks.Length)], CheckAsync);
        return [.. found.OfType<DamagedBlob>()];
    }

    private static async Task<string> HashAsync(IBlobStore store, string path, CancellationToken cancellation)
    {
        await using var chunk = await store.OpenReadAsync(path, cancellation);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[HashingBytes];
        while (chunk.Read(buffer) is > 0 and var read)
            hash.AppendData(buffer, 0, read);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private async Task<Dictionary<string, long>> LengthsAsync(IBlobStore store) =>
        (await store.DescribeAsync(Folder, deep: false, CancellationToken.None)).ToDictionary(
            blob => blob.Path,
            blob => blob.Bytes
        );
}
