using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Grains.Jobs;
using Influence.Grains.Workers;
using Microsoft.Extensions.DependencyInjection;

namespace Influence.Cluster.Tests.Jobs;

public class FaultTests
{
    [Fact]
    public async Task Checkpoint_whose_answer_is_lost_is_not_taken_for_a_rival()
    {
        int steps = 0,
            writes = 0;
        await using var silos = await TestSilos.StartAsync(1, () =>
            new CountingPlanner(() => Interlocked.Increment(ref steps))
        );
        silos.Store.AfterWriteIf = path =>
        {
            if (
                path.EndsWith("checkpoint.json", StringComparison.Ordinal)
                && Interlocked.Increment(ref writes) % 2 == 1
            )
                throw new InfluenceException(FailureKind.Unavailable, "timed out");
        };
        await (await silos.SubmitAsync(CountingPlanner.Data, CountingPlanner.Steps(150))).CountsAsync(150);
        Assert.Equal(150, steps);
        Assert.True(writes >= 4);
    }

    [Theory]
    [InlineData("result.json")]
    [InlineData("checkpoint.json")]
    public async Task Full_disk_fails_the_job_clearly_and_leaves_earlier_reports_whole(string file)
    {
        using var release = new ManualResetEventSlim(true);
        await using var silos = await TestSilos.StartAsync(1, () =>
            new CountingPlanner(() => release.Wait(Eventually.Patience))
        );
        var earlier = await silos.SubmitAsync(CountingPlanner.Data, CountingPlanner.Steps(2));
        await earlier.CountsAsync(2);
        release.Reset();
        var job = await silos.SubmitAsync(CountingPlanner.Data, CountingPlanner.Steps(3));
        silos.Store.IsFull = path => path.EndsWith(file, StringComparison.Ordinal);
        release.Set();
        await job.GetResultAsync().FailsAsync(FailureKind.System, "The disk is full");
        Assert.Empty(await silos.ListAsync($"jobs/{job.Id}/report"));
        await earlier.CountsAsync(2);

        silos.Store.IsFull = _ => false;
        await job.ResumeAsync();
        await job.CountsAsync(3);
    }

    [Fact]
    public async Task Stage_of_an_older_version_starts_again_and_one_of_a_newer_is_refused()
    {
        const int Steps = 100;
        int steps = 0;
        await using var silos = await TestSilos.StartAsync(1, () =>
            new CountingPlanner(() => Interlocked.Increment(ref steps), version: 2)
        );
        var job = await silos.SubmitAsync(CountingPlanner.Data, CountingPlanner.Steps(Steps));
        await job.GetsUnderWayAsync();
        await job.CancelAsync();
        async Task ResumeAsVersionAsync(int version)
        {
            var file = await CheckpointFile.OpenAsync(silos.Store, job.Id);
            await file.SaveAsync(
                file.Current with
                {
                    Stages = [file.Current.Stages.Single() with { Version = version }],
                }
            );
            steps = 0;
            await job.ResumeAsync();
        }

        await ResumeAsVersionAsync(3);
        await job.GetResultAsync().FailsAsync(FailureKind.System, "version 3 of the search \"count\"");
        await ResumeAsVersionAsync(1);
        await job.CountsAsync(Steps);
        Assert.Equal(Steps, steps);
    }

    [Fact]
    public async Task Checkpoints_that_land_after_their_sender_gave_up_change_nothing()
    {
        await using var silos = await TestSilos.StartAsync(1, () => new CountingPlanner(), new());
        List<Func<Task<string>>> abandoned = [];
        async Task LandAsync()
        {
            foreach (var late in abandoned)
                await Record.ExceptionAsync(late);
        }

        // Some writes are held back, and all those held so far land just before each of the others.
        int writes = 0;
        silos.Store.AroundWriteIf = async (path, write) =>
        {
            if (!path.EndsWith("checkpoint.json", StringComparison.Ordinal))
                return await write();
            if (++writes is 1 or 3 or 5)
            {
                abandoned.Add(write);
                throw new InfluenceException(FailureKind.Unavailable, "timed out");
            }

            await LandAsync();
            return await write();
        };
        var job = await silos.SubmitAsync(CountingPlanner.Data, CountingPlanner.Steps(120));
        await job.CountsAsync(120);
        await LandAsync();
        Assert.Equal((3, JobState.Succeeded), (abandoned.Count, (await job.GetStatusAsync()).State));
    }

    [Fact]
    public async Task Fit_that_no_coordinator_asks_for_is_stopped()
    {
        TaskCompletionSource began = new(TaskCreationOptions.RunContinuationsAsynchronously);
        void Fit(JobSpec spec, CancellationToken cancellation)
        {
            began.SetResult();
            cancellation.WaitHandle.WaitOne(Eventually.Patience);
            cancellation.ThrowIfCancellationRequested();
        }

        await using var silos = await TestSilos.StartAsync(1, () => new CountingPlanner { OnPlan = Fit });
        await silos.PlantAsync("orphan", checkpoint => checkpoint);
        var plans = silos.Cluster.Silos[0].ServiceProvider.GetRequiredService<PlanCache>();
        var plan = plans.GetAsync("orphan", default);
        await began.Task;
        plans.ForgetIdle(built: TimeSpan.FromHours(1), building: TimeSpan.Zero);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => plan);
    }

    [Fact]
    public async Task Plan_that_no_coordinator_asks_for_is_dropped()
    {
        await using var silos = await TestSilos.StartAsync(1, () => new CountingPlanner());
        await JobRecords.CreateAsync(
            silos.Store,
            "orphan",
            CountingPlanner.Steps(1) with
            {
                Data = await silos.UploadAsync(CountingPlanner.Data),
            },
            queued: false
        );
        var plans = silos.Cluster.Silos[0].ServiceProvider.GetRequiredService<PlanCache>();
        var plan = await plans.GetAsync("orphan", default);
        plans.ForgetIdle(built: TimeSpan.FromHours(1), building: TimeSpan.Zero);
        Assert.Same(plan, await plans.GetAsync("orphan", default));
        Assert.NotSame(plan, await plans.GetAsync("orphan", DateTimeOffset.UnixEpoch));
        plan = await plans.GetAsync("orphan", default);
        plans.ForgetIdle(built: TimeSpan.Zero, building: TimeSpan.FromHours(1));
        Assert.NotSame(plan, await plans.GetAsync("orphan", default));
    }

    [Fact]
    public void Search_with_over_an_hour_left_after_half_a_minute_is_told_of_the_time_limit()
    {
        Assert.Contains("--time-limit", JobWork.Forecast("Sweeping", 30, 4000));
        Assert.Null(JobWork.Forecast("Sweeping", 29, 4000));
        Assert.Null(JobWork.Forecast("Sweeping", 30, 3000));
        Assert.Null(JobWork.Forecast("Sweeping", 30, null));
    }
}
