using System.Buffers;
using Influence.Analyses.Planning;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Influence.Contracts.Transport;
using Influence.Grains.Queueing;
using Influence.Grains.Storage;
using Influence.Grains.Workers;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;

namespace Influence.Grains.Jobs;

/// <summary>
/// Accepts a job, runs it, and answers for it. The store is the truth; only a run in progress lives here. It is
/// placed on the silo that was asked, which is the one known to answer.
/// </summary>
[Reentrant]
[PreferLocalPlacement]
[GrainType("coordinator")]
internal sealed class CoordinatorGrain(
    IBlobStore store,
    SiloRole role,
    IJobPlanner planner,
    PlanCache plans,
    SparePlaces spares,
    IClusterMembershipService membership,
    ILogger<CoordinatorGrain> logger
) : Grain, ICoordinatorGrain
{
    private const int MaxCrashes = 8;

    private static readonly TimeSpan LongestPatience = TimeSpan.FromSeconds(5);

    private readonly Turns turns = new();
    private JobRun? run;
    private IReadOnlyList<string> files = [];

    private string JobId => this.GetPrimaryKeyString();

    private JobRun? ActiveRun => run is { Completion.IsCompleted: false } ? run : null;

    public Task Submit(string specJson) =>
        turns.TakeAsync(async () =>
        {
            var spec = JobJson.Read(specJson);
            planner.Validate(spec);
            if (await CheckpointFile.FindAsync(store, JobId) is not null)
            {
                await JobRecords.RequireSameAsync(store, JobId, spec);
                await RecoverAsync();
                return;
            }

            await StartAsync(() => JobRecords.CreateAsync(store, JobId, spec, queued: role.Service is not null));
            Telemetry.JobsSubmitted.Add(1);
            logger.JobAccepted(JobId, spec.Command);
        });

    public async Task<JobStatus> Status(TimeSpan patience)
    {
        var wait = Task.Delay(TimeSpan.FromTicks(Math.Clamp(patience.Ticks, 0, LongestPatience.Ticks)));
        if (ActiveRun is { } active)
        {
            await Task.WhenAny(active.Completion, wait);
            if (!active.Completion.IsCompleted || active.Status.HasEnded)
                return active.Status;
        }

        if (run is { UnsavedEnd: not null })
            return run.Status;
        var stored = (await CheckpointFile.OpenAsync(store, JobId)).Current;
        var status = await StoredStatus.OfAsync(store, JobId, stored);
        if (ActiveRun is { } resumed)
            return resumed.Status;
        if (status.HasEnded)
            return status with { Notices = run?.Status.Notices ?? [] };
        await wait;
        return status;
    }

    public async Task<JobStatus> Cancel()
    {
        await turns.TakeAsync(CancelAsync);
        return await Status(TimeSpan.Zero);
    }

    public Task Resume() =>
        turns.TakeAsync(async () =>
        {
            if (ActiveRun is not null)
                return;
            var file = await CheckpointFile.OpenAsync(store, JobId);
            if (file.Current.State == JobState.Succeeded)
                return;
            await StartAsync(async () =>
            {
                if (role.Service is not null)
                    await store.MarkAsync(StorePaths.Queued(JobId));
                var forgiven = file.Current with { Error = null, ErrorKind = null, Crashes = 0 };
                await file.SaveAsync(forgiven with { State = JobState.Queued });
                return file;
            });
        });

    public Task Recover() => ActiveRun is null ? turns.TakeAsync(RecoverAsync) : Task.CompletedTask;

    public Task Delete() =>
        turns.TakeAsync(async () =>
        {
            if (ActiveRun is { } active)
                await active.StopAsync(JobState.Cancelled);
            (run, files) = (null, []);
            await JobRecords.DeleteAsync(store, JobId);
        });

    public async Task<Immutable<byte[][]>> ReadReport(string file, long offset)
    {
        if (files.Count == 0)
            files = (await Status(TimeSpan.Zero)).Files;
        if (!files.Contains(file))
        {
            string why = files.Count == 0 ? ", since it has not succeeded" : $". It has {string.Join(", ", files)}";
            throw new InfluenceException(FailureKind.BadInput, $"Job {JobId} has no file \"{file}\"{why}.");
        }

        var report = await StoredReport.OpenAsync(store, JobId);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(FileChecksum.PieceBytes);
        int length = await report.ReadPieceAsync(file, Math.Max(offset, 0), buffer);
        var piece = Segments.Of(buffer.AsSpan(0, length));
        ArrayPool<byte>.Shared.Return(buffer);
        return piece.AsImmutable();
    }

    /// <summary>A silo that stops puts the job back in the queue with all that it has found.</summary>
    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        ActiveRun?.StopAsync(JobState.Queued).WaitAsync(cancellationToken) ?? Task.CompletedTask;

    private async Task CancelAsync()
    {
        if (ActiveRun is { } active)
            await active.StopAsync(JobState.Cancelled);
        if (await CheckpointFile.OpenAsync(store, JobId) is var file && !file.Current.HasEnded())
            await EndAsync(file, file.Current with { State = JobState.Cancelled });
    }

    private async Task RecoverAsync()
    {
        if (ActiveRun is not null)
            return;
        if (await CheckpointFile.FindAsync(store, JobId) is not { } file)
        {
            await JobRecords.DeleteUnacceptedAsync(store, JobId);
        }
        else if (file.Current.HasEnded())
        {
            await JobRecords.TidyAsync(store, JobId, file.Current.State);
        }
        else if (run?.UnsavedEnd is { } end)
        {
            await EndAsync(file, end);
        }
        else if (file.Current.Crashes >= MaxCrashes)
        {
            string why =
                $"The job's silo died {MaxCrashes} times in a row before it made progress. "
                + "It may need more memory than the silos have.";
            await EndAsync(file, file.Current.FailedBy(new InfluenceException(FailureKind.System, why)));
            logger.JobFailed(null, JobId, why);
        }
        else
        {
            bool crashed = file.Current.State == JobState.Running;
            int crashes = file.Current.Crashes + (crashed ? 1 : 0);
            await file.SaveAsync(file.Current with { State = JobState.Queued, Crashes = crashes });
            Telemetry.JobsRecovered.Add(1);
            if (crashed)
            {
                Telemetry.JobsCrashed.Add(1);
                logger.JobCrashed(JobId, crashes);
            }

            Start(file, NewTicket());
        }
    }

    private async Task EndAsync(CheckpointFile file, Checkpoint end)
    {
        await file.SaveAsync(end);
        if (run?.UnsavedEnd is null)
            Telemetry.CountEnd(end.State);
        run = null;
        logger.JobStopped(JobId, end.State);
        await JobRecords.TidyAsync(store, JobId, end.State);
    }

    private QueueTicket? NewTicket() =>
        role.Service is { } limits ? new(GrainFactory.GetGrain<IQueueGrain>(0), JobId, limits, spares) : null;

    private async Task StartAsync(Func<Task<CheckpointFile>> accept)
    {
        var ticket = NewTicket();
        await (ticket?.JoinAsync() ?? Task.CompletedTask);
        try
        {
            Start(await accept(), ticket);
        }
        catch
        {
            ticket?.Leave();
            throw;
        }
    }

    private void Start(CheckpointFile file, QueueTicket? ticket)
    {
        var claim = ticket is null ? store.Claim(StorePaths.Checkpoint(JobId)) : null;
        run = new JobRun(JobId, file, store, ticket, logger, () =>
            new JobWork(JobId, file.Current, store, plans, new WorkerRoster(GrainFactory, membership))
        );
        StayActiveAsync(run, claim).Ignore();
    }

    private async Task StayActiveAsync(JobRun started, IDisposable? claim)
    {
        DelayDeactivation(Timeout.InfiniteTimeSpan);
        using (claim)
            await started.Completion;
        if (ActiveRun is null)
            DelayDeactivation(TimeSpan.Zero);
    }
}
