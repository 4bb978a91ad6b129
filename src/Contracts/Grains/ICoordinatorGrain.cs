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
    [ResponseTimeout("00:00:10")]
    Task<JobStatus> Status(TimeSpan patience);

    /// <summary>Stops the job, and returns once its checkpoint is stored.</summary>
    [Alias("cancel")]
    Task<JobStatus> Cancel();

    /// <summary>Goes on from the checkpoint, unless the job is running here or has succeeded.</summary>
    [Alias("resume")]
    Task Resume();

    /// <summary>Goes on from the checkpoint if the job has not ended and is not running here.</summary>
    [Alias("recover")]
    Task Recover();

    /// <summary>Stops the job and deletes all that is stored for it.</summary>
    [Alias("delete")]
    Task Delete();

    /// <summary>The next piece of a report's file, in segments; none at its end.</summary>
    [Alias("read")]
    Task<Immutable<byte[][]>> ReadReport(string file, long offset);
}
