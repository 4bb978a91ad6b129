using System.Text.Json;
using Influence.Analyses.Planning;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Schedules;
using Influence.Contracts.Serialization;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace Influence.Grains.Schedules;

/// <summary>
/// Runs a schedule's job when it is due. Every step starts from the stored schedule, so any can be repeated after a
/// crash.
/// </summary>
[Reentrant]
[GrainType("schedule")]
internal sealed class ScheduleGrain(IBlobStore store, SiloRole role, IJobPlanner planner, ILogger<ScheduleGrain> logger)
    : Grain,
        IScheduleGrain
{
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromSeconds(5);

    private readonly Turns turns = new();
    private string? version;
    private string? watchedJob;

    private string Name => this.GetPrimaryKeyString();

    public Task<ScheduleInfo> Set(string cron, string timeZone, string specJson) =>
        SetAsync(cron, timeZone, specJson, null);

    public Task<ScheduleInfo> SetKeeping(string cron, string timeZone, string specJson, int keepRuns) =>
        SetAsync(cron, timeZone, specJson, keepRuns);

    public Task<ScheduleInfo> Get() => turns.TakeAsync(async () => (await SettleAsync(await OpenAsync())).Info);

    public Task<string> Run(string jobId) =>
        turns.TakeAsync(async () =>
        {
            var schedule = await SettleAsync(await OpenAsync());
            if (schedule.RunUnderWay() is null && !schedule.Info.Runs.Any(run => run.JobId == jobId))
                schedule = await SaveAsync(schedule.Begin(jobId, DateTimeOffset.UtcNow, schedule.Info.Next));
            else if (role.Service is null && schedule.RunUnderWay() is { State: JobState.Running } interrupted)
                await Coordinator(interrupted).Recover();
            schedule = await AttendAsync(schedule);
            var run = schedule.Info.Runs.FirstOrDefault(run => run.JobId == jobId) ?? schedule.Info.Runs[0];
            return run.Error is { } error ? throw new InfluenceException(FailureKind.System, error) : run.JobId;
        });

    public Task Remove() =>
        turns.TakeAsync(async () =>
        {
            await store.DeleteAsync(StorePaths.Schedule(Name), CancellationToken.None);
            await ArmAsync(null);
        });

    public Task Fire() => AdvanceAsync(mayBegin: true);

    public Task Recover() => AdvanceAsync(mayBegin: false);

    private Task<ScheduleInfo> SetAsync(string cron, string timeZone, string specJson, int? keepRuns) =>
        turns.TakeAsync(async () =>
        {
            if (keepRuns < 1)
                throw new InfluenceException(FailureKind.BadInput, $"A schedule keeps at least 1 run, not {keepRuns}.");
            (var old, version) = await store.FindUnlessDamagedAsync(
                StorePaths.Schedule(Name),
                StoredJson.Default.Schedule
            );
            var next = CronTimes.Next(cron, timeZone, DateTimeOffset.UtcNow)
                ?? throw new InfluenceException(
                    FailureKind.BadInput,
                    $"\"{cron}\" names no time that will come. Check its day and month."
                );
            var spec = JobJson.Read(specJson);
            planner.Validate(spec);
            if (NamedDataset.NameIn(spec.Data) is not { } dataset)
                throw new InfluenceException(
                    FailureKind.BadInput,
                    $"A schedule's job must read store:NAME, not \"{spec.Data}\". "
                        + "Store the file with: influence data put NAME FILE"
                );
            _ = await NamedDataset.OpenAsync(store, dataset);

            // Adding a schedule again, as a deployment does, must not swallow a firing that is overdue.
            bool sameTimes = old?.Info.Cron == cron && old.Info.TimeZone == timeZone;
            var info = new ScheduleInfo
            {
                Name = Name,
                Cron = cron,
                TimeZone = timeZone,
                Next = sameTimes ? old?.Info.Next : next,
                Runs = old?.Info.Runs ?? [],
                KeepRuns = keepRuns,
                Warning = CronTimes.WarningOf(cron),
            };
            var job = JsonElement.Parse(JobJson.Write(spec));
            var jobs = keepRuns is null ? null : old?.Jobs ?? [.. info.Runs.Select(run => run.JobId)];
            await ArmAsync(await SaveAsync(new Schedule(FormatVersions.Current, info, job, old?.Last) { Jobs = jobs }));
            return info;
        });

    private Task AdvanceAsync(bool mayBegin) =>
        turns.TakeAsync(async () =>
        {
            if (await FindAsync() is not { } schedule)
            {
                await ArmAsync(null);
                return;
            }

            schedule = await SettleAsync(schedule);
            var now = DateTimeOffset.UtcNow;

            // The next time is counted from now, so all the firings that were missed make one run.
            if (mayBegin && schedule.RunUnderWay() is null && schedule.Info.Next is { } due && due <= now)
                schedule = await SaveAsync(
                    schedule.Begin(JobIds.New(), due, CronTimes.Next(schedule.Info.Cron, schedule.Info.TimeZone, now))
                );
            await AttendAsync(schedule);
        });

    /// <summary>Submits the run that has been recorded and watches it, or else sets the alarm for the next.</summary>
    private async Task<Schedule> AttendAsync(Schedule schedule)
    {
        if (schedule.RunUnderWay() is { State: JobState.Queued } run)
        {
            try
            {
                await Coordinator(run).Submit(schedule.Job.GetRawText());

                // Silos finish a run that a command began, since if that were killed, the schedule would wait for it
                // for ever.
                if (role.Service is null)
                    await store.MarkAsync(StorePaths.Queued(run.JobId));
                schedule = await SaveAsync(schedule.WithNewest(run with { State = JobState.Running }));
            }
            catch (InfluenceException refusal) when (refusal.Kind == FailureKind.BadInput)
            {
                schedule = await EndAsync(schedule, run with { State = JobState.Failed, Error = refusal.Message });
            }
        }

        if (schedule.RunUnderWay() is not { } underWay)
            await ArmAsync(schedule);
        else if (role.Service is not null && watchedJob != underWay.JobId)
            WatchAsync(underWay).Ignore();
        return schedule;
    }

    /// <summary>If this fails, the silos' next round of recovery takes the run up again.</summary>
    private async Task WatchAsync(ScheduleRun run)
    {
        watchedJob = run.JobId;
        try
        {
            JobStatus status;
            do status = await Coordinator(run).Status(WatchPeriod);
            while (!status.HasEnded);
            await Recover();
        }
        finally
        {
            if (watchedJob == run.JobId)
                watchedJob = null;
        }
    }

    /// <summary>Records the end of the run under way, if it has come, with what changed.</summary>
    private async Task<Schedule> SettleAsync(Schedule schedule)
    {
        if (schedule.RunUnderWay() is not { State: JobState.Running } run)
            return schedule;
        var status = await store.ReadAsync(StorePaths.Checkpoint(run.JobId), CancellationToken.None) is null
            ? new JobStatus { Id = run.JobId, State = JobState.Cancelled }
            : await Coordinator(run).Status(TimeSpan.Zero);
        if (!status.HasEnded)
            return schedule;
        run = run with { State = status.State, Error = status.Error };
        if (status.State != JobState.Succeeded || await ReadFindingsAsync(run.JobId) is not { } conclusions)
            return await EndAsync(schedule, run);

        // Releases 1.0 and 1.1 kept rows only for least squares, but the last job may still have them.
        var last = schedule.Last is { InfluentialRows: null } rowless
            ? await ReadFindingsAsync(rowless.JobId) ?? rowless
            : schedule.Last;
        var changes = last is null ? null : conclusions.Since(last);
        return await EndAsync(schedule with { Last = conclusions }, run with { Changes = changes });
    }

    /// <summary>Null where the job's result is gone or damaged, which must not hold up the schedule.</summary>
    private async Task<RunFindings?> ReadFindingsAsync(string jobId) =>
        await (await StoredReport.OpenAsync(store, jobId)).FindResultAsync() is { } result
            ? RunFindings.Of(jobId, result)
            : null;

    private async Task<Schedule> EndAsync(Schedule schedule, ScheduleRun run)
    {
        schedule = await SaveAsync(schedule.WithNewest(run));
        logger.ScheduleRan(Name, run.JobId, run.State, run.Error ?? run.Changes?.Summary);

        // The list is shortened only afterwards, so a deletion that is cut short is repeated after the next run.
        string[] surplus = schedule.Surplus();
        foreach (string jobId in surplus)
            await GrainFactory.GetGrain<ICoordinatorGrain>(jobId).Delete();
        return surplus is []
            ? schedule
            : await SaveAsync(schedule with { Jobs = [.. (schedule.Jobs ?? []).Except(surplus)] });
    }

    private Task ArmAsync(Schedule? schedule) =>
        role.Service is null ? Task.CompletedTask : GrainFactory.GetGrain<IAlarmGrain>(Name).Set(schedule?.Info.Next);

    private ICoordinatorGrain Coordinator(ScheduleRun run) => GrainFactory.GetGrain<ICoordinatorGrain>(run.JobId);

    private async Task<Schedule?> FindAsync()
    {
        (var schedule, version) = await store.FindAsync(StorePaths.Schedule(Name), StoredJson.Default.Schedule);
        return schedule;
    }

    private async Task<Schedule> OpenAsync() =>
        await FindAsync()
        ?? throw new InfluenceException(
            FailureKind.BadInput,
            $"The store has no schedule \"{Name}\". See: influence schedule list"
        );

    private async Task<Schedule> SaveAsync(Schedule schedule)
    {
        version = await store.PutIfAsync(StorePaths.Schedule(Name), schedule, StoredJson.Default.Schedule, version);
        return schedule;
    }
}
