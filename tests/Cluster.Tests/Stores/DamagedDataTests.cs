using System.IO.Compression;
using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Jobs;

namespace Influence.Cluster.Tests.Stores;

/// <summary>Nothing is computed from damaged data or documents, and the advice of each error mends them.</summary>
public sealed class DamagedDataTests
{
    private const string UploadAgain = "upload the same file again";

    private static readonly byte[] Gasoline = File.ReadAllBytes(TestData.Sample("gasoline"));
    private static readonly JobSpec Diagnose = new()
    {
        Command = "diagnose",
        Data = "store:gasoline",
        Formula = "yield ~ .",
    };

    [Theory]
    [InlineData("1", "0-*", "45.7", "45.9")]
    [InlineData("1.1", "0-*", "45.7", "45.9")]
    [InlineData("1.1", "0-*", "45.7", "\"a,b")]
    [InlineData("1", "manifest.json", "\"length\":728", "\"length\":726")]
    [InlineData("1.1", "manifest.json", "4194304", "419")]
    [InlineData("1.1", "manifest.json", "[\"e1d6", "[\"e1d7")]
    [InlineData("1.1", "manifest.json", "}", "")]
    public async Task Damaged_data_gives_no_result_or_preview_until_the_same_file_is_put_again(
        string release,
        string file,
        string old,
        string changed
    )
    {
        await using var silos = await Fixtures.OpenStoreAsync(release);
        var undisturbed = await silos.Client.SubmitAsync(Diagnose);
        await undisturbed.GetResultAsync();
        string hash = DatasetHash.OfChunks([DatasetHash.OfChunk([Gasoline])]);
        Fixtures.Replace(silos.Find(file, $"datasets/{hash}"), old, changed);

        await Task.Run(async () => await (await silos.Client.SubmitAsync(Diagnose)).GetResultAsync())
            .FailsAsync(FailureKind.System, UploadAgain);
        await silos.Client.PreviewAsync(Diagnose, default).FailsAsync(FailureKind.System, UploadAgain);
        Assert.Contains((await silos.Client.Store.CheckAsync()).Problems, problem =>
            problem.Path.Contains(hash) && problem.Description.Contains(UploadAgain)
        );

        await silos.PutAsync("gasoline", Gasoline);
        await (await silos.Client.SubmitAsync(Diagnose)).ReportsAsAsync(undisturbed);
    }

    [Fact]
    public async Task Damage_in_a_late_chunk_of_a_packed_file_is_not_blamed_on_the_file_and_the_job_resumes()
    {
        const int Rows = 150_000;
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.NoCompression))
            gzip.Write(TestData.Simulate(Rows, 3));
        await using var silos = await TestSilos.StartAsync(1);
        string content = await silos.UploadAsync(packed.ToArray());
        Fixtures.ChangeDigit(silos.Find("1-*"));

        var job = await silos.Client.SubmitAsync(
            new()
            {
                Command = "select",
                Data = content,
                Formula = "y ~ x1",
            }
        );
        await job.GetResultAsync().FailsAsync(FailureKind.System, "does not match its hash");
        await silos.UploadAsync(packed.ToArray());
        await job.ResumeAsync();
        Assert.Equal(Rows, (await job.GetResultAsync()).Fit.N);
    }

    [Fact]
    public async Task Changed_option_in_a_stored_job_is_found()
    {
        await using var silos = await TestSilos.StartAsync(1, () => new CountingPlanner());
        var job = await silos.PlantAsync(
            "planted",
            checkpoint => checkpoint with { State = JobState.Cancelled },
            steps: 2
        );
        Fixtures.Replace(silos.Find("job.json"), "\"seed\": 2", "\"seed\": 3");
        await job.ResumeAsync();
        await job.GetResultAsync().FailsAsync(FailureKind.System, "influence jobs delete planted");
        await job.DeleteAsync();
        Assert.Empty(await silos.ListAsync("jobs"));
    }

    [Fact]
    public async Task Changed_finding_in_a_checkpoint_is_found_and_the_job_starts_again()
    {
        await using var silos = await TestSilos.StartAsync(1, () => new CountingPlanner());
        var job = await silos.Client.SubmitAsync(
            CountingPlanner.Steps(50) with
            {
                Data = await silos.UploadAsync(CountingPlanner.Data),
            }
        );
        await job.GetsUnderWayAsync();
        await job.CancelAsync();
        Fixtures.ChangeDigit(silos.Find("checkpoint.json"));

        await job.ResumeAsync().FailsAsync(FailureKind.System, "store check --repair");
        Assert.True((await silos.Client.Store.CheckAsync(repair: true)).IsClean);
        await job.ResumeAsync();
        await job.CountsAsync(50);
    }

    [Fact]
    public async Task Changed_file_of_a_search_reaches_no_report_and_resuming_writes_it_again()
    {
        await using var silos = await TestSilos.StartAsync(1);
        var spec = new JobSpec
        {
            Command = "sweep",
            Formula = "yield ~ .",
            Sweep = new() { AllModels = true },
        };
        silos.Store.BeforeOpen = path =>
        {
            if (path.EndsWith("scratch/models-0.csv", StringComparison.Ordinal))
                Fixtures.ChangeDigit(Path.Combine(silos.Folder, path));
        };
        var job = await silos.SubmitAsync(Gasoline, spec);
        await job.GetResultAsync().FailsAsync(FailureKind.System, "Resume the job");

        // The search must write the file anew, since nothing else undoes the change.
        silos.Store.BeforeOpen = _ => { };
        await job.ResumeAsync();
        await job.ReportsAsAsync(await silos.SubmitAsync(Gasoline, spec));
    }

    [Fact]
    public async Task Changed_name_or_schedule_is_found_and_can_be_stored_again()
    {
        const string Seldom = "0 0 29 2 *";
        await using var silos = await TestSilos.StartAsync(1);
        await silos.PutAsync("gasoline", Gasoline);
        await silos.Client.Schedules.AddAsync("nightly", Seldom, Diagnose with { Alpha = 0.1 });
        Fixtures.Replace(silos.Find("nightly.json"), "0.1", "0.7");
        Fixtures.Replace(silos.Find("gasoline.json"), "728", "729");
        await silos.Client.Schedules.RunAsync("nightly").FailsAsync(FailureKind.System, "schedule add nightly");
        await silos.Client.SubmitAsync(Diagnose).FailsAsync(FailureKind.System, "data put gasoline");
        Assert.Equal(2, (await silos.Client.Store.CheckAsync()).Problems.Count);

        await silos.PutAsync("gasoline", Gasoline);
        await silos.Client.Schedules.AddAsync("nightly", Seldom, Diagnose);
        Assert.Equal(32, (await (await silos.Client.Schedules.RunAsync("nightly")).GetResultAsync()).Fit.N);
        Assert.Empty((await silos.Client.Store.CheckAsync()).Problems);
    }

    [Fact]
    public async Task Damaged_lease_loses_no_data_and_is_repaired()
    {
        await using var silos = await Fixtures.OpenStoreAsync("1.1");
        string inSecondCopy = Directory
            .GetFiles(Path.Combine(silos.Folder, "leases"))
            .Single(file => File.ReadAllText(file).Contains("\"copy\":1"));
        File.WriteAllText(inSecondCopy, "");
        var report = await silos.Client.Store.CheckAsync(repair: true);
        Assert.True(Assert.Single(report.Problems, problem => problem.Description.Contains("damaged")).Repaired);
        Assert.Empty((await silos.Client.Store.CheckAsync()).Problems);
        Assert.Equal(33, (await (await silos.Client.Schedules.RunAsync("survival")).GetResultAsync()).Fit.N);
    }
}
