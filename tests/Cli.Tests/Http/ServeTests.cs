using System.Net;
using System.Text.Json.Nodes;
using Influence.Cli.Tests.Harness;
using Xunit.Abstractions;

namespace Influence.Cli.Tests.Http;

public sealed class ServeTests(ITestOutputHelper output) : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });

    public void Dispose()
    {
        http.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task Serve_prints_its_address_shows_the_commands_jobs_and_stops_quietly()
    {
        // Two at once would clash on any port that they could not do without.
        using Tool serve = new(["serve", "--store", folder["one"]]),
            other = new(["serve", "--store", folder["other"]]);
        string address = await serve.FirstLine;
        Assert.Matches(@"^http://127\.0\.0\.1:\d+/$", address);
        Assert.NotEqual(address, await other.FirstLine);
        Assert.Contains("<title>Influence</title>", await http.GetStringAsync(await other.FirstLine));

        await Tool.RunAsync("diagnose", TestData.Sample("trees"), "--formula", "volume ~ .", "--store", folder["one"]);
        async Task<JsonNode> NewestAsync() => JsonNode.Parse(await http.GetStringAsync($"{address}v1/jobs"))["jobs"][0];
        Assert.Equal("trees.csv", (string)(await NewestAsync())["dataName"]);
        await SubmitEndlessAsync(address);
        await Eventually.HoldsAsync(async () => (double)(await NewestAsync())["progress"] is > 0 and < 1);
        await serve.SignalAsync("TERM");
        var run = await serve.FinishAsync();
        Assert.Equal(0, run.ExitCode);
        Assert.DoesNotMatch("warn|fail", run.Error);
    }

    [Fact]
    public async Task Temporary_server_ends_with_its_input_and_leaves_nothing_even_of_a_running_job()
    {
        using var serve = new Tool(["serve", "--temporary"], start => start.Environment["TMPDIR"] = folder.Path);
        string[] words = (await serve.FirstLine).Split(' ');
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync($"{words[0]}v1/jobs")).StatusCode);
        http.DefaultRequestHeaders.Authorization = new("Bearer", words[1]);
        await SubmitEndlessAsync(words[0]);
        Assert.Single(Directory.GetDirectories(folder.Path, "influence-*"));

        var run = await serve.FinishAsync();
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Empty(Directory.GetDirectories(folder.Path, "influence-*"));
    }

    [Fact]
    public async Task Embedded_command_loads_nothing_of_the_server()
    {
        string[] analyze = ["analyze", TestData.Sample("trees"), "--formula", "volume ~ .", "--store", folder["store"]];
        using var tool = new Tool(analyze, start =>
        {
            start.Environment["DOTNET_STARTUP_HOOKS"] = typeof(StartupHook).Assembly.Location;
            start.Environment[StartupHook.ListVariable] = folder["loaded.txt"];
        });
        Assert.Equal(0, (await tool.FinishAsync()).ExitCode);
        string[] loaded = File.ReadAllLines(folder["loaded.txt"]);
        Assert.Contains("Influence.Grains", loaded);

        // Orleans builds its own connections on this one.
        var others = loaded.Except(["Microsoft.AspNetCore.Connections.Abstractions"]);
        Assert.All(others, name => Assert.DoesNotMatch(@"Influence\.Http|AspNetCore|OpenApi", name));
    }

    [Fact]
    public async Task Every_silo_is_listed_and_a_frozen_one_hides_only_itself()
    {
        await using var cluster = ProcessCluster.OnAzure(output);
        int port = Ports.Next();
        await cluster.LaunchAsync(1, ["--http-port", $"{port}"]);
        await cluster.LaunchAsync(1);
        async Task<int> AnsweringAsync()
        {
            var silos = JsonNode.Parse(await http.GetStringAsync($"http://127.0.0.1:{port}/v1/silos")).AsArray();
            return silos.Count == 2 ? silos.Count(silo => silo["version"] is not null && (int)silo["threads"] == 1) : 0;
        }

        await Eventually.HoldsAsync(async () => await AnsweringAsync() == 2);
        await Shell.SignalAsync("STOP", cluster.Living[1].Id);
        Assert.Equal(1, await AnsweringAsync());
    }

    private async Task SubmitEndlessAsync(string address)
    {
        const string Job = """{"command": "sweep", "data": "store:wide", "formula": "y ~ .", "exhaustive": true}""";
        await http.PutAsync($"{address}v1/data/wide", new ByteArrayContent(TestData.Simulate(100, 50)));
        (await http.PostAsync($"{address}v1/jobs", new StringContent(Job))).EnsureSuccessStatusCode();
    }
}
