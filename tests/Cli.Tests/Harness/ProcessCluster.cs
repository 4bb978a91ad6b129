using Influence.Client;
using Influence.Grains.Jobs;
using Influence.Grains.Storage;
using Influence.Silo.Stores;
using Xunit.Abstractions;

namespace Influence.Cli.Tests.Harness;

/// <summary>
/// Silo processes on a store of their own: an Azurite, or a temporary folder. At the end it writes their logs and the
/// state of each job to the test's output, which is shown if the test failed.
/// </summary>
internal sealed class ProcessCluster(ITestOutputHelper output) : IAsyncDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly string container = Azurite.NewContainer();
    private readonly List<SiloProcess> all = [];

    public Azurite Azurite { get; private init; }

    /// <summary>The store, read from outside the silos.</summary>
    public IBlobStore Store { get; private set; }

    public List<SiloProcess> Living { get; } = [];

    public string Logs => string.Join('\n', all.Select(silo => silo.Log));

    public static ProcessCluster OnAzure(ITestOutputHelper output) => new(output) { Azurite = new Azurite() };

    public static ProcessCluster OnFolder(ITestOutputHelper output) => new(output);

    /// <summary>Starts more silos, and connects a client to all that are alive.</summary>
    public async Task<InfluenceClient> StartAsync(int silos) =>
        await InfluenceClient.ConnectAsync(await LaunchAsync(silos), new() { ConnectTimeout = Eventually.Patience });

    /// <summary>Starts more silos, and returns the gateways of all that are alive.</summary>
    public async Task<string> LaunchAsync(int silos, string[] options = null)
    {
        if (Store is null && Azurite is not null)
            await Azurite.InitializeAsync();
        Store ??= Azurite is null
            ? new FolderStore(folder.Path)
            : await AzureStore.OpenAsync(Azurite.ConnectionString, container, default);
        for (int index = 0; index < silos; index++)
        {
            all.Add(
                Azurite is null
                    ? new SiloProcess(folder.Path, options)
                    : new($"azure:{container}", options, start =>
                        start.Environment["INFLUENCE_STORAGE"] = Azurite.ConnectionString
                    )
            );
            Living.Add(all[^1]);
        }

        await Task.WhenAll(Living.Select(silo => silo.ReadyAsync()));
        return string.Join(',', Living.Select(silo => silo.Gateway));
    }

    /// <summary>Submits the long job and returns once part of it, but not all, is in its checkpoint.</summary>
    public async Task<Job> StartLongJobAsync(InfluenceClient client)
    {
        var job = await client.SubmitAsync(
            LongJob.Spec with
            {
                Data = await client.UploadAsync(new MemoryStream(LongJob.Data)),
            }
        );

        // The brief searches before the count make up less than a tenth.
        await job.WatchAsync().FirstAsync(status => status.Progress > 0.1);
        await LongJob.ReachCheckpointAsync(Store, job.Id, [.. Living.Select(silo => silo.Id)]);
        return job;
    }

    public void Kill(params SiloProcess[] silos)
    {
        Array.ForEach(silos, silo => silo.Kill());
        Living.RemoveAll(silos.Contains);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var silo in all)
            output.WriteLine($"The silo at {silo.Gateway} {silo.Fate}:\n{silo.Log}");
        if (Azurite is not null)
            output.WriteLine($"Azurite {Azurite.Fate}.");
        if (
            Store is not null
            && await Record.ExceptionAsync(() => WriteJobsAsync().WaitAsync(TimeSpan.FromSeconds(30))) is { } error
        )
            output.WriteLine($"The store cannot be read: {error.Message}");
        all.ForEach(silo => silo.Dispose());
        await (Azurite?.DisposeAsync() ?? Task.CompletedTask);
        folder.Dispose();
    }

    private async Task WriteJobsAsync()
    {
        string[] queued = await Store.NamesInAsync(StorePaths.Queue);
        foreach (string id in await Store.IdsInAsync(StorePaths.Jobs))
            output.WriteLine(
                $"Job {id}, queued {queued.Contains(id)}: {(await CheckpointFile.FindAsync(Store, id))?.Current}"
            );
    }
}
