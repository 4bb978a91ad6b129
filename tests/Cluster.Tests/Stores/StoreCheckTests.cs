using Influence.Client;
using Influence.Cluster.Tests.Harness;
using Influence.Contracts;

namespace Influence.Cluster.Tests.Stores;

public sealed class StoreCheckTests : IAsyncLifetime
{
    private TestSilos silos;
    private Job job;

    public async Task InitializeAsync()
    {
        silos = await TestSilos.StartAsync(1, () => new CountingPlanner());
        await silos.PutAsync("sales", CountingPlanner.Data);
        job = await silos.Client.SubmitAsync(CountingPlanner.Steps(2) with { Data = "store:sales" });
        await job.CountsAsync(2);
    }

    public Task DisposeAsync() => silos.DisposeAsync().AsTask();

    [Theory]
    [InlineData("0-*", "y,x\n1,3\n")]
    [InlineData("manifest.json", "{")]
    public async Task Damaged_data_is_removed_and_stays_a_problem_until_it_is_uploaded_again(string file, string text)
    {
        File.WriteAllText(Find(file), text);
        Assert.Contains("does not match its hash", (await silos.Client.Store.CheckAsync()).Problems[0].Description);
        Assert.Equal(text, File.ReadAllText(Find(file)));
        Assert.False((await silos.Client.Store.CheckAsync(repair: true)).IsClean);
        Assert.Contains("is missing", (await silos.Client.Store.CheckAsync()).Problems[0].Description);

        await silos.UploadAsync(CountingPlanner.Data);
        Assert.Empty((await silos.Client.Store.CheckAsync()).Problems);
    }

    [Theory]
    [InlineData("result.json", null, "report was lost")]
    [InlineData("checkpoint.json", "{", "checkpoint was damaged")]
    public async Task Job_that_lost_a_file_is_made_ready_to_resume(string file, string? text, string cause)
    {
        if (text is null)
            File.Delete(Find(file));
        else
            File.WriteAllText(Find(file), text);
        await AssertRepairsAsync(1);
        await job.GetResultAsync().FailsAsync(FailureKind.System, cause);
        await job.ResumeAsync();
        await job.CountsAsync(2);
    }

    [Fact]
    public async Task Leftovers_are_removed_only_once_they_have_lain_for_a_while()
    {
        string holders = Path.GetDirectoryName(Find("job-*"));
        string[] leftovers =
        [
            Path.Combine(holders, "job-gone.json"),
            Path.Combine(holders, "name-gone.json"),
            Path.Combine(silos.Folder, "jobs", "gone", "report", "cases.csv"),
            Path.Combine(silos.Folder, "jobs", job.Id, "scratch", "rows.bin"),
            Path.Combine(silos.Folder, "names", ".sales.json.1.draft"),
        ];
        foreach (string file in leftovers)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(file));
            File.WriteAllText(file, "{}");
        }

        Assert.Empty((await silos.Client.Store.CheckAsync(repair: true)).Problems);
        Array.ForEach(leftovers, file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddDays(-1)));
        File.Delete(Find($"job-{job.Id}.json"));
        await AssertRepairsAsync(leftovers.Length + 1);
        Assert.DoesNotContain(leftovers, File.Exists);
        await job.CountsAsync(2);
    }

    [Fact]
    public async Task What_a_later_release_wrote_is_reported_and_left_alone()
    {
        const string Later = """{ "formatVersion": 99 }""";
        string[] files = [Find("manifest.json"), Find("checkpoint.json")];
        Array.ForEach(files, file => File.WriteAllText(file, Later));
        var report = await silos.Client.Store.CheckAsync(repair: true);
        Assert.NotEmpty(report.Problems);
        Assert.All(report.Problems, problem => Assert.Contains("format version 99", problem.Description));
        Assert.All(files, file => Assert.Equal(Later, File.ReadAllText(file)));
    }

    [Fact]
    public async Task Job_whose_description_is_damaged_is_reported_and_can_be_deleted()
    {
        File.WriteAllText(Find("job.json"), "{");
        Assert.False(Assert.Single((await silos.Client.Store.CheckAsync(repair: true)).Problems).Repairable);
        await job.DeleteAsync();
        Assert.Empty(await silos.ListAsync("jobs"));
    }

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public async Task Store_is_private_and_one_that_is_open_to_others_is_closed()
    {
        const UnixFileMode Own = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        var everything = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
        Assert.All(Directory.GetFileSystemEntries(silos.Folder, "*", everything), path =>
            Assert.Equal(UnixFileMode.None, File.GetUnixFileMode(path) & ~Own)
        );
        File.SetUnixFileMode(Path.Combine(silos.Folder, "datasets"), Own | UnixFileMode.OtherExecute);
        await AssertRepairsAsync(1);
    }

    private string Find(string name) => silos.Find(name);

    private async Task AssertRepairsAsync(int count)
    {
        var report = await silos.Client.Store.CheckAsync(repair: true);
        Assert.Equal((count, true), (report.Problems.Count, report.IsClean));
        Assert.Empty((await silos.Client.Store.CheckAsync()).Problems);
    }
}
