using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Grains.Datasets;
using Influence.Grains.Jobs;

namespace Influence.Cluster.Tests.Stores;

/// <summary>
/// Fixtures/Version1.1 is a store as a silo of Influence 1.1 left it when it died, with one job running. One dataset is
/// in its second copy, and one is held by nothing. Never rewrite it.
/// </summary>
public sealed class Release11StoreTests
{
    private const string Cancelled = "20261220-090645-a0948034";
    private const string Running = "20261220-090646-abf63189";
    private const string Failed = "20261220-090645-a0627fc3";

    [Fact]
    public async Task Names_reports_and_failures_read_as_they_were_written()
    {
        await using var silos = await Fixtures.OpenStoreAsync("1.1");
        Assert.Equal(
            [("gasoline", 2), ("leukemia", 1), ("wide", 1)],
            (await silos.Client.Datasets.ListAsync()).Select(dataset => (dataset.Name, dataset.Version))
        );
        var finished = await silos.Client.ListJobsAsync().Where(job => job.State == JobState.Succeeded).ToListAsync();
        Assert.Equal(3, finished.Count);
        foreach (var job in finished)
        {
            Assert.NotEmpty((await silos.Client.GetJob(job.Id).GetResultAsync()).Findings);
            foreach (string file in job.Files)
            {
                using var copy = new MemoryStream();
                await silos.Client.GetJob(job.Id).DownloadAsync(file, copy);
                Assert.Equal(File.ReadAllBytes(silos.Find(file, $"jobs/{job.Id}")), copy.ToArray());
            }
        }

        await silos.Client.GetJob(Failed).GetResultAsync().FailsAsync(FailureKind.BadInput, "octane");
    }

    [Fact]
    public async Task Idempotency_key_still_names_its_job()
    {
        await using var silos = await Fixtures.OpenStoreAsync("1.1");
        var spec = await JobRecords.ReadSpecAsync(silos.Store, JobIds.OfKey("monthly"));
        var again = await silos.Client.SubmitAsync(spec with { Data = "store:gasoline" }, "monthly");
        Assert.Equal(JobState.Succeeded, (await again.GetStatusAsync()).State);
        Assert.Equal(6, await silos.Client.ListJobsAsync().CountAsync());
    }

    [Fact]
    public async Task Queued_job_is_taken_up_and_a_cancelled_one_resumes_to_the_answer_of_a_fresh_one()
    {
        await using var silos = await Fixtures.OpenStoreAsync("1.1", new());
        var fresh = await silos.Client.SubmitAsync(await JobRecords.ReadSpecAsync(silos.Store, Running));
        await silos.Client.GetJob(Running).ReportsAsAsync(fresh);
        await silos.Client.GetJob(Cancelled).ResumeAsync();
        await silos.Client.GetJob(Cancelled).ReportsAsAsync(fresh);
    }

    [Fact]
    public async Task Schedules_keep_their_settings_and_compare_with_their_last_runs()
    {
        await using var silos = await Fixtures.OpenStoreAsync("1.1");
        var schedules = silos.Client.Schedules;
        Assert.Equal(
            [("nightly", "UTC", 2), ("survival", "Europe/Paris", null)],
            (await schedules.ListAsync()).Select(schedule => (schedule.Name, schedule.TimeZone, schedule.KeepRuns))
        );
        await (await schedules.RunAsync("nightly")).GetResultAsync();
        var runs = (await schedules.GetAsync("nightly")).Runs;
        Assert.Equal(runs[1].JobId, runs[0].Changes.Since);
        Assert.StartsWith("The chosen model is still gravity + temp10 + endpoint.", runs[0].Changes.Summary);

        await (await schedules.RunAsync("survival")).GetResultAsync();
        Assert.Equal(
            "The influential rows are the same.",
            (await schedules.GetAsync("survival")).Runs[0].Changes.Summary
        );
    }

    [Fact]
    public async Task Store_needs_only_to_be_made_private_and_frees_only_what_nothing_holds()
    {
        await using var silos = await Fixtures.OpenStoreAsync("1.1");
        var report = await silos.Client.Store.CheckAsync(repair: true);
        Assert.Equal((4, 6, true), (report.Datasets, report.Jobs, report.IsClean));
        Assert.All(report.Problems, problem => Assert.Contains("Other users", problem.Description));
        await UnusedData.FreeExpiredAsync(silos.Store, DateTimeOffset.MaxValue.AddYears(-1));
        report = await silos.Client.Store.CheckAsync();
        Assert.Equal((3, 0), (report.Datasets, report.Problems.Count));
    }
}
