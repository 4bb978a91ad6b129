using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Stores;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Queueing;
using Influence.Grains.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Influence.Grains.Upkeep;

/// <summary>Each silo has its own, so that none waits for another.</summary>
[Reentrant]
[StatelessWorker(1)]
[GrainType("store")]
internal sealed class StoreGrain(IBlobStore store, SiloRole role, ILogger<StoreGrain> logger) : Grain, IStoreGrain
{
    private const int JobsPerPruning = 100;
    private const int DeletionsAtOnce = 8;

    private static readonly TimeSpan CallPatience = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan QueuePatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan SizeLifetime = TimeSpan.FromMinutes(5);

    private readonly JobIndex index = new(store);
    private readonly Dictionary<Guid, Task> chores = [];
    private (Task<long> Bytes, DateTimeOffset Begun)? size;

    public async Task<JobPage> Page(int size, string? cursor)
    {
        var page = await Task.Run(() => index.PageAsync(size, cursor));
        if (role.Service is null || !page.Jobs.Any(job => job.State == JobState.Queued))
            return page;

        // A list is worth having without places, if the queue's silo does not answer.
        var asking = GrainFactory.GetGrain<IQueueGrain>(0).Waiting();
        await Task.WhenAny(asking, Task.Delay(QueuePatience));
        asking.Ignore();
        string[] waiting = asking.IsCompletedSuccessfully ? asking.Result : [];
        JobStatus Placed(JobStatus job) =>
            job.State == JobState.Queued && Array.IndexOf(waiting, job.Id) is >= 0 and var place
                ? job with
                {
                    QueuePosition = place + 1,
                }
                : job;
        return page with { Jobs = page.Jobs.Select(Placed).ToArray() };
    }

    public async Task<JobPage> Prune(DateTimeOffset cutoff, bool delete, string? cursor)
    {
        var page = await Task.Run(() => index.PageAsync(JobsPerPruning, cursor ?? JobIndex.CursorAt(cutoff)));
        JobStatus[] old = [.. page.Jobs.Where(job => job.Ended < cutoff)];
        if (delete && old.Length > 0)
        {
            foreach (var jobs in old.Chunk(DeletionsAtOnce))
                await Task.WhenAll(jobs.Select(job => GrainFactory.GetGrain<ICoordinatorGrain>(job.Id).Delete()));
            logger.Pruned(old.Length, cutoff);
        }

        return page with
        {
            Jobs = old,
        };
    }

    public Task<StoreReport?> Check(Guid id, bool repair) =>
        AwaitAsync<StoreReport?>(id, async () => await new StoreCheck(store, DateTimeOffset.UtcNow).RunAsync(repair));

    public Task<long?> Free(Guid id) => AwaitAsync<long?>(id, async () => await UnusedData.FreeAllAsync(store));

    /// <summary>Every command asks, so it gets the last estimate while the next is made.</summary>
    public Task<long> Bytes()
    {
        var last = size?.Bytes;
        if (size is not { Bytes.IsFaulted: false } known || DateTimeOffset.UtcNow - known.Begun > SizeLifetime)
            size = known = (Task.Run(() => StoreSize.EstimateAsync(store)), DateTimeOffset.UtcNow);
        return last is { IsCompletedSuccessfully: true } ? last : known.Bytes;
    }

    /// <summary>Starts long work at its first call, and answers null for as long as it goes on.</summary>
    private async Task<T?> AwaitAsync<T>(Guid id, Func<Task<T>> start)
    {
        if (chores.GetValueOrDefault(id) is not Task<T> work)
            chores[id] = work = Task.Run(start);
        if (await Task.WhenAny(work, Task.Delay(CallPatience)) != work)
            return default;
        chores.Remove(id);
        return work.Exception is { } failure ? throw Failures.Describe(failure) : await work;
    }
}
