namespace Influence.Grains.Workers;

/// <summary>A silo's worker as one job sees it.</summary>
internal sealed class Worker(IWorkerGrain grain)
{
    public IWorkerGrain Grain => grain;

    /// <summary>Zero until it has answered, and again after a call to it has failed.</summary>
    public int Threads { get; set; }

    public int Running { get; set; }

    public bool IsBeingAsked { get; set; }
}

/// <summary>The workers of the active silos, for one job. It runs on the job's grain.</summary>
internal sealed class WorkerRoster(IGrainFactory grains, IClusterMembershipService membership)
{
    private readonly Dictionary<SiloAddress, Worker> workers = [];

    public IReadOnlyCollection<Worker> All => workers.Values;

    /// <summary>Follows the cluster's membership, and calls back whenever a worker becomes ready.</summary>
    public void Refresh(Action onReady)
    {
        var active = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress).ToHashSet();
        foreach (var gone in workers.Keys.Where(silo => !active.Contains(silo)).ToArray())
            workers.Remove(gone);
        foreach (var silo in active)
        {
            if (!workers.TryGetValue(silo, out var worker))
                workers[silo] = worker = new Worker(grains.GetGrain<IWorkerGrain>(silo.ToParsableString()));
            if (worker is { Threads: 0, IsBeingAsked: false })
                AskAsync(worker, onReady).Ignore();
        }
    }

    private static async Task AskAsync(Worker worker, Action onReady)
    {
        worker.IsBeingAsked = true;
        try
        {
            worker.Threads = await worker.Grain.Threads();
            onReady();
        }
        finally
        {
            worker.IsBeingAsked = false;
        }
    }
}
