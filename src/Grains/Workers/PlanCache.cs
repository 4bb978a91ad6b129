using Influence.Contracts.Serialization;
using Influence.Grains.Datasets;
using Influence.Grains.Storage;
using Influence.Reports.Planning;

namespace Influence.Grains.Workers;

/// <summary>This silo's plans, so that it reads a job's data and builds its design once for all its workers.</summary>
internal sealed class PlanCache(IBlobStore store, IJobPlanner planner)
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, (Task<IJobPlan> Plan, CancellationTokenSource Reading)> plans = [];

    public Task<IJobPlan> GetAsync(string jobId)
    {
        lock (gate)
        {
            if (!plans.TryGetValue(jobId, out var entry) || entry.Plan.IsFaulted)
            {
                var reading = new CancellationTokenSource();
                plans[jobId] = entry = (Task.Run(() => BuildAsync(jobId, reading.Token)), reading);
            }

            return entry.Plan;
        }
    }

    public void Forget(string jobId)
    {
        lock (gate)
        {
            if (plans.Remove(jobId, out var entry))
                entry.Reading.Cancel();
        }
    }

    private async Task<IJobPlan> BuildAsync(string jobId, CancellationToken cancellation)
    {
        string path = StorePaths.Spec(jobId);
        var blob = await store.ReadAsync(path, cancellation) ?? throw new FileNotFoundException($"{path} is missing from the store.");
        var spec = StoredJson.Read(blob.Content, JobJson.Default.JobSpec, path);
        var (hash, manifest) = await DatasetManifest.FindAsync(store, spec.Data, cancellation);
        var scratch = new BlobFiles(store, StorePaths.Scratch(jobId));
        return await ComputePool.RunApart(() => planner.Plan(spec, () => new DatasetStream(store, hash, manifest), scratch, cancellation));
    }
}
