using Influence.Analyses.Planning;
using Influence.Contracts.Serialization;

namespace Influence.Grains.Storage;

/// <summary>
/// A folder of the store for code on a compute thread, where waiting blocks no grain. It takes the checksum of each
/// file that it writes.
/// </summary>
internal sealed class BlobFiles(IBlobStore store, string folder) : IJobFiles
{
    private readonly Dictionary<string, FileChecksum> written = [];

    public void Write(string name, Action<Stream> write)
    {
        Task Fill(Stream stream)
        {
            written[name] = FileChecksum.OfWriting(stream, write);
            return Task.CompletedTask;
        }

        store.WriteAsync(StorePaths.File(folder, name), Fill, CancellationToken.None).GetAwaiter().GetResult();
    }

    public Stream OpenRead(string name) =>
        store.OpenReadAsync(StorePaths.File(folder, name), CancellationToken.None).GetAwaiter().GetResult();

    /// <summary>Stores the checksums of all that it has written.</summary>
    public void WriteChecksums(string path) =>
        store
            .PutAsync(path, StoredJson.Write(new(FormatVersions.Current, written), StoredJson.Default.ChecksumList))
            .GetAwaiter()
            .GetResult();
}
