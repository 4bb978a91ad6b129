using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Grains.Datasets;
using Influence.Grains.Storage;

namespace Influence.Cluster.Tests.Stores;

/// <summary>No upload keeps a disk full: it frees its own space, or a command does.</summary>
public sealed class FullDiskTests : IAsyncLifetime
{
    private const string Advice = "influence store free";

    private static readonly byte[] Large = new byte[(4 * DatasetHash.ChunkBytes) + 1];

    private TestSilos silos;

    private long DataBytes =>
        new DirectoryInfo(Path.Combine(silos.Folder, "datasets"))
            .EnumerateFiles("*", new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 })
            .Sum(file => file.Exists ? file.Length : 0);

    public async Task InitializeAsync() => silos = await TestSilos.StartAsync(1, () => new CountingPlanner());

    public Task DisposeAsync() => silos.DisposeAsync().AsTask();

    [Fact]
    public async Task Upload_that_fills_the_disk_frees_its_space()
    {
        bool isFull = false;
        silos.Store.IsFull = path => isFull |= path.Contains("/3-");
        silos.Store.BeforeDelete = _ => Task.FromResult(isFull = false);
        await silos.UploadAsync(Large).FailsAsync(FailureKind.System, "The disk is full");
        Assert.Equal(0, DataBytes);

        silos.Store.IsFull = _ => false;
        await AssertUploadsAsync();
    }

    [Fact]
    public async Task Upload_that_is_cancelled_frees_its_space()
    {
        using var interrupt = new CancellationTokenSource();
        OnWriting("/2-", () =>
        {
            // The write ends well after the client has stopped waiting for it.
            interrupt.Cancel();
            Thread.Sleep(300);
        });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            silos.Client.UploadAsync(new MemoryStream(Large), interrupt.Token)
        );
        Assert.Equal(0, DataBytes);
    }

    [Fact]
    public async Task Failed_upload_leaves_the_content_that_it_was_to_mend()
    {
        await silos.PutAsync("large", Large);
        File.Delete(silos.Find("4-*"));
        long before = DataBytes;
        silos.Store.IsFull = path => path.Contains("/4-");
        await silos.UploadAsync(Large).FailsAsync(FailureKind.System, "The disk is full");
        Assert.Equal(before, DataBytes);
    }

    [Fact]
    public async Task Failed_upload_leaves_named_content_whose_lease_has_run_out()
    {
        await silos.PutAsync("sales", CountingPlanner.Data);
        string hash = DatasetManifest.HashOf((await silos.Client.Datasets.ListAsync())[0].Content);
        var (_, version) = await DatasetLease.FindAsync(silos.Store, hash);
        await DatasetLease.TryWriteAsync(silos.Store, hash, DateTimeOffset.UtcNow.AddDays(-1), 0, version);
        long before = DataBytes;
        FillDisk();
        await silos.UploadAsync(CountingPlanner.Data).FailsAsync(FailureKind.System, "The disk is full");
        Assert.Equal(before, DataBytes);
    }

    [Fact]
    public async Task Upload_under_way_is_no_fault_and_is_sent_again_if_it_is_freed()
    {
        (bool IsClean, long Freed) midway = default;
        OnWriting("/4-", () =>
            midway = Task.Run(async () =>
                    (
                        (await silos.Client.Store.CheckAsync(repair: true)).Problems is [],
                        await silos.Client.Store.FreeAsync()
                    )
                )
                .GetAwaiter()
                .GetResult()
        );
        await AssertUploadsAsync();
        Assert.True(midway is (true, >= DatasetHash.ChunkBytes), $"{midway}");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Upload_whose_process_was_killed_is_repaired_at_once_or_where_that_is_unknown_later(bool isKnown)
    {
        string hash = DatasetManifest.HashOf(await silos.UploadAsync(Large));
        File.Delete(silos.Find("manifest.json"));
        File.WriteAllBytes(Path.Combine(silos.Folder, "datasets", hash, ".5-a.1.draft"), [1]);
        if (!isKnown)
        {
            File.Delete(silos.Find(".*.claim"));
            Assert.Empty((await silos.Client.Store.CheckAsync(repair: true)).Problems);
            Assert.Equal(Large.Length + 1, DataBytes);
            foreach (string chunk in await silos.ListAsync("datasets"))
                File.SetLastWriteTimeUtc(Path.Combine(silos.Folder, chunk), DateTime.UtcNow.AddHours(-2));
        }

        FillDisk();
        Assert.Contains(
            "cut short",
            Assert.Single((await silos.Client.Store.CheckAsync(repair: true)).Problems).Description
        );
        Assert.Equal(0, DataBytes);
    }

    [Fact]
    public async Task Freeing_works_on_a_full_disk_and_spares_what_a_job_or_a_name_uses()
    {
        await silos.PutAsync("sales", [1, 2, 3]);
        var job = await silos.SubmitAsync(CountingPlanner.Data, CountingPlanner.Steps(1));
        await job.CountsAsync(1);
        long used = DataBytes;
        await silos.UploadAsync(Large);
        long unused = DataBytes - used;
        string draft = Path.Combine(silos.Folder, "jobs", job.Id, "report", ".cases.csv.1.draft");
        File.WriteAllBytes(draft, new byte[100]);

        FillDisk();
        await silos.UploadAsync([4, 5]).FailsAsync(FailureKind.System, Advice);
        Assert.Equal(unused + 100, await silos.Client.Store.FreeAsync());
        Assert.Equal((used, false), (DataBytes, File.Exists(draft)));
        await AssertUploadsAsync();
    }

    [Theory]
    [InlineData("job.json")]
    [InlineData("checkpoint.json")]
    [InlineData("names/")]
    public async Task Job_or_name_that_finds_the_disk_full_does_not_hold_its_data(string lastStraw)
    {
        silos.Store.IsFull = path => path.Contains(lastStraw);
        var storing =
            lastStraw == "names/" ? silos.PutAsync("large", Large) : silos.SubmitAsync(Large, CountingPlanner.Steps(1));
        await storing.FailsAsync(FailureKind.System, Advice);
        await silos.Client.Store.FreeAsync();
        Assert.Equal(0, DataBytes);
    }

    [Fact]
    public async Task Job_that_comes_between_the_look_and_the_freeing_keeps_its_data()
    {
        string content = await silos.UploadAsync(CountingPlanner.Data);
        int writes = 0;
        silos.Store.AroundWriteIf = async (_, write) =>
        {
            if (Interlocked.Increment(ref writes) == 1)
                await (await silos.Client.SubmitAsync(CountingPlanner.Steps(1) with { Data = content })).CountsAsync(1);
            return await write();
        };
        Assert.Equal(0, await silos.Client.Store.FreeAsync());
        Assert.Empty((await silos.Client.Store.CheckAsync()).Problems);
    }

    [Fact]
    public async Task Freeing_spares_a_file_that_is_being_written()
    {
        await silos.Store.WriteAsync(
            "jobs/slow/report/cases.csv",
            async stream =>
            {
                await stream.WriteAsync(Large);
                Assert.Equal(0, await silos.Client.Store.FreeAsync());
            },
            default
        );
        Assert.Equal(Large.Length, new FileInfo(silos.Find("cases.csv")).Length);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Damaged_name_holds_its_data_until_it_is_deleted_or_given_to_other_data(bool isDeleted)
    {
        await silos.PutAsync("sales", Large);
        string hash = DatasetManifest.HashOf((await silos.Client.Datasets.ListAsync())[0].Content);
        var (_, version) = await DatasetLease.FindAsync(silos.Store, hash);
        await DatasetLease.TryWriteAsync(silos.Store, hash, DateTimeOffset.UtcNow.AddDays(-1), 0, version);
        long used = DataBytes;
        await silos.UploadAsync([1, 2, 3]);
        File.WriteAllText(silos.Find("sales.json"), "{");
        await silos.Client.Store.FreeAsync();
        Assert.Equal(used, DataBytes);

        await (isDeleted ? silos.Client.Datasets.DeleteAsync("sales") : silos.PutAsync("sales", [4, 5]));
        Assert.InRange(await silos.Client.Store.FreeAsync(), Large.Length, used);
    }

    /// <summary>Nothing can be written until a chunk is deleted.</summary>
    private void FillDisk()
    {
        bool isFull = true;
        silos.Store.IsFull = _ => isFull;
        silos.Store.BeforeDelete = path => Task.FromResult(isFull &= StorePaths.IsManifest(path));
    }

    /// <summary>Acts once, as a blob whose path holds the text is about to take its place.</summary>
    private void OnWriting(string text, Action act)
    {
        int times = 0;
        silos.Store.IsFull = path =>
        {
            if (path.Contains(text) && Interlocked.Increment(ref times) == 1)
                act();
            return false;
        };
    }

    private async Task AssertUploadsAsync()
    {
        await silos.PutAsync("large", Large);
        Assert.Empty((await silos.Client.Store.CheckAsync()).Problems);
    }
}
