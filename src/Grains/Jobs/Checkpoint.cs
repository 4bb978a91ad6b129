using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Grains.Storage;
using Influence.Reports.Planning;

namespace Influence.Grains.Jobs;

/// <summary>All that changes about a job. Results and outstanding work are stored in one write, so each partition counts once.</summary>
internal sealed record Checkpoint(int FormatVersion, JobState State, DateTimeOffset Submitted)
{
    public DateTimeOffset? Started { get; init; }

    public double Progress { get; init; }

    /// <summary>The stages begun so far, in order.</summary>
    public IReadOnlyList<StageCheckpoint> Stages { get; set; } = [];

    public string? Error { get; init; }

    public FailureKind? ErrorKind { get; init; }

    public IReadOnlyList<string> Files { get; set; } = [];

    public static Checkpoint New() => new(StoredJson.FormatVersion, JobState.Queued, DateTimeOffset.UtcNow);

    public JobStatus ToStatus(string id) => new() { Id = id, State = State, Progress = Progress, Error = Error, ErrorKind = ErrorKind, Files = Files };
}

/// <summary>A stage's merged state, the work it has left, and what it has taken so far.</summary>
internal sealed record StageCheckpoint(string Name, int Version, StageOutcome Outcome, double Seconds, long Slices, long Work);
