using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Grains.Storage;

namespace Influence.Grains.Jobs;

/// <summary>What the store says of a job that is not running here.</summary>
internal static class StoredStatus
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(30);

    /// <summary>A job that cannot be read is listed with the reason, so that it does not hide the rest.</summary>
    public static async Task<JobStatus[]> ListAsync(IBlobStore store, IReadOnlyList<string> ids)
    {
        async Task<JobStatus?> ReadAsync(string id)
        {
            try
            {
                return await CheckpointFile.FindAsync(store, id) is { } file
                    ? await OfAsync(store, id, file.Current)
                    : null;
            }
            catch (InfluenceException error) when (error.Kind == FailureKind.System)
            {
                return new JobStatus
                {
                    Id = id,
                    State = JobState.Failed,
                    Error = error.Message,
                    ErrorKind = error.Kind,
                };
            }
        }

        return [.. (await Batches.MapAsync(ids, ReadAsync)).OfType<JobStatus>()];
    }

    /// <summary>
    /// A job whose process has died still has a checkpoint that says it runs. If it is in the queue's folder it waits
    /// for a silo, and otherwise it has failed.
    /// </summary>
    public static async Task<JobStatus> OfAsync(IBlobStore store, string id, Checkpoint stored)
    {
        if (stored.HasEnded())
            return stored.ToStatus(id);
        bool isSilent = DateTimeOffset.UtcNow - stored.Written > LongestSilence;
        if (store.IsClaimed(StorePaths.Checkpoint(id)) ?? !isSilent)
            return stored.ToStatus(id);
        string advice = $"To go on with it: influence jobs resume {id}";
        if (await store.ReadAsync(StorePaths.Queued(id), CancellationToken.None) is not null)
            return isSilent && stored.State == JobState.Running
                ? stored.ToStatus(id) with
                {
                    State = JobState.Queued,
                    Notices = [$"Nothing seems to be working on this job. {advice}"],
                }
                : stored.ToStatus(id);

        // A job that has just ended has let go too.
        if (await CheckpointFile.FindAsync(store, id) is { Current: var latest } && latest.Written != stored.Written)
            return latest.ToStatus(id);
        var killed = new InfluenceException(FailureKind.System, "The command that ran this job was killed.");
        return stored.FailedBy(killed).ToStatus(id);
    }
}
