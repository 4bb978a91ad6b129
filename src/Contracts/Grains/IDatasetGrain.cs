using System.Security.Cryptography;
using System.Text;
using Orleans.Concurrency;

namespace Influence.Contracts.Grains;

/// <summary>One dataset, keyed by the hash of its content. Every call can safely be repeated.</summary>
[Alias("influence.dataset")]
internal interface IDatasetGrain : IGrainWithStringKey
{
    /// <summary>
    /// Whether the store has it already, undamaged. If not, a length over the silo's limit is refused before any is
    /// sent.
    /// </summary>
    [Alias("exists")]
    Task<bool> Exists(long length);

    [Alias("put")]
    Task PutChunk(int index, Immutable<byte[][]> segments);

    /// <summary>Makes the dataset visible, once every chunk has arrived with the given hash.</summary>
    [Alias("commit")]
    Task Commit(long length, string[] chunkHashes);

    /// <summary>Frees the chunks of an upload that will not be committed.</summary>
    [Alias("abandon")]
    Task Abandon();
}

/// <summary>
/// A dataset's id is the hash of its chunks' hashes, so that a silo can check each chunk as it arrives.
/// </summary>
internal static class DatasetHash
{
    public const int ChunkBytes = 4 << 20;

    /// <summary>What a job's <c>data</c> starts with when it refers to uploaded content.</summary>
    public const string Prefix = "content:";

    /// <summary>What it starts with when it refers to the newest version of a named dataset.</summary>
    public const string NamePrefix = "store:";

    public static string OfChunk(byte[][] segments)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (byte[] segment in segments)
            hash.AppendData(segment);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public static string OfChunks(IEnumerable<string> chunkHashes) =>
        OfChunk([Encoding.ASCII.GetBytes(string.Concat(chunkHashes))]);
}
