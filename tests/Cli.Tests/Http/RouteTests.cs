using System.Net;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Influence.Cli.Tests.Harness;
using Json.Schema;
using static Influence.Cli.Tests.Harness.HttpSilo;

namespace Influence.Cli.Tests.Http;

public class RouteTests(HttpSilo silo) : IClassFixture<HttpSilo>
{
    private static readonly byte[] Gasoline = File.ReadAllBytes(TestData.Sample("gasoline"));

    [Fact]
    public async Task Job_sent_with_curl_as_the_manual_shows_gives_the_command_lines_result()
    {
        using var folder = new TemporaryFolder();
        Directory.CreateSymbolicLink(folder["samples"], Checkout.File("samples"));
        string script = Manual.Examples("docs/http.md", "sh").Single(example => example.Contains("/uploads"));
        script = script.Replace("http://127.0.0.1:8470", silo.Address);
        await Shell.RunAsync(folder.Path, "bash", "-euc", $"export no_proxy=127.0.0.1\n{script}");
        string[] analyze = ["analyze", TestData.Sample("gasoline"), "--formula", "yield ~ ."];
        var run = await Tool.RunAsync([.. analyze, "--json", "--store", folder["store"]]);
        Assert.Equal(TestData.OutsideRun(run.Output), TestData.OutsideRun(File.ReadAllText(folder["result.json"])));
    }

    [Fact]
    public async Task Status_is_what_the_command_line_prints_and_a_key_gives_one_job()
    {
        var job = new
        {
            command = "diagnose",
            data = await silo.UploadAsync(Gasoline),
            formula = "yield ~ .",
        };
        string id = await silo.SubmitAsync(job, "Idempotency-Key: once");
        Assert.Equal(id, await silo.SubmitAsync(job, "Idempotency-Key: once"));
        var other = silo.SendAsync("POST jobs", job with { formula = "yield ~ 1" }, "Idempotency-Key: once");
        await IsProblemAsync(other, HttpStatusCode.BadRequest, "different job");

        await silo.ReachesAsync(id, "succeeded");
        var printed = await Tool.RunAsync("jobs", "status", id, "--json", "--cluster", silo.Process.Gateway);
        Assert.Equal(printed.Output, await silo.Client.GetStringAsync($"jobs/{id}") + "\n");
    }

    [Fact]
    public async Task Files_of_several_chunks_go_up_and_come_down_whole()
    {
        using var folder = new TemporaryFolder();
        byte[] table = TestData.Simulate(60_000, 10);
        File.WriteAllBytes(folder["data.csv"], table);
        string data = (string)(await silo.CallAsync("POST uploads", table, "Transfer-Encoding: chunked"))["data"];
        string id = await silo.SubmitAsync(
            new
            {
                command = "diagnose",
                data,
                formula = "y ~ .",
            }
        );
        string[] diagnose = ["diagnose", folder["data.csv"], "--formula", "y ~ .", "--out", folder["out"]];
        await Tool.RunAsync([.. diagnose, "--store", folder["store"]]);
        await silo.ReachesAsync(id, "succeeded");

        using var response = await silo.SendAsync($"GET jobs/{id}/files/cases.csv");
        byte[] cases = await response.Content.ReadAsByteArrayAsync();
        Assert.True(table.Length > 4 << 20 && cases.Length > 8 << 20);
        Assert.True(cases.AsSpan().SequenceEqual(File.ReadAllBytes(folder["out/cases.csv"])));
        Assert.Equal("attachment", response.Content.Headers.ContentDisposition.DispositionType);
        await IsProblemAsync(silo.SendAsync($"GET jobs/{id}/files/..%2Fjob.json"), HttpStatusCode.NotFound, "no file");
    }

    [Fact]
    public async Task Job_is_cancelled_resumed_listed_in_pages_and_deleted()
    {
        string[] ids = [await silo.SubmitEndlessAsync(), await silo.SubmitEndlessAsync()];
        Assert.Equal("cancelled", (string)(await silo.CallAsync($"POST jobs/{ids[0]}/cancel"))["state"]);
        Assert.False((bool)(await silo.CallAsync($"POST jobs/{ids[0]}/resume"))["hasEnded"]);

        List<string> listed = [];
        for (string query = "limit=1"; query is not null; )
        {
            var page = await silo.CallAsync($"GET jobs?{query}");
            listed.Add((string)Assert.Single(page["jobs"].AsArray())["id"]);
            query = page["next"] is { } next ? $"limit=1&before={next}" : null;
        }

        Assert.Distinct(listed);
        Assert.Empty(ids.Except(listed));
        foreach (string id in ids)
        {
            await silo.CallAsync($"DELETE jobs/{id}");
            await IsProblemAsync(silo.SendAsync($"GET jobs/{id}"), HttpStatusCode.NotFound, id);
        }
    }

    [Fact]
    public async Task Named_data_feeds_a_schedule_that_says_what_changed()
    {
        async Task RunOnAsync(byte[] data, int version)
        {
            Assert.Equal(version, (int)(await silo.CallAsync("PUT data/fuel", data))["version"]);
            await silo.CallAsync("POST schedules/nightly/run");
            await Eventually.HoldsAsync(async () =>
                (string)(await silo.CallAsync("GET schedules/nightly"))["runs"][0]["state"] == "succeeded"
            );
        }

        await silo.CallAsync("PUT data/fuel", Gasoline);
        var job = new
        {
            command = "sweep",
            data = "store:fuel",
            formula = "yield ~ .",
        };
        var schedule = await silo.CallAsync("PUT schedules/nightly?cron=0+0+1+1+*&timeZone=UTC&keepRuns=2", job);
        Assert.Equal(("0 0 1 1 *", 2), ((string)schedule["cron"], (int)schedule["keepRuns"]));
        await RunOnAsync(Gasoline, 1);
        var withoutRow4 = Encoding.UTF8.GetString(Gasoline).Split('\n').Where((_, line) => line != 4);
        await RunOnAsync(Encoding.UTF8.GetBytes(string.Join('\n', withoutRow4)), 2);
        var changes = (await silo.CallAsync("GET schedules"))[0]["runs"][0]["changes"];
        Assert.Equal("gravity", (string)Assert.Single(changes["termsLeft"].AsArray()));

        await silo.CallAsync("DELETE schedules/nightly");
        Assert.Equal("fuel", (string)(await silo.CallAsync("GET data"))[0]["name"]);
        await silo.CallAsync("DELETE data/fuel");
        Assert.Empty((await silo.CallAsync("GET data")).AsArray());
        Assert.Empty((await silo.CallAsync("GET schedules")).AsArray());
    }

    [Fact]
    public async Task Columns_are_read_with_the_jobs_options()
    {
        string data = await silo.UploadAsync("name:did well:size\na:yes:1\nb:no:2.5\nc:no:7\n"u8.ToArray());
        var table = await silo.CallAsync("POST columns", new { data, input = new { separator = ":" } });
        Assert.Equal((3, "size ~ ."), ((int)table["rows"], (string)table["formula"]));
        Assert.Equal(
            [("name", false, false), ("`did well`", true, true), ("size", true, false)],
            table["columns"]
                .AsArray()
                .Select(one => ((string)one["term"], (bool)one["isPredictor"], (bool)one["isBinary"]))
        );
    }

    [Theory]
    [InlineData("POST jobs", "{", 400, "not JSON")]
    [InlineData("POST jobs", """{"formula": "y ~ x", "formual": 1}""", 400, "\"formual\" is not an option")]
    [InlineData("POST jobs", """{"formula": "y ~ x", "data": "/etc/passwd"}""", 400, "Upload it first")]
    [InlineData("POST columns", """{"data": "content:../jobs"}""", 400, "../jobs")]
    [InlineData("POST uploads", "", 400, "Nothing was sent")]
    [InlineData("PUT schedules/hourly", "{}", 400, "parameter \"cron\"")]
    [InlineData("PUT schedules/hourly?cron=@hourly&time-zone=UTC", "{}", 400, "takes cron, keepRuns, timeZone")]
    [InlineData("GET jobs?limit=x", null, 400, "parameter \"limit\"")]
    [InlineData("PUT data/a%20b", "y\n1\n", 400, "not a valid")]
    [InlineData("GET jobs?limit=0", null, 400, "limit")]
    [InlineData("POST jobs/absent/cancel", null, 404, "no job")]
    [InlineData("DELETE data/absent", null, 404, "absent")]
    [InlineData("GET absent", null, 404, "no route")]
    [InlineData("PUT jobs", null, 405, "no route")]
    public Task Bad_request_gets_problem_details(string route, string? body, int status, string mention) =>
        IsProblemAsync(
            silo.SendAsync(route, body is null ? null : Encoding.UTF8.GetBytes(body)),
            (HttpStatusCode)status,
            mention
        );

    [Fact]
    public async Task Form_is_not_taken_for_the_file_in_it()
    {
        using var form = new MultipartFormDataContent { { new ByteArrayContent(Gasoline), "file", "gasoline.csv" } };
        await IsProblemAsync(
            silo.SendAsync("POST uploads", form),
            HttpStatusCode.UnsupportedMediaType,
            "--data-binary"
        );
    }

    [Fact]
    public async Task Limits_of_the_silo_hold()
    {
        using var small = new HttpSilo(["--max-upload", "1", "--max-queue", "1", "--max-memory", "4"]);
        await small.InitializeAsync();
        Assert.Equal(1 << 20, (int)(await small.CallAsync("GET server"))["maxUploadBytes"]);
        foreach (string framing in (string[])["Expect: 100-continue", "Transfer-Encoding: chunked"])
        {
            var sending = small.SendAsync("POST uploads", new byte[(1 << 20) + 1], framing);
            await IsProblemAsync(sending, HttpStatusCode.RequestEntityTooLarge, "--max-upload");
            await small.CallAsync("POST uploads", new byte[1 << 20], framing);
        }

        var preview = small.SendAsync("POST columns", new { data = await small.UploadAsync(new byte[1 << 20]) });
        await IsProblemAsync(preview, HttpStatusCode.BadRequest, "too large to preview");
        await small.SubmitEndlessAsync();
        var second = small.SendAsync(
            "POST jobs",
            new { data = await small.UploadAsync(Gasoline), formula = "yield ~ ." }
        );
        await IsProblemAsync(second, HttpStatusCode.TooManyRequests, "queue is full", "busy");
        Assert.NotNull((await second).Headers.RetryAfter);
    }

    [Fact]
    public async Task Document_has_the_manuals_routes_and_a_schema_that_judges_job_files()
    {
        var document = await silo.CallAsync("GET openapi.json");
        string manual = File.ReadAllText(Checkout.File("docs/http.md"));
        var routes = document["paths"]
            .AsObject()
            .SelectMany(path =>
                path.Value.AsObject().Select(method => $"{method.Key.ToUpperInvariant()} {path.Key[3..]}")
            )
            .Select(route => route.Replace("{id}", "ID").Replace("{name}", "NAME"))
            .ToArray();
        Assert.Contains("GET /jobs/ID/files/NAME", routes);
        Assert.All(routes, route => Assert.Contains($"`{route}`", manual));

        var schema = JsonSchema.FromText(document["components"]["schemas"]["Job"].ToJsonString());
        bool IsValid(string job) => schema.Evaluate(JsonElement.Parse(job)).IsValid;
        string[] sweep = ["sweep", "store:x", "--formula", "y ~ .", "--delta", "2", "--alpha", "1e-90", "--print-job"];
        string printed = (await Tool.RunAsync(sweep)).Output;
        Assert.True(IsValid(printed), printed);
        Assert.All(
            (string[])["""{"sweep": {"delta": -1}}""", """{"alpha": 1}""", """{"formatVersion": 2}""", """{"x": 1}"""],
            job => Assert.False(IsValid(job), job)
        );
        var body = document["paths"]["/v1/jobs"]["post"]["requestBody"]["content"]["application/json"];
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse("""{"$ref": "#/components/schemas/Job"}"""), body["schema"]));
    }
}
