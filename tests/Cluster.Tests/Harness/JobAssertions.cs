using Influence.Client;
using Influence.Contracts;
using Influence.Contracts.Jobs;

namespace Influence.Cluster.Tests.Harness;

internal static class JobAssertions
{
    public static async Task CountsAsync(this Job job, int steps) =>
        Assert.Equal([$"{steps}"], (await job.GetResultAsync().WaitAsync(Eventually.Patience)).Findings);

    public static Task ReachesAsync(this Job job, JobState state) =>
        Eventually.HoldsAsync(async () => (await job.GetStatusAsync()).State == state);

    public static Task GetsUnderWayAsync(this Job job) =>
        Eventually.HoldsAsync(async () => (await job.GetStatusAsync()).Progress > 0);

    public static async Task ReportsAsAsync(this Job job, Job undisturbed)
    {
        Assert.Equal(
            TestData.OutsideRun(await TestSilos.ReadAsync(undisturbed, "result.json")),
            TestData.OutsideRun(await TestSilos.ReadAsync(job, "result.json"))
        );
        var files = (await undisturbed.GetStatusAsync()).Files;
        foreach (string table in files.Where(file => Path.GetExtension(file) == ".csv"))
            Assert.Equal(await TestSilos.ReadAsync(undisturbed, table), await TestSilos.ReadAsync(job, table));
    }

    public static async Task FailsAsync(this Task call, FailureKind kind, string mention)
    {
        var error = await Assert.ThrowsAsync<InfluenceException>(() => call);
        Assert.Contains(mention, error.Message);
        Assert.Equal(kind, error.Kind);
        Assert.DoesNotContain('\n', error.Message);
    }
}
