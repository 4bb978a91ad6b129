using System.Text;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Influence.Grains.Datasets;
using Influence.Grains.Storage;
using Influence.Grains.Workers;
using Influence.Reports.Planning;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Influence.Grains.Jobs;

/// <summary>Accepts a job, runs it, and answers for it. The store is the truth; only a run in progress lives here.</summary>
[Reentrant]
[GrainType("coordinator")]
internal sealed class CoordinatorGrain(IBlobStore store, IJobPlanner planner, PlanCache plans, IClusterMembershipService membership, ILogger<CoordinatorGrain> logger)
    : Grain, ICoordinatorGrain, IDisposable
{
    private const int PieceBytes = 4 << 20;

    private static readonly TimeSpan LongestPatience = TimeSpan.FromSeconds(10);

    // Calls interleave so that status is answered during a run; those that change the job take turns through this.
    private readonly SemaphoreSlim changing = new(1);
    private JobRun? run;

    private string JobId => this.GetPrimaryKeyString();

    private JobRun? ActiveRun => run is { Completion.IsCompleted: false } ? run : null;

    public Task Submit(string specJson) => ChangeAsync(async () =>
    {
        var spec = JobJson.Read(specJson);
        planner.Validate(spec);
        if (await CheckpointFile.FindAsync(store, JobId) is not null)
            return;
        _ = await DatasetManifest.FindAsync(store, spec.Data, CancellationToken.None);
        await store.WriteAsync(StorePaths.Spec(JobId), stream => stream.WriteAsync(Encoding.UTF8.GetBytes(JobJson.Write(spec))).AsTask(), CancellationToken.None);
        Start(await CheckpointFile.CreateAsync(store, JobId));
    });

    public async Task<JobStatus> Status(TimeSpan patience)
    {
        var wait = Task.Delay(TimeSpan.FromTicks(Math.Clamp(patience.Ticks, 0, LongestPatience.Ticks)));
        if (run is { } current)
            return await Task.WhenAny(current.Completion, wait) == wait ? current.Status : await current.Completion;
        var stored = (await CheckpointFile.OpenAsync(store, JobId)).Current.ToStatus(JobId);
        if (!stored.HasEnded)
            await wait;
        return stored;
    }

    public async Task<JobStatus> Cancel()
    {
        await ChangeAsync(async () =>
        {
            if (ActiveRun is { } active)
                await active.StopAsync(JobState.Cancelled);
            else if (await CheckpointFile.OpenAsync(store, JobId) is { Current.State: JobState.Queued or JobState.Running } file)
                await file.SaveAsync(file.Current with { State = JobState.Cancelled });
        });
        return await Status(TimeSpan.Zero);
    }

    public Task Resume() => ChangeAsync(async () =>
    {
        if (ActiveRun is null && await CheckpointFile.OpenAsync(store, JobId) is { Current.State: not JobState.Succeeded } file)
        {
            await file.SaveAsync(file.Current with { State = JobState.Queued, Error = null, ErrorKind = null });
            Start(file);
        }
    });

    public async Task<Immutable<byte[]>> ReadReport(string file, long offset)
    {
        var status = await Status(TimeSpan.Zero);
        if (!status.Files.Contains(file))
            throw new InfluenceException(FailureKind.BadInput, $"Job {JobId} has no file \"{file}\".");
        await using var stream = await store.OpenReadAsync(StorePaths.File(StorePaths.Report(JobId), file), CancellationToken.None);
        stream.Position = Math.Clamp(offset, 0, stream.Length);
        var piece = GC.AllocateUninitializedArray<byte>((int)Math.Min(PieceBytes, stream.Length - stream.Position));
        await stream.ReadExactlyAsync(piece);
        return piece.AsImmutable();
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        ActiveRun?.StopAsync(JobState.Running).WaitAsync(cancellationToken) ?? Task.CompletedTask;

    public void Dispose()
    {
        changing.Dispose();
        run?.Dispose();
    }

    private void Start(CheckpointFile file)
    {
        run?.Dispose();
        run = new JobRun(JobId, file, store, plans, new WorkerRoster(GrainFactory, membership), logger);
        StayActiveAsync(run).Ignore();
    }

    private async Task StayActiveAsync(JobRun started)
    {
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        await started.Completion;
        DelayDeactivation(TimeSpan.Zero);
    }

    private async Task ChangeAsync(Func<Task> change)
    {
        await changing.WaitAsync();
        try
        {
            await change();
        }
        catch (Exception error)
        {
            throw Failures.Describe(error);
        }
        finally
        {
            changing.Release();
        }
    }
}
