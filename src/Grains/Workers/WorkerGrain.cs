using Influence.Grains.Jobs;
using Influence.Numerics.Searching;
using Influence.Reports.Planning;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Influence.Grains.Workers;

/// <summary>Runs slices on its silo's compute threads. It holds no state that a job needs.</summary>
[Reentrant]
[OnNamedSilo]
[GrainType("worker")]
internal sealed partial class WorkerGrain(ComputePool pool, PlanCache plans, ILogger<WorkerGrain> logger) : Grain, IWorkerGrain
{
    private static readonly TimeSpan PlanPatience = TimeSpan.FromSeconds(1);

    private readonly List<(string JobId, CancellationTokenSource Hurry)> running = [];

    public Task<int> Threads() => Task.FromResult(pool.Threads);

    public async Task<SliceReply> Run(SliceRequest request)
    {
        using var hurry = new CancellationTokenSource();
        running.Add((request.JobId, hurry));
        try
        {
            // Reading a large dataset outlasts a call, so the work goes back to be offered again.
            var plan = plans.GetAsync(request.JobId);
            if (!plan.IsCompleted && await Task.WhenAny(plan, Task.Delay(PlanPatience)) != plan)
                return new SliceReply(null, request.Partitions, 0, null);

            var stage = (await plan).Stages.First(stage => stage.Name == request.Stage);
            var partitions = Array.ConvertAll(request.Partitions, partition => new Partition(partition.Part, partition.Weight));
            var output = await pool.Run(() => stage.Run(partitions, request.Shared, new SliceClock(request.Length, hurry.Token)));
            return new SliceReply(output.Found, [.. output.Remaining.Select(partition => (partition.Part, partition.Weight))], output.Work, null);
        }
        catch (Exception error)
        {
            LogSliceFailed(error, request.JobId, request.Stage);
            return new SliceReply(null, request.Partitions, 0, Failures.Describe(error));
        }
        finally
        {
            running.Remove((request.JobId, hurry));
        }
    }

    public Task Hurry(string jobId)
    {
        foreach (var slice in running.Where(slice => slice.JobId == jobId))
            slice.Hurry.Cancel();
        return Task.CompletedTask;
    }

    public Task Forget(string jobId)
    {
        plans.Forget(jobId);
        return Task.CompletedTask;
    }

    [LoggerMessage(LogLevel.Warning, "A slice of job {JobId} failed in stage {Stage}")]
    private partial void LogSliceFailed(Exception error, string jobId, string stage);
}
