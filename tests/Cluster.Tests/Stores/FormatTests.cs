using System.Text.Json.Nodes;
using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Jobs;

namespace Influence.Cluster.Tests.Stores;

/// <summary>
/// Fixtures/Version1 is a store as Influence 1.0 wrote it. Never rewrite it: a later format gets a folder of its own
/// beside it.
/// </summary>
public sealed class FormatTests : IAsyncLifetime
{
    private TestSilos silos;

    public async Task InitializeAsync() => silos = await Fixtures.OpenStoreAsync("1");

    public Task DisposeAsync() => silos.DisposeAsync().AsTask();

    [Fact]
    public async Task Store_of_version_1_gives_its_report_and_runs_its_schedule()
    {
        var finished = await silos.Client.ListJobsAsync().SingleAsync(job => job.State == JobState.Succeeded);
        using var result = new MemoryStream();
        await silos.Client.GetJob(finished.Id).DownloadAsync("result.json", result);
        Assert.Equal(32, (int)JsonNode.Parse(result.ToArray())["fit"]["n"]);
        Assert.Contains(await silos.Client.Datasets.ListAsync(), dataset =>
            dataset is { Name: "gasoline", Version: 1 }
        );

        await (await silos.Client.Schedules.RunAsync("nightly")).GetResultAsync();
        var changes = (await silos.Client.Schedules.GetAsync("nightly")).Runs[0].Changes;
        Assert.Equal(finished.Id, changes.Since);
        Assert.Contains("still gravity + temp10 + endpoint", changes.Summary);
    }

    [Fact]
    public async Task Store_of_version_1_needs_only_to_be_made_private_and_keeps_its_data()
    {
        var report = await silos.Client.Store.CheckAsync(repair: true);
        Assert.Equal((2, 2, true), (report.Datasets, report.Jobs, report.IsClean));
        Assert.All(report.Problems, problem => Assert.Contains("Other users", problem.Description));
        await silos.Client.Datasets.DeleteAsync("wide");
        var before = await silos.ListAsync("datasets");
        await Grains.Datasets.UnusedData.FreeExpiredAsync(silos.Store, DateTimeOffset.UtcNow.AddYears(1));
        Assert.Equal(before, await silos.ListAsync("datasets"));
    }

    [Fact]
    public async Task Job_cancelled_under_version_1_resumes_to_the_answer_of_a_fresh_one()
    {
        var cancelled = await silos.Client.ListJobsAsync().SingleAsync(job => job.State == JobState.Cancelled);
        Assert.InRange(cancelled.Progress, 0.01, 0.99);
        var job = silos.Client.GetJob(cancelled.Id);
        await job.ResumeAsync();
        var fresh = await silos.Client.SubmitAsync(
            new JobSpec
            {
                Command = "sweep",
                Data = "store:wide",
                Formula = "y ~ .",
            }
        );
        Assert.Equal(
            TestData.OutsideRun(await TestSilos.ReadAsync(fresh, "result.json")),
            TestData.OutsideRun(await TestSilos.ReadAsync(job, "result.json"))
        );
    }

    [Theory]
    [InlineData("checkpoint.json")]
    [InlineData("job.json")]
    [InlineData("result.json")]
    [InlineData("manifest.json")]
    [InlineData("gasoline.json")]
    [InlineData("nightly.json")]
    public async Task Newer_format_is_refused_by_name(string document)
    {
        var ids = await silos.Client.ListJobsAsync().ToDictionaryAsync(job => job.State, job => job.Id);
        foreach (string file in Directory.GetFiles(silos.Folder, document, SearchOption.AllDirectories))
            File.WriteAllText(file, """{ "formatVersion": 99, "state": { "unheard": "of" } }""");
        await Task.Run(async () =>
            {
                await silos.Client.Datasets.ListAsync();
                await silos.Client.Schedules.ListAsync();
                var job = silos.Client.GetJob(ids[document == "result.json" ? JobState.Succeeded : JobState.Cancelled]);
                await job.ResumeAsync();
                await job.GetResultAsync();
            })
            .FailsAsync(FailureKind.System, "has format version 99");
    }
}
