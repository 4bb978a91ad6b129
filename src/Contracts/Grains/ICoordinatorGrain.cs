using Influence.Contracts.Jobs;
using Orleans.Concurrency;

namespace Influence.Contracts.Grains;

/// <summary>One job, keyed by its id. Every call can safely be repeated.</summary>
[Alias("influence.coordinator")]
internal interface ICoordinatorGrain : IGrainWithStringKey
{
    /// <summary>Checks and stores a job, given as a job file, and starts it.</summary>
    [Alias("submit")]
    Task Submit(string specJson);

    /// <summary>The job's status, as soon as it ends or else after <paramref name="patience"/>.</summary>
    [Alias("status")]
    Task<JobStatus> Status(TimeSpan patience);

    /// <summary>Stops the job, and returns once its checkpoint is stored.</summary>
    [Alias("cancel")]
    Task<JobStatus> Cancel();

    /// <summary>Goes on from the checkpoint, unless the job is running here or has succeeded.</summary>
    [Alias("resume")]
    Task Resume();

    /// <summary>The next piece of a report's file; empty at its end.</summary>
    [Alias("read")]
    Task<Immutable<byte[]>> ReadReport(string file, long offset);
}
