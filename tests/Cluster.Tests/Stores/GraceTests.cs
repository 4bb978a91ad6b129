using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;
using Influence.Grains.Datasets;

namespace Influence.Cluster.Tests.Stores;

/// <summary>
/// Content is freed only after its period of grace, and never under someone who has just been told it is there.
/// </summary>
public sealed class GraceTests : IAsyncLifetime
{
    private static readonly byte[] Data = TestData.Simulate(30, 3);
    private static readonly JobSpec Sweep = new() { Command = "sweep", Formula = "y ~ ." };

    private TestSilos silos;

    public async Task InitializeAsync() => silos = await TestSilos.StartAsync(1);

    public Task DisposeAsync() => silos.DisposeAsync().AsTask();

    [Fact]
    public async Task Data_outlasts_its_last_job_or_name_by_the_period_of_grace()
    {
        await silos.PutAsync("sales", Data);
        var job = await silos.Client.SubmitAsync(Sweep with { Data = "store:sales" });
        await job.GetResultAsync();
        await silos.PutAsync("sales", TestData.Simulate(20, 3));
        Assert.Equal(2, Assert.Single(await silos.Client.Datasets.ListAsync()).Version);
        Assert.Equal(2, await CountAfterAsync(days: 9));

        await job.DeleteAsync();
        Assert.Empty(await silos.ListAsync("jobs"));
        await job.DeleteAsync().FailsAsync(FailureKind.BadInput, "no job");
        Assert.Equal((2, 1), (await CountAfterAsync(days: 0), await CountAfterAsync(days: 9)));
        await silos.Client.Datasets.DeleteAsync("sales");
        Assert.Equal((1, 0), (await CountAfterAsync(days: 0), await CountAfterAsync(days: 9)));
    }

    [Fact]
    public async Task Deletion_that_lands_late_does_not_touch_a_new_upload_of_the_same_bytes()
    {
        await silos.UploadAsync(Data);
        TaskCompletionSource reached = new(),
            release = new();
        silos.Store.BeforeDelete = _ =>
        {
            reached.TrySetResult();
            return release.Task;
        };
        var freeing = CountAfterAsync(days: 9);
        await reached.Task;
        await silos.PutAsync("sales", Data);
        release.SetResult();
        await freeing;

        Assert.Equal(30, await RowsAsync("store:sales"));
        Assert.True((await silos.Client.Store.CheckAsync()).IsClean);
    }

    [Fact]
    public async Task Upload_that_comes_between_the_look_and_the_decision_keeps_the_content()
    {
        string content = await silos.UploadAsync(Data);
        string hash = DatasetManifest.HashOf(content);
        var (_, version) = await DatasetLease.FindAsync(silos.Store, hash);
        await DatasetLease.TryWriteAsync(silos.Store, hash, DateTimeOffset.UnixEpoch, 0, version);
        int writes = 0;
        silos.Store.AroundWriteIf = async (_, write) =>
        {
            if (++writes == 1)
                await silos.UploadAsync(Data);
            return await write();
        };
        Assert.Equal((1, 2), (await CountAfterAsync(days: 0), writes));
        Assert.Equal(30, await RowsAsync(content));
    }

    [Fact]
    public async Task Submission_takes_the_version_that_it_read_though_the_name_moves_on()
    {
        await silos.PutAsync("sales", Data);
        int writes = 0;
        File.Delete(Directory.GetFiles(Path.Combine(silos.Folder, "leases"), "*.json").Single());

        // The submission's first write is its lease, just after it has read the name.
        silos.Store.AroundWriteIf = async (_, write) =>
        {
            if (++writes == 1)
            {
                await silos.PutAsync("sales", TestData.Simulate(20, 3));
                await CountAfterAsync(days: 0);
            }

            return await write();
        };
        Assert.Equal((30, 20), (await RowsAsync("store:sales"), await RowsAsync("store:sales")));
    }

    [Fact]
    public async Task Submission_whose_first_checkpoint_meets_an_outage_is_accepted_after_a_recovery()
    {
        var spec = Sweep with { Data = await silos.UploadAsync(Data) };
        Func<Task<string>> late = null;
        silos.Store.AroundWriteIf = (path, write) =>
        {
            if (late is not null || !path.EndsWith("checkpoint.json", StringComparison.Ordinal))
                return write();
            late = write;
            throw new InfluenceException(FailureKind.Unavailable, "503");
        };
        var coordinator = silos.Cluster.Client.GetGrain<ICoordinatorGrain>(JobIds.OfKey("key"));
        await coordinator
            .Submit(Contracts.Serialization.JobJson.Write(spec))
            .FailsAsync(FailureKind.Unavailable, "503");
        await coordinator.Recover();
        await late();

        Assert.Equal(30, (await (await silos.Client.SubmitAsync(spec, "key")).GetResultAsync()).Fit.N);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Upload_mends_a_chunk_that_is_missing_or_cut_short(bool missing)
    {
        string content = await silos.UploadAsync(Data);
        string chunk = Directory.GetFiles(silos.Folder, "0-*", SearchOption.AllDirectories).Single();
        if (missing)
            File.Delete(chunk);
        else
            File.WriteAllBytes(chunk, Data[..100]);
        await RowsAsync(content).FailsAsync(FailureKind.System, missing ? "is missing" : "cut short");
        await silos.UploadAsync(Data);
        Assert.Equal(30, await RowsAsync(content));
    }

    [Fact]
    public async Task Upload_of_release_1_gets_its_day_from_when_it_is_first_seen()
    {
        await silos.UploadAsync(Data);
        Directory.Delete(Path.Combine(silos.Folder, "leases"), recursive: true);
        Assert.Equal(
            (1, 1, 0),
            (await CountAfterAsync(days: 9), await CountAfterAsync(9.9), await CountAfterAsync(10.1))
        );
    }

    private async Task<int> RowsAsync(string data) =>
        (await (await silos.Client.SubmitAsync(Sweep with { Data = data })).GetResultAsync()).Fit.N;

    /// <summary>How many datasets are left once those that would be unused by then are freed.</summary>
    private async Task<int> CountAfterAsync(double days)
    {
        await UnusedData.FreeExpiredAsync(silos.Store, DateTimeOffset.UtcNow.AddDays(days));
        return Directory.GetDirectories(Path.Combine(silos.Folder, "datasets")).Length;
    }
}
