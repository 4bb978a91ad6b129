using Influence.Client;
using Influence.Contracts.Jobs;
using Influence.Grains;
using Influence.Grains.Storage;
using Influence.Reports.Planning;
using Influence.Silo.Stores;
using Microsoft.Extensions.DependencyInjection;
using Orleans.TestingHost;

namespace Influence.Cluster.Tests.Harness;

/// <summary>Silos in this process, on one temporary folder, each with one compute thread.</summary>
internal sealed class TestSilos : IAsyncDisposable
{
    private readonly TemporaryFolder folder = new();

    private TestSilos() => Store = new FolderStore(folder.Path);

    public IBlobStore Store { get; }

    public InProcessTestCluster Cluster { get; private set; }

    public InfluenceClient Client => new(Cluster.Client);

    /// <summary>Starts the silos; <paramref name="planner"/> is called once for each.</summary>
    public static async Task<TestSilos> StartAsync(short count, Func<IJobPlanner> planner = null)
    {
        var silos = new TestSilos();
        var builder = new InProcessTestClusterBuilder(count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            if (planner is not null)
                silo.Services.AddSingleton(planner());
            silo.AddInfluence(silos.Store, threads: 1);
        });
        silos.Cluster = builder.Build();
        await silos.Cluster.DeployAsync();
        return silos;
    }

    public async Task<Job> SubmitAsync(byte[] data, JobSpec spec) => await Client.SubmitAsync(spec with { Data = await Client.UploadAsync(new MemoryStream(data)) });

    public static async Task<string> ReadAsync(Job job, string file)
    {
        await job.GetResultAsync();
        using var content = new MemoryStream();
        await job.DownloadAsync(file, content);
        return System.Text.Encoding.UTF8.GetString(content.ToArray());
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        folder.Dispose();
    }
}
