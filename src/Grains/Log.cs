using Influence.Contracts.Jobs;
using Microsoft.Extensions.Logging;

namespace Influence.Grains;

/// <summary>The events that grains log. Operators match on their ids.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Job {JobId} accepted: {Command}")]
    public static partial void JobAccepted(this ILogger logger, string jobId, string command);

    [LoggerMessage(2, LogLevel.Information, "Job {JobId} is coordinated here, from {Progress:P0}")]
    public static partial void JobStarted(this ILogger logger, string jobId, double progress);

    [LoggerMessage(3, LogLevel.Information, "Job {JobId} is now {State}")]
    public static partial void JobStopped(this ILogger logger, string jobId, JobState state);

    [LoggerMessage(4, LogLevel.Warning, "Job {JobId} failed: {Cause}")]
    public static partial void JobFailed(this ILogger logger, Exception? error, string jobId, string cause);

    [LoggerMessage(5, LogLevel.Warning, "Job {JobId} missed a checkpoint: {Cause}")]
    public static partial void CheckpointMissed(this ILogger logger, string jobId, string cause);

    [LoggerMessage(6, LogLevel.Warning, "A slice of job {JobId} failed in stage {Stage}")]
    public static partial void SliceFailed(this ILogger logger, Exception error, string jobId, string stage);

    [LoggerMessage(7, LogLevel.Information, "Schedule {Schedule} ran job {JobId}, which is {State}. {Outcome}")]
    public static partial void ScheduleRan(
        this ILogger logger,
        string schedule,
        string jobId,
        JobState state,
        string? outcome
    );

    [LoggerMessage(8, LogLevel.Warning, "Cannot attend to {Subject} for now: {Cause}")]
    public static partial void Postponed(this ILogger logger, string subject, string cause);

    [LoggerMessage(10, LogLevel.Warning, "Job {JobId} lost its silo; times since it made progress: {Crashes}")]
    public static partial void JobCrashed(this ILogger logger, string jobId, int crashes);

    [LoggerMessage(11, LogLevel.Warning, "Job {JobId} ran out of memory, and waits until it can have all of it")]
    public static partial void JobNeedsMemory(this ILogger logger, string jobId);

    [LoggerMessage(12, LogLevel.Information, "{Count} jobs were deleted, having ended before {Cutoff:u}")]
    public static partial void Pruned(this ILogger logger, int count, DateTimeOffset cutoff);

    [LoggerMessage(13, LogLevel.Warning, "{Warning}")]
    public static partial void Expiring(this ILogger logger, string warning);
}
