using System.Diagnostics;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Contracts.Transport;
using Influence.Data;
using Influence.Grains.Datasets;
using Influence.Grains.Queueing;
using Influence.Grains.Storage;
using Microsoft.Extensions.Logging;

namespace Influence.Grains.Jobs;

/// <summary>
/// Takes a job from its checkpoint to its end: waits for its turn, has the work done, and keeps the checkpoint. It runs
/// on the coordinator's grain.
/// </summary>
internal sealed class JobRun
{
    private static readonly TimeSpan CheckpointPeriod = TimeSpan.FromSeconds(2);

    private readonly string jobId;
    private readonly CheckpointFile file;
    private readonly IBlobStore store;
    private readonly QueueTicket? ticket;
    private readonly ILogger logger;
    private readonly Func<JobWork> newWork;
    private readonly Stopwatch running = new();
    private readonly double secondsBefore;
    private Action? cancel;
    private JobWork? work;
    private JobStatus? ended;
    private JobState stateWhenStopped;
    private bool storeIsAway;

    public JobRun(
        string jobId,
        CheckpointFile file,
        IBlobStore store,
        QueueTicket? ticket,
        ILogger logger,
        Func<JobWork> newWork
    )
    {
        (this.jobId, this.file, this.store) = (jobId, file, store);
        (this.ticket, this.logger, this.newWork) = (ticket, logger, newWork);
        secondsBefore = file.Current.SecondsSearched();
        Completion = RunAsync();
    }

    /// <summary>Completes when the job has ended, been handed back, or been taken over. It never faults.</summary>
    public Task Completion { get; }

    /// <summary>A failure that the store would not take, as when its disk is full.</summary>
    public Checkpoint? UnsavedEnd { get; private set; }

    public JobStatus Status => ended ?? (work is null ? Waiting : StatusOf(work));

    private JobStatus Waiting =>
        file.Current.ToStatus(jobId) with
        {
            Activity = ticket?.Activity,
            QueuePosition = ticket?.Position,
        };

    /// <summary>The time that it has run, without its waits for the queue or the store.</summary>
    private double SecondsRun => secondsBefore + running.Elapsed.TotalSeconds;

    private Checkpoint Latest => work?.Snapshot() ?? file.Current;

    /// <summary>Ends the run soon, with a checkpoint that leaves the job in the given state.</summary>
    public Task StopAsync(JobState state)
    {
        if (stateWhenStopped != JobState.Cancelled)
            stateWhenStopped = state;
        cancel?.Invoke();
        return Completion;
    }

    private JobStatus StatusOf(JobWork turn) =>
        file.Current.ToStatus(jobId) with
        {
            State = JobState.Running,
            Progress = turn.Progress,
            Activity = storeIsAway ? $"{turn.Activity}, with the store out of reach" : turn.Activity,
            SecondsRemaining = turn.SecondsRemaining,
            Notices = turn.Notices,
        };

    private async Task RunAsync()
    {
        using var stop = new CancellationTokenSource();
        cancel = stop.Cancel;
        using var trace = Telemetry
            .Traces.StartActivity("job")
            ?.SetTag("influence.job.id", jobId)
            .SetTag("influence.job.command", file.Current.Command);
        logger.JobStarted(jobId, file.Current.Progress);
        try
        {
            var end = await ReachEndAsync(stop.Token);
            await SaveAsync(end, stop.Token);
            if (end.HasEnded())
                await TidyAsync(end.State);
            Finish(end, trace);
        }
        catch (Exception error) when (error is BlobConflictException or OperationCanceledException)
        {
            // Someone else has the job, or it was stopped during an outage. The store says what became of it.
        }
        catch (Exception error)
        {
            UnsavedEnd = Failed(error);
            await TidyAsync(null);
            Finish(UnsavedEnd, trace);
        }
        finally
        {
            (cancel, work) = (null, null);
            ticket?.Leave();
        }
    }

    private void Finish(Checkpoint end, Activity? trace)
    {
        ended = (end with { Written = file.Current.Written }).ToStatus(jobId) with { Notices = work?.Notices ?? [] };
        logger.JobStopped(jobId, end.State);
        trace?.SetStatus(end.State == JobState.Failed ? ActivityStatusCode.Error : ActivityStatusCode.Ok, end.Error);
        if (end.HasEnded())
            Telemetry.CountEnd(end.State);
    }

    private async Task<Checkpoint> ReachEndAsync(CancellationToken stop)
    {
        try
        {
            if (ticket is not null)
                await PrepareAsync(ticket, stop);
            while (true)
            {
                if (ticket is not null)
                {
                    ticket.Update(SecondsRun, file.Current.Crashes);
                    await ticket.WaitAsync(stop);
                    await SaveAsync(file.Current with { State = JobState.Running }, stop);
                }

                if (await TakeTurnAsync(work = newWork(), stop) is { } files)
                    return Latest with { State = JobState.Succeeded, Progress = 1, Stages = [], Files = files };
                await SaveAsync(Latest with { State = JobState.Queued }, stop);
                work = null;
            }
        }
        catch (Exception error) when (error is not BlobConflictException)
        {
            return stop.IsCancellationRequested ? Latest with { State = stateWhenStopped } : Failed(error);
        }
    }

    /// <summary>Until the data is read, the size of its file is all that tells of the memory that it needs.</summary>
    private async Task PrepareAsync(QueueTicket place, CancellationToken stop)
    {
        async Task<DatasetCopy> OpenDataAsync() =>
            await DatasetCopy.OpenAsync(
                store,
                DatasetManifest.HashOf((await JobRecords.ReadSpecAsync(store, jobId)).Data)
            );
        place.Expect((await Persistence.ThroughOutagesAsync(OpenDataAsync, stop)).Manifest.Length);
        place.Update(SecondsRun, file.Current.Crashes);
        await place.PauseAfterCrashesAsync(stop);
    }

    /// <summary>
    /// Works until the report is written and returns its files, or returns null on giving way to other jobs.
    /// </summary>
    private async Task<IReadOnlyList<string>?> TakeTurnAsync(JobWork turn, CancellationToken stop)
    {
        using var interrupt = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var memory = ticket is null ? null : new MemoryWatch(ticket);
        MemoryDemand.Listener = memory is null ? null : memory.Require;
        var working = turn.RunAsync(interrupt.Token);
        Task<Obstacle>? asking = null;
        Telemetry.JobsRunning.Add(1);
        running.Start();
        try
        {
            while (await Task.WhenAny(working, Task.Delay(CheckpointPeriod, CancellationToken.None)) != working)
            {
                RequireWithinLongest();

                // Checkpoints do not wait for the queue, whose silo may have died.
                var obstacle = asking is { IsCompletedSuccessfully: true } ? asking.Result : Obstacle.None;
                if (obstacle != Obstacle.None && (obstacle != Obstacle.Turn || turn.IsSearching))
                    return null;
                ticket?.Update(SecondsRun, file.Current.Crashes);
                if (asking is not { IsCompleted: false })
                    asking = ticket?.RenewAsync();
                running.Stop();
                if (await TrySaveAsync(turn.Snapshot()))
                    running.Start();
            }

            return await working;
        }
        catch (Exception) when (memory is { WasRefused: true } && !stop.IsCancellationRequested && working.IsFaulted)
        {
            return null;
        }
        catch (Exception error) when (Failures.IsOutOfMemory(error) && ticket?.ExpectAll() == true)
        {
            // The memory may have gone to other jobs.
            logger.JobNeedsMemory(jobId);
            return null;
        }
        finally
        {
            running.Stop();
            await interrupt.CancelAsync();
            await Task.WhenAny(working);
            working.Ignore();
            Telemetry.JobsRunning.Add(-1);
        }
    }

    private void RequireWithinLongest()
    {
        if (ticket?.Limits.LongestJob?.TotalSeconds is { } longest && SecondsRun > longest)
            throw new InfluenceException(
                FailureKind.System,
                FormattableString.Invariant($"The job ran for more than the {longest} s that this cluster allows. ")
                    + "Give it a shorter --time-limit, or raise the silos' --max-job-seconds."
            );
    }

    /// <summary>The search goes on through an outage, and the next checkpoint makes up for this one.</summary>
    private async Task<bool> TrySaveAsync(Checkpoint checkpoint)
    {
        try
        {
            await file.SaveAsync(checkpoint);
            storeIsAway = false;
        }
        catch (Exception error) when (Outage.Explains(error))
        {
            storeIsAway = true;
            Telemetry.CheckpointsMissed.Add(1);
            logger.CheckpointMissed(jobId, error.Message);
        }

        return !storeIsAway;
    }

    private async Task SaveAsync(Checkpoint checkpoint, CancellationToken stop)
    {
        while (!await TrySaveAsync(checkpoint))
            await Task.Delay(Persistence.Pause, stop);
    }

    /// <summary>
    /// A job whose end is not stored stays in the queue's folder, but half a report goes, which may make room.
    /// </summary>
    private async Task TidyAsync(JobState? storedEnd)
    {
        try
        {
            await (
                storedEnd is { } end
                    ? JobRecords.TidyAsync(store, jobId, end)
                    : store.DeleteFolderAsync(StorePaths.Report(jobId), CancellationToken.None)
            );
        }
        catch (InfluenceException error)
        {
            logger.Postponed(jobId, error.Message);
        }
    }

    private Checkpoint Failed(Exception error)
    {
        var failure = Failures.Describe(error);
        logger.JobFailed(failure.Kind == FailureKind.BadInput ? null : error, jobId, failure.Message);

        // The searches count their files as done, so a resumed job would never write one again.
        var kept = ScratchFiles.AreLost(failure, jobId) ? Latest with { Stages = [], Progress = 0 } : Latest;
        return kept.FailedBy(failure);
    }
}
