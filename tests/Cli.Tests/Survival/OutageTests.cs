using Influence.Cli.Tests.Harness;
using Influence.Grains.Storage;
using Xunit.Abstractions;

namespace Influence.Cli.Tests.Survival;

public class OutageTests(ITestOutputHelper output)
{
    [Fact]
    public async Task Job_outlasts_a_minute_without_storage_and_then_a_silo_that_leaves()
    {
        await using var cluster = ProcessCluster.OnAzure(output);
        await using var client = await cluster.StartAsync(2);
        var job = await cluster.StartLongJobAsync(client);

        // A frozen store takes requests and answers none, and then carries out some whose senders have given up.
        await cluster.Azurite.FreezeAsync(async () =>
        {
            await Task.Delay(TimeSpan.FromMinutes(1));
            var silo = cluster.Living[0];
            Assert.Equal((true, false), (await silo.AnswersAsync("live"), await silo.AnswersAsync("ready")));
        });
        await LongJob.AssertUndisturbedAsync(job);
        await Eventually.HoldsAsync(() => cluster.Living[0].AnswersAsync("ready"));
        Assert.DoesNotContain(cluster.Azurite.Key[..20], cluster.Logs.Replace(@"\u002B", "+"));
        Assert.All(cluster.Logs.Split('\n'), line => Assert.True(line.Length < 1000 && !line.Contains("   at "), line));

        job = await cluster.StartLongJobAsync(client);
        var leaver = cluster.Living.Single(silo => silo.Coordinates(job));
        Assert.Equal(0, await leaver.StopAsync());
        Assert.Contains($"Job {job.Id} is now Queued", leaver.Log);
        await LongJob.AssertUndisturbedAsync(job);
    }

    [Fact]
    public async Task Frozen_store_answers_only_once_it_thaws_and_is_never_a_stopped_process()
    {
        await using var cluster = ProcessCluster.OnAzure(output);
        await cluster.LaunchAsync(0);
        Task write = null;
        await cluster.Azurite.FreezeAsync(async () =>
        {
            write = cluster.Store.MarkAsync("late.json");
            await Task.Delay(500);
            Assert.False(write.IsCompleted);

            // One stopped process has the whole run hung up on when the shell that started it exits.
            string state = await Shell.RunAsync(".", "ps", "-o", "stat=", "-p", $"{cluster.Azurite.ProcessId}");
            Assert.DoesNotContain('T', state);
        });
        await write;
    }
}
