using System.Text.Json.Nodes;
using Influence.Cli.Tests.Harness;

namespace Influence.Cli.Tests.Operations;

public sealed class ManagementTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Damaged_report_is_not_copied_and_the_advice_brings_it_back()
    {
        Task<ToolResult> RunAsync(params string[] arguments) =>
            Tool.RunAsync([.. arguments, "--store", folder["store"]]);
        await RunAsync("diagnose", TestData.Sample("gasoline"), "--formula", "yield ~ .");
        string job = Directory.GetDirectories(Path.Combine(folder["store"], "jobs")).Single();
        string cases = Path.Combine(job, "report", "cases.csv");
        string whole = File.ReadAllText(cases);
        File.WriteAllText(cases, whole[..^10]);

        var refused = await RunAsync("jobs", "wait", Path.GetFileName(job), "--out", folder["report"]);
        Assert.Equal(1, refused.ExitCode);
        Assert.Empty(Directory.GetFiles(folder["report"]));
        Assert.Contains($"store check --repair and then influence jobs resume {Path.GetFileName(job)}", refused.Error);
        Assert.Equal(0, (await RunAsync("store", "check", "--repair")).ExitCode);
        await RunAsync("jobs", "resume", Path.GetFileName(job), "--out", folder["report"]);
        Assert.Equal(whole, File.ReadAllText(Path.Combine(folder["report"], "cases.csv")));
    }

    [Fact]
    public async Task Data_of_a_deleted_name_can_be_freed_at_once()
    {
        await Tool.RunAsync("data", "put", "fuel", TestData.Sample("gasoline"), "--store", folder["store"]);
        await Tool.RunAsync("data", "delete", "fuel", "--store", folder["store"]);
        Assert.Matches(
            @"^Freed \d{3} bytes\.",
            (await Tool.RunAsync("store", "free", "--store", folder["store"])).Output
        );
        Assert.Empty(Directory.GetDirectories(Path.Combine(folder["store"], "datasets")));
    }

    [Fact]
    public async Task Named_data_and_a_schedule_can_be_added_run_listed_and_removed()
    {
        async Task<string> OutputAsync(params string[] arguments)
        {
            var run = await Tool.RunAsync([.. arguments, "--store", folder["store"]]);
            Assert.True(run.ExitCode == 0, run.Error);
            return run.Output;
        }

        await OutputAsync("data", "put", "fuel", TestData.Sample("gasoline"));
        File.WriteAllText(
            folder["job.json"],
            await OutputAsync("sweep", "store:fuel", "--formula", "yield ~ .", "--print-job")
        );
        await OutputAsync(
            "schedule",
            "add",
            "nightly",
            "--cron",
            "30 2 * * *",
            "--time-zone",
            "UTC",
            "--job",
            folder["job.json"]
        );
        Assert.Contains("Row 10 is influential.", await OutputAsync("schedule", "run", "nightly"));
        Assert.Contains("succeeded", await OutputAsync("schedule", "show", "nightly"));
        Assert.Contains("nightly", await OutputAsync("schedule", "list"));
        await OutputAsync("schedule", "remove", "nightly");
        Assert.DoesNotContain("nightly", await OutputAsync("schedule", "list"));
        await OutputAsync("data", "delete", "fuel");
        Assert.DoesNotContain("fuel", await OutputAsync("data", "list"));
    }

    [Fact]
    public async Task Damaged_job_is_found_repaired_resumed_and_pruned()
    {
        async Task<ToolResult> RunAsync(int exitCode, params string[] arguments)
        {
            using var tool = new Tool([.. arguments, "--store", folder["store"]], start =>
                start.Environment["INFLUENCE_STORE_WARNING_GB"] = "0.00001"
            );
            var run = await tool.FinishAsync();
            Assert.True(run.ExitCode == exitCode, run.Output + run.Error);
            return run;
        }

        var first = await RunAsync(
            0,
            "sweep",
            TestData.Sample("gasoline"),
            "--formula",
            "yield ~ .",
            "--out",
            folder["out"]
        );
        Assert.Contains("jobs prune", first.Error);
        File.WriteAllText(folder["out/new"], "");
        Assert.Equal(
            new FileInfo(folder["out/new"]).UnixFileMode,
            new FileInfo(folder["out/report.html"]).UnixFileMode
        );

        File.Delete(Directory.GetFiles(folder["store"], "report.html", SearchOption.AllDirectories).Single());
        Assert.Contains("--repair mends 1", (await RunAsync(1, "store", "check")).Output);
        await RunAsync(0, "store", "check", "--repair");
        Assert.Contains("succeeded", (await RunAsync(0, "jobs", "resume", "--all-failed")).Output);
        Assert.Contains("Deleted 1 job.", (await RunAsync(0, "jobs", "prune", "--older-than", "0s")).Error);
    }

    [Fact]
    public async Task Job_file_finds_its_data_beside_it_and_takes_a_time_limit()
    {
        File.WriteAllBytes(folder["wide.csv"], TestData.Simulate(100, 40));
        File.WriteAllText(
            folder["job.json"],
            """{ "command": "sweep", "data": "wide.csv", "formula": "y ~ .", "exhaustive": true }"""
        );
        var run = await Tool.RunAsync(
            "run",
            folder["job.json"],
            "--time-limit",
            "0.2",
            "--store",
            folder["store"],
            "--json"
        );
        Assert.False((bool)JsonNode.Parse(run.Output)["sweep"]["proved"]);
    }

    [Fact]
    public async Task Embedded_command_loads_nothing_that_only_a_cluster_needs()
    {
        File.WriteAllBytes(folder["wide.csv"], TestData.Simulate(100, 40));
        using var tool = new Tool([
            "sweep",
            folder["wide.csv"],
            "--formula",
            "y ~ .",
            "--exhaustive",
            "--threads",
            "1",
            "--store",
            folder["store"],
        ]);
        await tool.WaitForErrorLineAsync("% ");
        string[] loaded = OperatingSystem.IsLinux()
            ? File.ReadAllLines($"/proc/{tool.ProcessId}/maps")
            : [await Shell.RunAsync(folder.Path, "lsof", "-p", $"{tool.ProcessId}")];
        Assert.Contains(loaded, line => line.Contains("Orleans.Runtime.dll", StringComparison.Ordinal));
        Assert.All(loaded, line =>
            Assert.DoesNotMatch(@"(Azure|OpenTelemetry|Reminders|Connections\.Security|Cronos)[\w.]*\.dll", line)
        );
    }

    [Theory]
    [InlineData("jobs status nothing", "no job")]
    [InlineData("jobs resume", "--all-failed")]
    [InlineData("jobs prune --older-than 30", "such as 30d")]
    [InlineData("data delete nothing", "no dataset")]
    [InlineData("schedule run nothing", "no schedule")]
    [InlineData("sweep store:x --formula y~x --detach", "--cluster")]
    public async Task Bad_request_gets_one_line(string arguments, string mention)
    {
        var run = await Tool.RunAsync([.. arguments.Split(' '), "--store", folder["store"]]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(mention, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }
}
