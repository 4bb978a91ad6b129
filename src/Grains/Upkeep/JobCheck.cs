using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;

namespace Influence.Grains.Upkeep;

/// <summary>The faults of jobs. What was written before <c>settled</c> may be left over.</summary>
internal sealed class JobCheck(IBlobStore store, DateTimeOffset settled)
{
    public async IAsyncEnumerable<Fault> OfAsync(string id)
    {
        var (stored, version) = await store.FindUnlessDamagedAsync(
            StorePaths.Checkpoint(id),
            StoredJson.Default.Checkpoint
        );
        var blobs = await store.DescribeAsync(StorePaths.Job(id), deep: true, CancellationToken.None);
        if (stored is null && version is not null)
        {
            // Only a job whose description is whole can start again.
            var fresh = Checkpoint.New(await JobRecords.ReadSpecAsync(store, id), JobState.Failed);
            yield return new(StorePaths.Checkpoint(id), $"It is damaged. {Resumable(id)}", () =>
                FailAsync(id, new(store, id, fresh, version), "Its checkpoint was damaged, so it must start again.")
            );
            yield break;
        }

        if (stored is null)
        {
            if (blobs.Count > 0 && blobs.All(blob => blob.Modified < settled))
                yield return new(
                    StorePaths.Job(id),
                    "It is left from a job that was never accepted, or was deleted.",
                    () => JobRecords.DeleteAsync(store, id)
                );
            yield break;
        }

        string hash = DatasetManifest.HashOf((await JobRecords.ReadSpecAsync(store, id)).Data);
        string holder = StorePaths.JobHolder(hash, id);
        if (await DatasetCopy.FindAsync(store, hash) is null)
            yield return new(StorePaths.Job(id), $"Its data is missing. {Damage.UploadAgain}");
        else if (await store.ReadAsync(holder, CancellationToken.None) is null)
            yield return new(StorePaths.Job(id), "It does not hold its data.", () =>
                DatasetHolds.HoldAsync(store, hash, holder)
            );
        if (stored.State != JobState.Succeeded)
            yield break;

        await foreach (var fault in OfReportAsync(id, new(store, id, stored, version)))
            yield return fault;
        bool IsOldScratch(BlobEntry blob) =>
            blob.Modified < settled && blob.Path.StartsWith(StorePaths.Scratch(id), StringComparison.Ordinal);
        if (blobs.Any(IsOldScratch))
            yield return new(StorePaths.Scratch(id), "The job no longer needs it.", () =>
                JobRecords.TidyAsync(store, id, JobState.Succeeded)
            );
    }

    private static string Resumable(string id) =>
        $"Repair marks the job as failed, so that influence jobs resume {id} computes it again.";

    private async IAsyncEnumerable<Fault> OfReportAsync(string id, CheckpointFile file)
    {
        string checksums = StorePaths.ReportChecksums(id);
        if (await store.FindUnlessDamagedAsync(checksums, StoredJson.Default.ChecksumList) is (null, not null))
            yield return new(checksums, "It is damaged, so the report is checked only by its shape.", () =>
                store.DeleteAsync(checksums, CancellationToken.None)
            );

        var report = await StoredReport.OpenAsync(store, id);
        var failing = new Lazy<Task>(() => FailAsync(id, file, "Part of its report was lost or damaged."));
        foreach (string name in file.Current.Files)
        {
            if (await report.FindDamageAsync(name) is { } how)
                yield return new(report.PathOf(name), $"{how} {Resumable(id)}", () => failing.Value);
        }
    }

    /// <summary>
    /// A job that is resumed replaces its report, and may fail or, under a time limit, find something else. So what is
    /// left of the report is copied aside first.
    /// </summary>
    private async Task FailAsync(string id, CheckpointFile file, string why)
    {
        string aside = StorePaths.EarlierReport(id, DateTimeOffset.UtcNow);
        var left = await store.ListAsync(StorePaths.Report(id), CancellationToken.None);
        foreach (string path in left)
        {
            await using var content = await store.OpenReadAsync(path, CancellationToken.None);
            await store.WriteAsync($"{aside}/{Path.GetFileName(path)}", content.CopyToAsync, CancellationToken.None);
        }

        string kept = left.Count == 0 ? "" : $" What was left of the report is in {aside} in the store.";
        var failed = file.Current.FailedBy(new InfluenceException(FailureKind.System, why + kept));
        await file.SaveAsync(failed with { Progress = 0, Files = [] });
    }
}
