using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Grains.Storage;
using Influence.Grains.Workers;
using Influence.Reports.Planning;
using Microsoft.Extensions.Logging;

namespace Influence.Grains.Jobs;

/// <summary>Takes a job from its checkpoint to its end: each stage in turn, then the report. It runs on the coordinator's grain.</summary>
internal sealed partial class JobRun : IDisposable
{
    private static readonly TimeSpan CheckpointPeriod = TimeSpan.FromSeconds(2);

    private readonly string jobId;
    private readonly CheckpointFile file;
    private readonly IBlobStore store;
    private readonly PlanCache plans;
    private readonly WorkerRoster roster;
    private readonly ILogger logger;
    private readonly CancellationTokenSource stop = new();
    private readonly DateTimeOffset started;
    private readonly List<StageCheckpoint> finished = [];
    private IJobPlan? plan;
    private StageRun? current;
    private string activity = "Reading the data";
    private JobState stateWhenStopped;

    public JobRun(string jobId, CheckpointFile file, IBlobStore store, PlanCache plans, WorkerRoster roster, ILogger logger)
    {
        (this.jobId, this.file, this.store, this.plans, this.roster, this.logger) = (jobId, file, store, plans, roster, logger);
        started = file.Current.Started ?? DateTimeOffset.UtcNow;
        Completion = RunAsync();
    }

    /// <summary>The status in which the run ended. It never faults.</summary>
    public Task<JobStatus> Completion { get; }

    public JobStatus Status => new()
    {
        Id = jobId,
        State = JobState.Running,
        Progress = Progress,
        Activity = activity,
        SecondsRemaining = current?.SecondsRemaining,
        Notices = plan?.Notices ?? [],
    };

    private double Progress => Math.Max(file.Current.Progress, plan is { Stages.Count: > 0 } ? (finished.Count + (current?.Progress ?? 0)) / plan.Stages.Count : 0);

    /// <summary>Ends the run soon, with a checkpoint that leaves the job in the given state.</summary>
    public Task<JobStatus> StopAsync(JobState state)
    {
        stateWhenStopped = state;
        stop.Cancel();
        return Completion;
    }

    public void Dispose() => stop.Dispose();

    private async Task<JobStatus> RunAsync()
    {
        try
        {
            return await SaveEndAsync(await ReachEndAsync());
        }
        catch (BlobConflictException)
        {
            return Failed(new InfluenceException(FailureKind.System, $"Another process has taken over job {jobId}.")).ToStatus(jobId);
        }
        catch (Exception error)
        {
            LogFailed(logger, error, jobId);
            return Failed(Failures.Describe(error)).ToStatus(jobId);
        }
        finally
        {
            plans.Forget(jobId);
            foreach (var worker in roster.All)
                worker.Grain.Forget(jobId).Ignore();
        }
    }

    private async Task<Checkpoint> ReachEndAsync()
    {
        try
        {
            plan = await plans.GetAsync(jobId).WaitAsync(stop.Token);
            foreach (var stage in plan.Stages)
                await RunStageAsync(stage);
            return Snapshot() with { State = JobState.Succeeded, Progress = 1, Stages = [], Files = await WriteReportAsync(plan) };
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return Snapshot() with { State = stateWhenStopped };
        }
        catch (Exception error) when (error is not BlobConflictException)
        {
            var failure = Failures.Describe(error);
            LogFailed(logger, failure.Kind == FailureKind.BadInput ? null : error, jobId);
            return Failed(failure);
        }
    }

    private async Task<JobStatus> SaveEndAsync(Checkpoint end)
    {
        await file.SaveAsync(end);
        if (end.State == JobState.Succeeded)
            await store.DeleteFolderAsync(StorePaths.Scratch(jobId), CancellationToken.None);
        return end.ToStatus(jobId) with { Notices = plan?.Notices ?? [] };
    }

    private async Task RunStageAsync(IStage stage)
    {
        activity = stage.Title;
        var earlier = Outcomes();
        var saved = file.Current.Stages.FirstOrDefault(saved => saved.Name == stage.Name && saved.Version == stage.Version)
            ?? new StageCheckpoint(stage.Name, stage.Version, await ComputePool.RunApart(() => stage.Start(earlier)).WaitAsync(stop.Token), 0, 0, 0);
        current = new StageRun(jobId, stage, saved, roster);
        var running = current.RunAsync(stop.Token);
        try
        {
            while (await Task.WhenAny(running, Task.Delay(CheckpointPeriod)) != running)
                await file.SaveAsync(Snapshot());
        }
        catch
        {
            await stop.CancelAsync();
            throw;
        }

        await running;
        stop.Token.ThrowIfCancellationRequested();
        finished.Add(current.Snapshot());
        current = null;
    }

    private async Task<IReadOnlyList<string>> WriteReportAsync(IJobPlan plan)
    {
        activity = "Writing the report";
        var run = new RunInfo
        {
            JobId = jobId,
            Version = typeof(JobRun).Assembly.GetName().Version?.ToString(3) ?? "",
            Started = started,
            Finished = DateTimeOffset.UtcNow,
            Searches = [.. finished.Select(stage => new SearchRun { Name = stage.Name, Seconds = stage.Seconds, Slices = stage.Slices, Work = stage.Work })],
        };
        var outcomes = Outcomes();
        try
        {
            return await ComputePool.RunApart(() => plan.WriteReport(outcomes, run, new BlobFiles(store, StorePaths.Report(jobId)), stop.Token));
        }
        catch
        {
            await store.DeleteFolderAsync(StorePaths.Report(jobId), CancellationToken.None);
            throw;
        }
    }

    private Dictionary<string, StageOutcome> Outcomes() => finished.ToDictionary(stage => stage.Name, stage => stage.Outcome);

    private Checkpoint Failed(InfluenceException failure) => Snapshot() with { State = JobState.Failed, Error = failure.Message, ErrorKind = failure.Kind };

    /// <summary>The job as it stands. Stages that a resumed run has not reached again keep what was stored.</summary>
    private Checkpoint Snapshot() => file.Current with
    {
        State = JobState.Running,
        Started = started,
        Progress = Progress,
        Stages = [.. finished.Concat(current is null ? [] : [current.Snapshot()]).UnionBy(file.Current.Stages, stage => stage.Name)],
        Error = null,
        ErrorKind = null,
    };

    [LoggerMessage(LogLevel.Warning, "Job {JobId} failed")]
    private static partial void LogFailed(ILogger logger, Exception? error, string jobId);
}
