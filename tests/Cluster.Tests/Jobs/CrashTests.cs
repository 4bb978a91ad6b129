using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Grains;
using Influence.Grains.Storage;

namespace Influence.Cluster.Tests.Jobs;

/// <summary>The counters belong to the process, so no other test runs beside this one.</summary>
[CollectionDefinition(nameof(CrashTests), DisableParallelization = true)]
[Collection(nameof(CrashTests))]
public class CrashTests
{
    [Fact]
    public async Task Loss_of_a_silo_is_logged_and_counted_and_the_eighth_fails_the_job()
    {
        ConcurrentQueue<string> counted = [];
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<long>(
            (counter, _, tags, _) => counted.Enqueue(tags is [var state] ? $"{state.Value}" : counter.Name)
        );
        listener.EnableMeasurementEvents(Telemetry.JobsCrashed);
        listener.EnableMeasurementEvents(Telemetry.JobsEnded);
        await using var silos = await TestSilos.StartAsync(1, () => new CountingPlanner(), new());

        var unlucky = await silos.PlantAsync("unlucky", stored => stored);
        await silos.Store.MarkAsync(StorePaths.Queued(unlucky.Id));
        await unlucky.CountsAsync(1);
        var heavy = await silos.PlantAsync("heavy", stored => stored with { Crashes = 8 });
        await silos.Store.MarkAsync(StorePaths.Queued(heavy.Id));
        await heavy.GetResultAsync().FailsAsync(FailureKind.System, "died 8 times");

        await Eventually.HoldsAsync(() => silos.Log.Events.Any(logged => logged.Id == 4));
        Assert.StartsWith("Job heavy failed", Assert.Single(silos.Log.Events, logged => logged.Id == 4).Text);
        Assert.StartsWith("Job unlucky lost", Assert.Single(silos.Log.Events, logged => logged.Id == 10).Text);
        Assert.Equal(["failed", "influence.jobs.crashed", "succeeded"], counted.Order());
    }
}
