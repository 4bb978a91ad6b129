using Influence.Analyses.Planning;
using Influence.Contracts;
using Influence.Grains.Storage;

namespace Influence.Grains.Jobs;

/// <summary>
/// The files that a job's slices leave for its report. Any silo may write one, so each has its checksum beside it.
/// Those of releases 1.0 and 1.1 have none.
/// </summary>
internal sealed class ScratchFiles(IBlobStore store, string jobId) : IJobFiles
{
    private readonly string folder = StorePaths.Scratch(jobId);

    /// <summary>Whether the failure is that one of the job's files is damaged or missing.</summary>
    public static bool AreLost(InfluenceException failure, string jobId) =>
        failure.Message.StartsWith($"{StorePaths.Scratch(jobId)}/", StringComparison.Ordinal);

    public void Write(string name, Action<Stream> write)
    {
        var files = new BlobFiles(store, folder);
        files.Write(name, write);
        files.WriteChecksums(ChecksumPath(name));
    }

    public Stream OpenRead(string name)
    {
        var (list, _) = store.FindAsync(ChecksumPath(name), StoredJson.Default.ChecksumList).GetAwaiter().GetResult();
        var content = new BlobFiles(store, folder).OpenRead(name);
        if (list?.Files.GetValueOrDefault(name)?.Matches(content) is false)
        {
            content.Dispose();
            throw Damage.Of(StorePaths.File(folder, name), "It does not match its checksum.");
        }

        content.Position = 0;
        return content;
    }

    private string ChecksumPath(string name) => StorePaths.File(folder, $"{name}.checksum.json");
}
