using Influence.Contracts.Grains;
using Influence.Contracts.Transport;
using Influence.Grains;
using Influence.Grains.Datasets;
using Influence.Grains.Storage;
using Influence.Grains.Workers;
using Influence.Silo.Stores;
using Microsoft.Extensions.Logging;

namespace Influence.Silo.Operations;

/// <summary>What keeps a silo fit to run for months. The <see cref="Keeper"/> says when.</summary>
internal sealed class Chores(
    IBlobStore store,
    SiloRole role,
    PlanCache plans,
    IGrainFactory grains,
    IClusterMembershipService membership,
    ILogger<Chores> logger,
    TlsIdentity? tls = null
)
{
    private const long BytesWorthReturning = 200 << 20;

    // The threads of a job that was stopped may let go of its data only after the first collection.
    private const int CollectionsAfterAJob = 2;

    private static readonly TimeSpan PlanLifetime = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan BuildLifetime = TimeSpan.FromSeconds(10);

    private long plansDropped;
    private int collectionsDue;
    private DateTimeOffset nextExpiryCheck;

    /// <summary>An hour, unless jobs are kept for less.</summary>
    public TimeSpan ClearingPeriod =>
        role.Service?.Retention is { TotalHours: < 1 } brief ? brief : TimeSpan.FromHours(1);

    /// <summary>An idle process never collects by itself, and so would keep a finished job's memory.</summary>
    public void FreeMemory()
    {
        plans.ForgetIdle(PlanLifetime, BuildLifetime);
        var (held, dropped) = plans.Counts;
        if (dropped > plansDropped)
            (plansDropped, collectionsDue) = (dropped, CollectionsAfterAJob);

        // While other jobs run, they use the memory again, and compacting it would hold them up.
        if (held > 0 || collectionsDue == 0)
            return;
        collectionsDue--;
        if (Math.Max(GC.GetTotalMemory(false), GC.GetGCMemoryInfo().TotalCommittedBytes) > BytesWorthReturning)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>Once a day.</summary>
    public void WarnOfExpiry()
    {
        var now = DateTimeOffset.UtcNow;
        if (now < nextExpiryCheck)
            return;
        nextExpiryCheck = now.AddDays(1);
        if (tls?.ExpiryWarning(now) is { } warning)
            logger.Expiring(warning);
    }

    public async Task ClearStoreAsync(CancellationToken stopping)
    {
        if (store is AzureStore azure)
            await new StoreDirectory(azure).ClearAsync(membership.CurrentSnapshot);
        if (role.Service?.Retention is { } retention)
            await PruneAsync(retention, stopping);
        await UnusedData.FreeExpiredAsync(store, DateTimeOffset.UtcNow);
    }

    private async Task PruneAsync(TimeSpan retention, CancellationToken stopping)
    {
        var cutoff = DateTimeOffset.UtcNow - retention;
        string? cursor = null;
        do cursor = (await grains.GetGrain<IStoreGrain>(0).Prune(cutoff, delete: true, cursor)).Next;
        while (cursor is not null && !stopping.IsCancellationRequested);
    }
}
