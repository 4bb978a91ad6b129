using System.Text;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Influence.Grains.Datasets;
using Influence.Grains.Storage;

namespace Influence.Grains.Jobs;

/// <summary>
/// Puts a job in the store and takes it out. Its checkpoint comes last and goes last, so either can be repeated after a
/// crash.
/// </summary>
internal static class JobRecords
{
    /// <summary>How long a change of several writes may stay half made before it counts as abandoned.</summary>
    public static readonly TimeSpan SettlingTime = TimeSpan.FromHours(1);

    /// <summary>
    /// Stores a job. One that is <paramref name="queued"/> is the silos' to finish; any other belongs to the command
    /// that made it.
    /// </summary>
    public static async Task<CheckpointFile> CreateAsync(IBlobStore store, string jobId, JobSpec spec, bool queued)
    {
        try
        {
            return await WriteAsync(store, jobId, spec, queued);
        }
        catch (InfluenceException error) when (FullDisk.Explains(error))
        {
            // Half a job would hold its data, which may be what has filled the disk.
            string hash = DatasetManifest.HashOf((await NamedDataset.PinAsync(store, spec)).Data);
            await store.DeleteAsync(StorePaths.JobHolder(hash, jobId), CancellationToken.None);
            await DeleteAsync(store, jobId);
            throw;
        }
    }

    public static async Task<JobSpec> ReadSpecAsync(IBlobStore store, string jobId) =>
        (await store.FindAsync(StorePaths.Spec(jobId), JobJson.Default.JobSpec)).Document
        ?? throw new InfluenceException(FailureKind.System, $"{StorePaths.Spec(jobId)} is missing from the store.");

    /// <summary>Refuses another job under a used id.</summary>
    public static async Task RequireSameAsync(IBlobStore store, string jobId, JobSpec spec)
    {
        if (!IsSame(spec, await ReadSpecAsync(store, jobId)))
            throw new InfluenceException(
                FailureKind.BadInput,
                $"The idempotency key was used for a different job, {jobId}. Use another key, or delete that job."
            );
    }

    public static async Task DeleteAsync(IBlobStore store, string jobId)
    {
        if (await FindDataAsync(store, jobId) is { } hash)
        {
            await DatasetHolds.GrantGraceAsync(store, hash);
            await store.DeleteAsync(StorePaths.JobHolder(hash, jobId), CancellationToken.None);
        }

        await store.DeleteFolderAsync(StorePaths.Report(jobId), CancellationToken.None);
        await store.DeleteFolderAsync(StorePaths.Scratch(jobId), CancellationToken.None);
        await store.DeleteAsync(StorePaths.Spec(jobId), CancellationToken.None);
        await store.DeleteFolderAsync(StorePaths.Job(jobId), CancellationToken.None);
        await store.DeleteAsync(StorePaths.Queued(jobId), CancellationToken.None);
    }

    /// <summary>
    /// Deletes what a submission left without a checkpoint, once its client has had time to repeat it and any write
    /// that timed out has had time to land.
    /// </summary>
    public static async Task DeleteUnacceptedAsync(IBlobStore store, string jobId)
    {
        var blobs = await store.DescribeAsync(StorePaths.Job(jobId), deep: false, CancellationToken.None);
        if (blobs.All(blob => DateTimeOffset.UtcNow - blob.Modified > SettlingTime))
            await DeleteAsync(store, jobId);
    }

    /// <summary>Clears away what a job that has ended no longer needs.</summary>
    public static async Task TidyAsync(IBlobStore store, string jobId, JobState end)
    {
        await store.DeleteFolderAsync(
            end == JobState.Succeeded ? StorePaths.Scratch(jobId) : StorePaths.Report(jobId),
            CancellationToken.None
        );
        await store.DeleteAsync(StorePaths.Queued(jobId), CancellationToken.None);
    }

    private static async Task<CheckpointFile> WriteAsync(IBlobStore store, string jobId, JobSpec spec, bool queued)
    {
        // An earlier attempt's write may still land, so the first that does decides which version of a name is read.
        var (earlier, version) = await store.FindAsync(StorePaths.Spec(jobId), JobJson.Default.JobSpec);
        bool isRepeat = earlier is not null && IsSame(spec, earlier);
        spec = isRepeat && earlier is not null ? earlier : await NamedDataset.PinAsync(store, spec);
        string hash = DatasetManifest.HashOf(spec.Data);
        await DatasetHolds.HoldAsync(store, hash, StorePaths.JobHolder(hash, jobId));
        byte[] json = DocumentChecksum.Append(Encoding.UTF8.GetBytes(JobJson.Write(spec)));
        if (!isRepeat)
            await Task.Run(() => store.WriteIfAsync(StorePaths.Spec(jobId), json, version, CancellationToken.None));
        if (queued)
            await store.MarkAsync(StorePaths.Queued(jobId));
        var file = new CheckpointFile(store, jobId, Checkpoint.New(spec, queued ? JobState.Queued : JobState.Running));
        await file.SaveAsync(file.Current);
        return file;
    }

    /// <summary>A name may have moved on to newer content since the job was stored, and is the same request.</summary>
    private static bool IsSame(JobSpec spec, JobSpec stored)
    {
        if (NamedDataset.NameIn(spec.Data) is { } name)
            spec = spec with { Data = stored.Data, DataName = spec.DataName ?? name };
        return JobJson.Write(spec) == JobJson.Write(stored);
    }

    /// <summary>The hash of the job's data. A damaged job has none, so that it can still be deleted.</summary>
    private static async Task<string?> FindDataAsync(IBlobStore store, string jobId)
    {
        try
        {
            var (spec, _) = await store.FindAsync(StorePaths.Spec(jobId), JobJson.Default.JobSpec);
            return spec is null ? null : DatasetManifest.HashOf(spec.Data);
        }
        catch (InfluenceException error) when (error.Kind == FailureKind.System)
        {
            return null;
        }
    }
}
