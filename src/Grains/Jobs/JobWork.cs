using System.Diagnostics;
using Influence.Analyses.Planning;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Grains.Storage;
using Influence.Grains.Workers;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Grains.Jobs;

/// <summary>
/// The computing that a job has left after a checkpoint: each stage in turn, then the report. It runs on the
/// coordinator's grain.
/// </summary>
internal sealed class JobWork(string jobId, Checkpoint start, IBlobStore store, PlanCache plans, WorkerRoster roster)
{
    private const double SecondsBeforeForecast = 30;
    private const double SecondsWorthANotice = 3600;

    private readonly DateTimeOffset started = start.Started ?? DateTimeOffset.UtcNow;
    private readonly List<StageCheckpoint> finished = [];
    private IReadOnlyList<StageCheckpoint> saved = start.Stages;
    private double savedProgress = start.Progress;
    private double[] efforts = [];
    private StageRun? current;

    public string Activity { get; private set; } = "Reading the data";

    public IReadOnlyList<string> Notices { get; private set; } = [];

    public double Progress => Math.Max(savedProgress, efforts.Length > 0 ? EffortSpent / efforts.Sum() : 0);

    public double? SecondsRemaining => current?.SecondsRemaining;

    private double EffortSpent =>
        efforts.Take(finished.Count).Sum() + (current is null ? 0 : current.Progress * efforts[finished.Count]);

    public bool IsSearching => current is not null;

    public double SecondsSearched =>
        Math.Max(start.SecondsSearched(), finished.Sum(stage => stage.Seconds) + (current?.Seconds ?? 0));

    /// <summary>Advice for a search whose measured pace is too slow to wait for, and null for any other.</summary>
    public static string? Forecast(string title, double secondsRun, double? secondsRemaining) =>
        secondsRun >= SecondsBeforeForecast && secondsRemaining > SecondsWorthANotice
            ? $"{title}: at this pace, about {Prose.Duration(secondsRemaining.Value)} more. "
                + "--time-limit SECONDS stops a search and reports the best so far."
            : null;

    /// <summary>The job as it stands. Stages that a resumed run has not reached again keep what was stored.</summary>
    public Checkpoint Snapshot()
    {
        StageCheckpoint[] stages =
        [
            .. finished.Concat(current is null ? [] : [current.Snapshot()]).UnionBy(saved, stage => stage.Name),
        ];
        bool advanced = stages.Sum(stage => stage.Slices) != start.Stages.Sum(stage => stage.Slices);
        return start with
        {
            State = JobState.Running,
            Started = started,
            Progress = Progress,
            Stages = stages,
            Crashes = advanced ? 0 : start.Crashes,
        };
    }

    /// <summary>Does the work and returns the names of the report's files.</summary>
    public async Task<IReadOnlyList<string>> RunAsync(CancellationToken stop)
    {
        try
        {
            var plan = await GetPlanAsync(stop);
            (efforts, Notices) = ([.. plan.Stages.Select(stage => stage.Effort)], plan.Notices);
            DropOutdatedStages(plan);
            foreach (var stage in plan.Stages)
                await RunStageAsync(stage, stop);
            return await WriteReportAsync(plan, stop);
        }
        finally
        {
            plans.Forget(jobId);
            roster.Dismiss(jobId);
        }
    }

    private async Task<IJobPlan> GetPlanAsync(CancellationToken stop)
    {
        while (true)
        {
            try
            {
                return await Persistence.ThroughOutagesAsync(
                    () => plans.GetAsync(jobId, start.Submitted, isCoordinator: true).WaitAsync(stop),
                    stop
                );
            }
            catch (OperationCanceledException) when (!stop.IsCancellationRequested)
            {
                // The job's previous run has only now told this silo to stop reading.
                await Task.Delay(Persistence.Pause, stop);
            }
        }
    }

    /// <summary>
    /// Keeps the stored stages for as long as they are the plan's, by place, name and version. The rest start again,
    /// since each began from the outcomes before it.
    /// </summary>
    private void DropOutdatedStages(IJobPlan plan)
    {
        bool IsNewer(StageCheckpoint stored) =>
            plan.Stages.Any(stage => stage.Name == stored.Name && stage.Version < stored.Version);
        if (saved.FirstOrDefault(IsNewer) is { } newer)
            throw new InfluenceException(
                FailureKind.System,
                $"The checkpoint holds version {newer.Version} of the search \"{newer.Name}\", "
                    + "which is newer than this Influence. Upgrade Influence."
            );

        bool IsPlanned(StageCheckpoint stored, int place) =>
            plan.Stages.ElementAtOrDefault(place) is { } stage
            && (stage.Name, stage.Version) == (stored.Name, stored.Version);
        saved = [.. saved.TakeWhile(IsPlanned)];
        if (saved.Count < start.Stages.Count)
            savedProgress = 0;
    }

    private async Task RunStageAsync(IStage stage, CancellationToken stop)
    {
        using var trace = Telemetry.Traces.StartActivity("search")?.SetTag("influence.search", stage.Name);
        Activity = stage.Title;
        var limit = stage.TimeLimit(finished.ToDictionary(done => done.Name, done => done.Seconds));
        var first = saved.FirstOrDefault(stored => stored.Name == stage.Name) ?? await StartAsync(stage, limit, stop);
        double secondsBefore = finished.Sum(done => done.Seconds);
        var run = current = new StageRun(jobId, start.Submitted, stage, limit, first, roster, secondsBefore);
        var running = run.RunAsync(stop);
        string? forecast = null;
        async Task<bool> GoesOnAsync() =>
            await Task.WhenAny(running, Task.Delay(Persistence.Pause, CancellationToken.None)) != running;
        while (forecast is null && await GoesOnAsync())
            forecast = Forecast(stage.Title, run.Seconds - first.Seconds, run.SecondsRemaining);
        if (forecast is not null)
            Notices = [.. Notices, forecast];
        await running;
        stop.ThrowIfCancellationRequested();
        finished.Add(run.Snapshot());
        current = null;
    }

    /// <summary>Seeds and first bounds can take long, so they count against the stage's time.</summary>
    private async Task<StageCheckpoint> StartAsync(IStage stage, TimeSpan? limit, CancellationToken stop)
    {
        var (earlier, elapsed) = (Outcomes(), Stopwatch.StartNew());
        var clock = SliceClock.Within(limit, stop);
        var outcome = await ApartAsync(() => stage.Start(earlier, clock), stop).WaitAsync(stop);

        // A start that a cancellation cut short is not what a resumed job should go on from.
        stop.ThrowIfCancellationRequested();
        return new StageCheckpoint(stage.Name, stage.Version, outcome, elapsed.Elapsed.TotalSeconds, 0, 0);
    }

    private async Task<IReadOnlyList<string>> WriteReportAsync(IJobPlan plan, CancellationToken stop)
    {
        using var trace = Telemetry.Traces.StartActivity("report");
        Activity = "Writing the report";
        var run = new RunInfo
        {
            JobId = jobId,
            Version = Release.Version,
            Started = started,
            Finished = DateTimeOffset.UtcNow,
            Searches =
            [
                .. finished.Select(stage => new SearchRun
                {
                    Name = stage.Name,
                    Seconds = stage.Seconds,
                    Slices = stage.Slices,
                    Work = stage.Work,
                    Silos = stage.Silos,
                }),
            ],
        };
        var outcomes = Outcomes();
        IReadOnlyList<string> Write()
        {
            var report = new BlobFiles(store, StorePaths.Report(jobId));
            var names = plan.WriteReport(outcomes, run, report, stop);
            report.WriteChecksums(StorePaths.ReportChecksums(jobId));
            return names;
        }

        return await ApartAsync(Write, stop);
    }

    private static Task<T> ApartAsync<T>(Func<T> work, CancellationToken stop) =>
        Persistence.ThroughOutagesAsync(() => ComputePool.RunApart(work), stop);

    private Dictionary<string, StageOutcome> Outcomes() =>
        finished.ToDictionary(stage => stage.Name, stage => stage.Outcome);
}
