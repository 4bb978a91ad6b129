using System.Runtime.CompilerServices;
using System.Text.Json;
using Influence.Client.Connecting;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Contracts.Serialization;
using Influence.Contracts.Transport;
using Orleans.Concurrency;

namespace Influence.Client;

/// <summary>
/// A submitted job. A cancellation token stops the waiting; only <see cref="CancelAsync"/> stops the job.
/// </summary>
public sealed class Job
{
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(250);

    private readonly Connection connection;

    internal Job(string id, Connection connection) => (Id, this.connection) = (id, connection);

    /// <summary>The job's id.</summary>
    public string Id { get; }

    /// <summary>The job's status now.</summary>
    /// <param name="cancellationToken">Stops waiting.</param>
    public Task<JobStatus> GetStatusAsync(CancellationToken cancellationToken = default) =>
        AwaitEndAsync(TimeSpan.Zero, cancellationToken);

    /// <summary>The job's status a few times a second, ending with the one in which it has ended.</summary>
    /// <param name="cancellationToken">Stops watching.</param>
    public async IAsyncEnumerable<JobStatus> WatchAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        JobStatus status;
        do
        {
            status = await AwaitEndAsync(WatchPeriod, cancellationToken).ConfigureAwait(false);
            yield return status;
        } while (!status.HasEnded);
    }

    /// <summary>Waits for the job and reads its result.</summary>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <exception cref="InfluenceException">The job failed or was cancelled.</exception>
    public async Task<JobResult> GetResultAsync(CancellationToken cancellationToken = default)
    {
        ThrowUnlessSucceeded(await WatchAsync(cancellationToken).LastAsync(cancellationToken).ConfigureAwait(false));
        using var json = new MemoryStream();
        await DownloadAsync(ReportFiles.Result, json, cancellationToken).ConfigureAwait(false);
        using var document = JsonDocument.Parse(json.ToArray());
        FormatVersions.RefuseNewer(document.RootElement, $"The result of job {Id}", FailureKind.System);
        return document.Deserialize(ResultJson.Default.JobResult)
            ?? throw new InfluenceException(FailureKind.System, $"The result of job {Id} is empty.");
    }

    /// <summary>Copies a file of the finished job's report.</summary>
    /// <param name="file">One of <see cref="JobStatus.Files"/>, such as <c>cases.csv</c>.</param>
    /// <param name="destination">Where its bytes go.</param>
    /// <param name="cancellationToken">Abandons the copy.</param>
    public async Task DownloadAsync(string file, Stream destination, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(destination);
        Task<Immutable<byte[][]>> ReadAsync(long offset) =>
            connection.CallAsync(grains => Coordinator(grains).ReadReport(file, offset), cancellationToken);

        // The next piece is on its way while this one is written.
        var next = ReadAsync(0);
        for (long offset = 0; (await next.ConfigureAwait(false)).Value is { Length: > 0 } piece; )
        {
            next = ReadAsync(offset += Segments.Length(piece));
            await Segments.WriteAsync(piece, destination, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Stops the job at a checkpoint, from which <see cref="ResumeAsync"/> goes on.</summary>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <returns>Its status, which is not cancelled if it had already ended.</returns>
    public Task<JobStatus> CancelAsync(CancellationToken cancellationToken = default) =>
        connection.CallAsync(grains => Coordinator(grains).Cancel(), cancellationToken);

    /// <summary>Restarts a cancelled, failed or interrupted job from its checkpoint.</summary>
    /// <param name="cancellationToken">Stops waiting.</param>
    public Task ResumeAsync(CancellationToken cancellationToken = default) =>
        connection.CallAsync(grains => Coordinator(grains).Resume(), cancellationToken);

    /// <summary>
    /// Stops the job and deletes its checkpoint and report, and lets go of its data.
    /// </summary>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <exception cref="InfluenceException">There is no such job.</exception>
    public Task DeleteAsync(CancellationToken cancellationToken = default) =>
        connection.DeleteAsync(
            grains => Coordinator(grains).Status(TimeSpan.Zero),
            grains => Coordinator(grains).Delete(),
            cancellationToken
        );

    /// <summary>
    /// Its status as soon as it has ended, or else after the patience, which is cut to a few seconds.
    /// </summary>
    internal Task<JobStatus> AwaitEndAsync(TimeSpan patience, CancellationToken cancellation) =>
        connection.CallAsync(grains => Coordinator(grains).Status(patience), cancellation);

    internal static void ThrowUnlessSucceeded(JobStatus status)
    {
        if (status.State != JobState.Succeeded)
            throw new InfluenceException(
                status.ErrorKind ?? FailureKind.System,
                status.Error ?? $"Job {status.Id} was cancelled."
            );
    }

    private ICoordinatorGrain Coordinator(IGrainFactory grains) => grains.GetGrain<ICoordinatorGrain>(Id);
}
