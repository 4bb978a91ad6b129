using Influence.Client.Connecting;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Stores;

namespace Influence.Client;

/// <summary>The upkeep of a cluster's store.</summary>
public sealed class StoreClient
{
    internal const string TooOld = "The silos are too old for this. Upgrade them first.";

    private readonly Connection connection;

    internal StoreClient(Connection connection) => this.connection = connection;

    /// <summary>Verifies all data and reports, and that whatever a job or a name refers to is there.</summary>
    /// <param name="repair">Whether to mend what can be mended.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    public async Task<StoreReport> CheckAsync(bool repair = false, CancellationToken cancellationToken = default)
    {
        var id = Guid.NewGuid();
        StoreReport? report = null;
        while (report is null)
            report = await CallAsync(store => store.Check(id, repair), cancellationToken).ConfigureAwait(false);
        return report;
    }

    /// <summary>
    /// Frees all data that no job or name uses, without waiting for its period of grace, and returns how many bytes
    /// that was. It works on a full disk. Data that was uploaded and not yet used must be uploaded again.
    /// </summary>
    /// <param name="cancellationToken">Stops waiting.</param>
    public async Task<long> FreeAsync(CancellationToken cancellationToken = default)
    {
        var id = Guid.NewGuid();
        long? bytes = null;
        while (bytes is null)
            bytes = await CallAsync(store => store.Free(id), cancellationToken).ConfigureAwait(false);
        return bytes.Value;
    }

    /// <summary>Deletes the jobs that ended more than a given time ago, and returns them.</summary>
    /// <param name="olderThan">How long ago. A job that has not ended is never deleted.</param>
    /// <param name="dryRun">Whether to return them without deleting any.</param>
    /// <param name="cancellationToken">Stops partway.</param>
    public async Task<IReadOnlyList<JobStatus>> PruneAsync(
        TimeSpan olderThan,
        bool dryRun = false,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(olderThan, TimeSpan.Zero);
        var now = DateTimeOffset.UtcNow;
        var cutoff = olderThan < now - DateTimeOffset.MinValue ? now - olderThan : DateTimeOffset.MinValue;
        List<JobStatus> pruned = [];
        string? cursor = null;
        do
        {
            var page = await CallAsync(store => store.Prune(cutoff, !dryRun, cursor), cancellationToken)
                .ConfigureAwait(false);
            pruned.AddRange(page.Jobs);
            cursor = page.Next;
        } while (cursor is not null);
        return pruned;
    }

    /// <summary>
    /// About how many bytes the store holds, as estimated in the last few minutes or when last asked.
    /// </summary>
    /// <param name="cancellationToken">Stops waiting.</param>
    public Task<long> EstimateBytesAsync(CancellationToken cancellationToken = default) =>
        CallAsync(store => store.Bytes(), cancellationToken);

    internal Task<T> CallAsync<T>(Func<IStoreGrain, Task<T>> call, CancellationToken cancellation) =>
        connection.CallAsync(grains => call(Find(grains)), cancellation);

    private static IStoreGrain Find(IGrainFactory grains)
    {
        try
        {
            return grains.GetGrain<IStoreGrain>(0);
        }
        catch (ArgumentException)
        {
            throw new InfluenceException(FailureKind.System, TooOld);
        }
    }
}
