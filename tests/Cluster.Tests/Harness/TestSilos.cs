using Influence.Analyses.Planning;
using Influence.Client;
using Influence.Contracts.Jobs;
using Influence.Grains;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;
using Influence.Silo.Hosting;
using Influence.Silo.Stores;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.TestingHost;

namespace Influence.Cluster.Tests.Harness;

/// <summary>
/// Silos in this process, on one temporary folder. Each has one compute thread unless told otherwise.
/// </summary>
internal sealed class TestSilos : IAsyncDisposable
{
    private readonly TemporaryFolder folder = new();

    private TestSilos() => Store = new FaultyStore(new FolderStore(folder.Path));

    public FaultyStore Store { get; }

    public LogRecorder Log { get; } = new();

    public string Folder => folder.Path;

    /// <summary>The threads of silos that start from now on.</summary>
    public int Threads { get; set; } = 1;

    public InProcessTestCluster Cluster { get; private set; }

    public InfluenceClient Client => new(Cluster.Client);

    /// <summary>
    /// Starts the silos; <paramref name="planner"/> is called once for each. With <paramref name="limits"/> they queue
    /// and recover jobs and fire schedules. <paramref name="fill"/> is given the store's folder first.
    /// </summary>
    public static async Task<TestSilos> StartAsync(
        short count,
        Func<IJobPlanner> planner = null,
        ServiceLimits limits = null,
        Action<string> fill = null
    )
    {
        // A queue that is slow on a loaded machine must not pass for one that is frozen.
        limits = limits is null ? null : limits with { QueueSilence = Eventually.Patience };
        var silos = new TestSilos();
        fill?.Invoke(silos.Folder);
        var builder = new InProcessTestClusterBuilder(count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo(
            (_, silo) =>
            {
                silo.Services.AddSingleton<ILoggerProvider>(silos.Log);
                if (planner is not null)
                    silo.Services.AddSingleton(planner());
                silo.AddInfluence(silos.Store, new SiloRole(silos.Threads, limits));
                if (limits is not null)
                    silo.UseInMemoryReminderService().AddKeeper();
            }
        );
        silos.Cluster = builder.Build();
        await silos.Cluster.DeployAsync();
        return silos;
    }

    public static async Task<string> ReadAsync(Job job, string file)
    {
        await job.GetResultAsync();
        using var content = new MemoryStream();
        await job.DownloadAsync(file, content);
        return System.Text.Encoding.UTF8.GetString(content.ToArray());
    }

    public Task<string> UploadAsync(byte[] data) => Client.UploadAsync(new MemoryStream(data));

    public async Task<Job> SubmitAsync(byte[] data, JobSpec spec) =>
        await Client.SubmitAsync(spec with { Data = await UploadAsync(data) });

    public async Task PutAsync(string name, byte[] data) =>
        await Client.Datasets.PutAsync(name, await UploadAsync(data));

    /// <summary>Stores a counting job without starting it, and changes its checkpoint.</summary>
    public async Task<Job> PlantAsync(string id, Func<Checkpoint, Checkpoint> change, int steps = 1)
    {
        var spec = CountingPlanner.Steps(steps) with { Data = await UploadAsync(CountingPlanner.Data) };
        var planted = change((await JobRecords.CreateAsync(Store, id, spec, queued: false)).Current);
        await File.WriteAllBytesAsync(
            Path.Combine(Folder, "jobs", id, "checkpoint.json"),
            StoredJson.Write(planted, StoredJson.Default.Checkpoint)
        );
        return Client.GetJob(id);
    }

    /// <summary>The one file in the store, or under a folder of it, whose name fits a pattern.</summary>
    public string Find(string name, string under = "") =>
        Directory.GetFiles(Path.Combine(Folder, under), name, SearchOption.AllDirectories).Single();

    public Task<IReadOnlyList<string>> ListAsync(string under) => Store.ListAsync(under, default);

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        folder.Dispose();
    }
}
