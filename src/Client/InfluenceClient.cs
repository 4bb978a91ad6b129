using System.Collections;
using System.Runtime.CompilerServices;
using Influence.Client.Connecting;
using Influence.Client.Uploading;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Influence.Contracts.Transport;

namespace Influence.Client;

/// <summary>
/// Uploads data to an Influence cluster and submits jobs. One instance serves a whole program, from any thread.
/// </summary>
public sealed class InfluenceClient : IAsyncDisposable, IDisposable
{
    private const int JobsPerCall = 100;

    private readonly Connection connection;

    internal InfluenceClient(IGrainFactory grains)
        : this(Connection.To(grains)) { }

    internal InfluenceClient(Connection connection) => this.connection = connection;

    /// <summary>Datasets that have a name.</summary>
    public DatasetClient Datasets => new(connection);

    /// <summary>Jobs that run at set times.</summary>
    public ScheduleClient Schedules => new(connection);

    /// <summary>Checking, pruning and measuring the store.</summary>
    public StoreClient Store => new(connection);

    /// <summary>Connects to a cluster.</summary>
    /// <param name="cluster">
    /// Its gateways, as <c>HOST:PORT[,...]</c>. With several, the client rides out the death of any.
    /// </param>
    /// <param name="options">TLS and timeouts.</param>
    /// <param name="cancellationToken">Stops trying.</param>
    /// <exception cref="InfluenceException">No gateway took the connection.</exception>
    public static async Task<InfluenceClient> ConnectAsync(
        string cluster,
        InfluenceClientOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(cluster);
        var connection = new ClusterConnection(new Gateways(cluster), options ?? new(), null);
        try
        {
            await connection.OpenAsync().WaitAsync(cancellationToken).ConfigureAwait(false);
            return new InfluenceClient(connection);
        }
        catch
        {
            await connection.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>Uploads a data file's bytes, unless the cluster has them already.</summary>
    /// <param name="data">The content, from its current position. It is left open.</param>
    /// <param name="cancellationToken">Abandons the upload.</param>
    /// <returns>
    /// The reference to give as <see cref="JobSpec.Data"/>. It is good for a day, and for as long as a job or a name
    /// uses it. See <see cref="StoreClient.FreeAsync"/> for the exception.
    /// </returns>
    public Task<string> UploadAsync(Stream data, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Uploader.UploadAsync(connection, data, cancellationToken);
    }

    /// <summary>Uploads a data file, unless the cluster has its content already.</summary>
    /// <param name="path">A CSV, TSV, Excel or Parquet file.</param>
    /// <param name="cancellationToken">Abandons the upload.</param>
    /// <returns>The reference to give as <see cref="JobSpec.Data"/>.</returns>
    public async Task<string> UploadFileAsync(string path, CancellationToken cancellationToken = default)
    {
        using var file = File.OpenRead(path);
        return await UploadAsync(file, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Uploads columns from memory, as in <c>[("y", prices), ("x", areas)]</c>. They are read as a CSV file of the same
    /// values would be.
    /// </summary>
    /// <param name="columns">Columns of one length. Numbers keep every digit; null and NaN are missing values.</param>
    /// <param name="cancellationToken">Abandons the upload.</param>
    /// <returns>The reference to give as <see cref="JobSpec.Data"/>.</returns>
    public async Task<string> UploadColumnsAsync(
        IReadOnlyList<(string Name, IEnumerable Values)> columns,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(columns);
        using var table = TemporaryFile.Create();
        ColumnTable.Write(columns, table, cancellationToken);
        table.Position = 0;
        return await UploadAsync(table, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Submits a job. Once this returns, the job is stored and needs no client to finish.</summary>
    /// <param name="spec">What to compute.</param>
    /// <param name="idempotencyKey">
    /// Any text. Submitting the same job with the same key again returns the first job, until that is deleted.
    /// </param>
    /// <param name="cancellationToken">Stops waiting; the job may have been accepted.</param>
    /// <exception cref="InfluenceException">
    /// The job is refused, the queue is full, or the key was used for a different job.
    /// </exception>
    public async Task<Job> SubmitAsync(
        JobSpec spec,
        string? idempotencyKey = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(spec);
        string id = idempotencyKey is null
                ? JobIds.New()
                : JobIds.OfKey(Required(idempotencyKey, "An idempotency key")),
            json = JobJson.Write(spec);
        await connection
            .CallAsync(grains => grains.GetGrain<ICoordinatorGrain>(id).Submit(json), cancellationToken)
            .ConfigureAwait(false);
        return GetJob(id);
    }

    /// <summary>A job that was submitted earlier.</summary>
    /// <param name="id">Its <see cref="Job.Id"/>.</param>
    public Job GetJob(string id) => new(Required(id, "A job id"), connection);

    /// <summary>Every job in the store, as of its last checkpoint.</summary>
    /// <param name="cancellationToken">Stops listing.</param>
    public async IAsyncEnumerable<JobStatus> ListJobsAsync(
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        string[] all = await connection
            .CallAsync(grains => grains.GetGrain<ICatalogGrain>(0).JobIds(), cancellationToken)
            .ConfigureAwait(false);
        foreach (string[] ids in all.Chunk(JobsPerCall))
        {
            var page = connection.CallAsync(grains => grains.GetGrain<ICatalogGrain>(0).Jobs(ids), cancellationToken);
            foreach (var status in await page.ConfigureAwait(false))
                yield return status;
        }
    }

    /// <summary>One page of the store's jobs, newest first, with the places of those in the queue.</summary>
    /// <param name="size">How many jobs, up to <see cref="JobPage.MaxSize"/>.</param>
    /// <param name="cursor">The <see cref="JobPage.Next"/> of the page before, or null for the newest jobs.</param>
    /// <param name="cancellationToken">Stops waiting.</param>
    /// <remarks>Silos of release 1.0 cannot page, and give all their jobs at once.</remarks>
    public async Task<JobPage> GetJobPageAsync(
        int size = 100,
        string? cursor = null,
        CancellationToken cancellationToken = default
    )
    {
        try
        {
            return await Store.CallAsync(store => store.Page(size, cursor), cancellationToken).ConfigureAwait(false);
        }
        catch (InfluenceException error) when (error.Message == StoreClient.TooOld)
        {
            var all = ListJobsAsync(cancellationToken).OrderByDescending(job => job.Submitted);
            return new JobPage { Jobs = await all.ToListAsync(cancellationToken).ConfigureAwait(false) };
        }
    }

    /// <summary>Closes the connection. Submitted jobs go on.</summary>
    public ValueTask DisposeAsync() => connection.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();

    internal Task<SiloInfo[]> ListSilosAsync(CancellationToken cancellation) =>
        connection.CallAsync(grains => grains.GetGrain<IClusterGrain>(0).Silos(), cancellation);

    /// <summary>The columns of a job's data, as its input options read them.</summary>
    internal async Task<TableInfo> PreviewAsync(JobSpec spec, CancellationToken cancellation)
    {
        var (id, json) = (Guid.NewGuid(), JobJson.Write(spec));
        TableInfo? table = null;
        while (table is null)
            table = await connection
                .CallAsync(grains => grains.GetGrain<IPreviewGrain>(0).Columns(id, json), cancellation)
                .ConfigureAwait(false);
        return table;
    }

    internal static string Required(string text, string what) =>
        string.IsNullOrWhiteSpace(text)
            ? throw new InfluenceException(FailureKind.BadInput, $"{what} cannot be empty.")
            : text;
}
