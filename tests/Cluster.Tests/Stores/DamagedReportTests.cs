using Influence.Client;
using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Grains.Storage;

namespace Influence.Cluster.Tests.Stores;

public sealed class DamagedReportTests
{
    private const string Repair = "store check --repair";

    private static readonly byte[] Data = TestData.Simulate(20, 3);
    private static readonly JobSpec Diagnose = new() { Command = "diagnose", Formula = "y ~ ." };

    [Fact]
    public async Task Changed_digit_in_any_file_is_found_and_repair_keeps_the_rest_until_the_job_is_resumed()
    {
        await using var silos = await TestSilos.StartAsync(1);
        var job = await silos.SubmitAsync(Data, Diagnose);
        string cases = await TestSilos.ReadAsync(job, "cases.csv");
        var files = (await job.GetStatusAsync()).Files;
        foreach (string file in files)
        {
            Fixtures.ChangeDigit(silos.Find(file));
            await job.DownloadAsync(file, Stream.Null).FailsAsync(FailureKind.System, Repair);
        }

        byte[][] left = [.. files.Select(file => File.ReadAllBytes(silos.Find(file)))];
        var report = await silos.Client.Store.CheckAsync(repair: true);
        Assert.Equal(files, report.Problems.Select(problem => Path.GetFileName(problem.Path)));
        Assert.True(report.IsClean);
        string aside = Directory.GetDirectories(Path.Combine(silos.Folder, "jobs", job.Id), "report-*").Single();
        await job.GetResultAsync().FailsAsync(FailureKind.System, Path.GetFileName(aside));

        await job.ResumeAsync();
        Assert.Equal(cases, await TestSilos.ReadAsync(job, "cases.csv"));
        Assert.Equal(left, files.Select(file => File.ReadAllBytes(Path.Combine(aside, file))));
        Assert.Empty((await silos.Client.Store.CheckAsync()).Problems);
    }

    [Fact]
    public async Task File_of_several_pieces_is_verified_to_its_end()
    {
        await using var silos = await TestSilos.StartAsync(1);
        var job = await silos.SubmitAsync(TestData.Simulate(20_000, 3), Diagnose);
        Assert.True((await TestSilos.ReadAsync(job, "cases.csv")).Length > FileChecksum.PieceBytes);
        string file = silos.Find("cases.csv");
        Fixtures.ChangeDigit(file);
        await job.DownloadAsync("cases.csv", Stream.Null).FailsAsync(FailureKind.System, Repair);
        File.WriteAllBytes(file, File.ReadAllBytes(file)[..FileChecksum.PieceBytes]);
        await job.DownloadAsync("cases.csv", Stream.Null).FailsAsync(FailureKind.System, Repair);
        File.Delete(file);
        await job.DownloadAsync("cases.csv", Stream.Null).FailsAsync(FailureKind.System, Repair);
    }

    /// <summary>A file that is cut at the end of a line is the hardest to tell from a whole one.</summary>
    [Theory]
    [InlineData("1", 4, 0.0)]
    [InlineData("1", 4, 0.1)]
    [InlineData("1.1", 11, 0.1)]
    public async Task Report_of_an_earlier_release_is_found_to_be_cut_short(string release, int count, double share)
    {
        await using var silos = await Fixtures.OpenStoreAsync(release);
        string[] files = [.. (await silos.ListAsync("jobs")).Where(path => path.Contains("/report/"))];
        Assert.Equal(count, files.Length);
        foreach (var (file, job) in files.Select(path => (path, silos.Client.GetJob(path.Split('/')[1]))))
        {
            string local = Path.Combine(silos.Folder, file);
            byte[] whole = File.ReadAllBytes(local);
            File.WriteAllBytes(local, whole[..(Array.LastIndexOf(whole, (byte)'\n', (int)(share * whole.Length)) + 1)]);
            await job.DownloadAsync(Path.GetFileName(file), Stream.Null).FailsAsync(FailureKind.System, Repair);
            File.WriteAllBytes(local, whole);
        }

        foreach (string local in files.Select(file => Path.Combine(silos.Folder, file)))
            File.WriteAllBytes(local, File.ReadAllBytes(local)[..^5]);
        var problems = (await silos.Client.Store.CheckAsync()).Problems;
        Assert.Equal(
            files,
            problems.Select(problem => problem.Path).Where(path => path.Contains('/')).Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("models.csv")]
    [InlineData("groups.csv")]
    [InlineData("cells.csv")]
    public async Task Table_without_checksums_is_whole_only_with_its_last_line(string file)
    {
        var (sample, spec) = file switch
        {
            "models.csv" => (
                "mtcars",
                new JobSpec
                {
                    Command = "sweep",
                    Formula = "mpg ~ wt * hp + factor(cyl) + qsec",
                    Keep = ["qsec"],
                    Sweep = new() { AllModels = true },
                }
            ),
            "groups.csv" => ("mtcars", Diagnose with { Formula = "mpg ~ wt", DeleteBy = "carb" }),
            _ => (
                "varieties",
                new JobSpec
                {
                    Command = "twoway",
                    TwoWay = new() { Simulations = 99 },
                }
            ),
        };
        await using var silos = await TestSilos.StartAsync(1);
        Job job = await silos.SubmitAsync(File.ReadAllBytes(TestData.Sample(sample)), spec);
        await job.GetResultAsync();
        File.WriteAllText(silos.Find(".checksums.json"), "{");
        Assert.True(Assert.Single((await silos.Client.Store.CheckAsync(repair: true)).Problems).Repaired);

        File.WriteAllLines(silos.Find(file), File.ReadAllLines(silos.Find(file))[..^1]);
        await job.DownloadAsync(file, Stream.Null).FailsAsync(FailureKind.System, Repair);
    }

    [Fact]
    public async Task Damaged_result_does_not_hold_up_its_schedule()
    {
        await using var silos = await TestSilos.StartAsync(1);
        await silos.PutAsync("daily", Data);
        var schedules = silos.Client.Schedules;
        await schedules.AddAsync("s", "0 0 29 2 *", Diagnose with { Data = "store:daily" });
        var first = await schedules.RunAsync("s");
        await first.GetResultAsync();
        File.WriteAllText(silos.Find("result.json"), "{");
        Assert.NotEqual(first.Id, (await schedules.RunAsync("s")).Id);
    }
}
