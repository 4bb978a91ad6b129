using System.Diagnostics;
using Influence.Analyses.Planning;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;

namespace Influence.Grains.Workers;

/// <summary>This silo's plans, so that it reads a job's data and builds its design once for all its workers.</summary>
internal sealed class PlanCache(IBlobStore store, IJobPlanner planner)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Entry> plans = [];
    private long dropped;

    /// <summary>How many plans it holds, and how many it has let go of so far.</summary>
    public (int Held, long Dropped) Counts
    {
        get
        {
            lock (gate)
                return (plans.Count, dropped);
        }
    }

    /// <summary>
    /// The job's plan. One that failed is handed out once more, for a worker that had stopped waiting, and then built
    /// anew.
    /// </summary>
    /// <param name="jobId">The job.</param>
    /// <param name="submitted">
    /// When it was accepted, which tells it from a deleted job that had the same idempotency key.
    /// </param>
    /// <param name="isCoordinator">Whether the caller will say when it is done, so that the plan is never idle.</param>
    public Task<IJobPlan> GetAsync(string jobId, DateTimeOffset submitted, bool isCoordinator = false)
    {
        lock (gate)
        {
            if (!plans.TryGetValue(jobId, out var entry) || entry.Submitted != submitted)
            {
                var reading = new CancellationTokenSource();
                plans[jobId] = entry = new Entry(
                    Task.Run(() => BuildAsync(jobId, reading.Token)),
                    reading,
                    new Stopwatch(),
                    submitted
                );
            }
            else if (entry.Plan is { IsCompleted: true, IsCompletedSuccessfully: false })
            {
                plans.Remove(jobId);
            }

            entry.IsCoordinated |= isCoordinator;
            entry.Idle.Restart();
            return entry.Plan;
        }
    }

    public void Forget(string jobId)
    {
        lock (gate)
        {
            if (!plans.Remove(jobId, out var entry))
                return;
            dropped++;
            entry.Reading.CancelAsync().Ignore();
        }
    }

    /// <summary>Drops a worker's plan. The word may come late, when the job has begun again on this silo.</summary>
    public void ForgetUnlessCoordinated(string jobId)
    {
        lock (gate)
        {
            if (plans.GetValueOrDefault(jobId) is { IsCoordinated: false })
                Forget(jobId);
        }
    }

    /// <summary>
    /// Drops plans that nothing has asked for lately: their coordinator may have died before it could say so. One that
    /// is still being built takes threads as well as memory, and goes sooner.
    /// </summary>
    public void ForgetIdle(TimeSpan built, TimeSpan building)
    {
        lock (gate)
        {
            foreach (var (jobId, entry) in plans)
            {
                if (!entry.IsCoordinated && entry.Idle.Elapsed >= (entry.Plan.IsCompleted ? built : building))
                    Forget(jobId);
            }
        }
    }

    private async Task<IJobPlan> BuildAsync(string jobId, CancellationToken cancellation)
    {
        var spec = await JobRecords.ReadSpecAsync(store, jobId);
        var data = await DatasetCopy.OpenAsync(store, DatasetManifest.HashOf(spec.Data));
        var open = await data.VerifiedAsync(store, cancellation);
        return await ComputePool.RunApart(() => planner.Plan(spec, open, new ScratchFiles(store, jobId), cancellation));
    }

    private sealed record Entry(
        Task<IJobPlan> Plan,
        CancellationTokenSource Reading,
        Stopwatch Idle,
        DateTimeOffset Submitted
    )
    {
        public bool IsCoordinated { get; set; }
    }
}
