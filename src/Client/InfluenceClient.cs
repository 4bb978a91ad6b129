using System.Globalization;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;

namespace Influence.Client;

/// <summary>Uploads data to an Influence cluster and submits jobs. One instance serves a whole program.</summary>
public sealed class InfluenceClient
{
    private readonly IGrainFactory grains;

    internal InfluenceClient(IGrainFactory grains) => this.grains = grains;

    /// <summary>Uploads a data file's bytes, unless the cluster has them already.</summary>
    /// <param name="data">The content, from its current position.</param>
    /// <param name="cancellationToken">Abandons the upload.</param>
    /// <returns>The reference to give as <see cref="JobSpec.Data"/>.</returns>
    public Task<string> UploadAsync(Stream data, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Uploader.UploadAsync(grains, data, cancellationToken);
    }

    /// <summary>Submits a job. Once this returns, the job is stored.</summary>
    /// <param name="spec">What to compute.</param>
    /// <param name="cancellationToken">Stops waiting; the job may have been accepted.</param>
    /// <exception cref="InfluenceException">The job is refused.</exception>
    public async Task<Job> SubmitAsync(JobSpec spec, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(spec);
        string id = string.Create(CultureInfo.InvariantCulture, $"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{Guid.NewGuid().ToString("N")[..8]}");
        await grains.GetGrain<ICoordinatorGrain>(id).Submit(JobJson.Write(spec)).WaitAsync(cancellationToken).ConfigureAwait(false);
        return GetJob(id);
    }

    /// <summary>A job that was submitted earlier.</summary>
    /// <param name="id">Its <see cref="Job.Id"/>.</param>
    public Job GetJob(string id) => string.IsNullOrWhiteSpace(id)
        ? throw new InfluenceException(FailureKind.BadInput, "A job id cannot be empty.")
        : new Job(id, grains.GetGrain<ICoordinatorGrain>(id));
}
