using System.Text.Json;
using Influence.Contracts.Jobs;
using Influence.Contracts.Schedules;

namespace Influence.Grains.Schedules;

/// <summary>
/// A schedule in the store. A run is recorded, and the next time moved on, in one conditional write before its job is
/// submitted.
/// </summary>
internal sealed record Schedule(int FormatVersion, ScheduleInfo Info, JsonElement Job, RunFindings? Last)
{
    private const int RunsKept = 50;

    /// <summary>
    /// With <c>KeepRuns</c>, the jobs that it has yet to delete, newest first. They may outnumber its runs.
    /// </summary>
    public IReadOnlyList<string>? Jobs { get; init; }

    /// <summary>
    /// The jobs that are due to be deleted. The last that succeeded stays, however many have failed since.
    /// </summary>
    public string[] Surplus() =>
        Info.KeepRuns is { } keep ? [.. (Jobs ?? []).Skip(keep).Where(id => id != Last?.JobId)] : [];

    public ScheduleRun? RunUnderWay() =>
        Info.Runs is [{ State: JobState.Queued or JobState.Running } run, ..] ? run : null;

    public Schedule Begin(string jobId, DateTimeOffset due, DateTimeOffset? next)
    {
        var run = new ScheduleRun
        {
            JobId = jobId,
            Due = due,
            State = JobState.Queued,
        };
        return this with
        {
            Info = Info with { Next = next, Runs = [run, .. Info.Runs.Take(RunsKept - 1)] },
            Jobs = Jobs is null ? null : [jobId, .. Jobs],
        };
    }

    public Schedule WithNewest(ScheduleRun run) =>
        this with
        {
            Info = Info with { Runs = [run, .. Info.Runs.Skip(1)] },
        };
}
