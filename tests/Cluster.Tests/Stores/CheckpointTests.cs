using System.Text;
using System.Text.Json.Nodes;
using Influence.Analyses.Planning;
using Influence.Client;
using Influence.Cluster.Tests.Harness;
using Influence.Contracts;
using Influence.Grains.Storage;
using Influence.Numerics.Searching;

namespace Influence.Cluster.Tests.Stores;

/// <summary>
/// A checkpoint of an earlier release resumes, or restarts by its version, and a damaged one is never misread.
/// </summary>
public sealed class CheckpointTests(CheckpointTests.Silo shared) : IClassFixture<CheckpointTests.Silo>
{
    private const string AfterTimeLimit = "select-gaps";
    private const string FrontierAfterTimeLimit = "select-frontier-1";

    private static readonly string[] Releases = ["1", "1.1"];

    private readonly TestSilos silos = shared.Silos;

    public static IEnumerable<object[]> Stages =>
        from release in Releases
        from stage in StoredJob.StagesOf(release).Except([AfterTimeLimit, FrontierAfterTimeLimit])
        select new object[] { stage, release };

    /// <summary>A stage that is one piece of work on a small table is stored as finished, with its files.</summary>
    [Theory]
    [InlineData("1", 18)]
    [InlineData("1.1", 44, "choice-without", "groups", "models", "refits")]
    public void Each_kind_of_stage_is_stored_midway(string release, int kinds, params string[] finished)
    {
        Assert.Equal(kinds, StoredJob.StagesOf(release).Count());
        Assert.All(StoredJob.StagesOf(release).Except(finished), name =>
        {
            var stage = new StoredJob(name, release).LastStage;
            Assert.Equal(name, (string)stage["name"]);
            Assert.True((long)stage["slices"] > 0);
            Assert.NotEmpty(stage["outcome"]["remaining"].AsArray());
        });
    }

    [Theory]
    [MemberData(nameof(Stages))]
    public async Task Stored_stage_ends_in_the_report_of_an_undisturbed_run(string stage, string release)
    {
        var stored = new StoredJob(stage, release);
        await (await ResumeAsync(stored)).ReportsAsAsync(await silos.Client.SubmitAsync(stored.Spec));
    }

    /// <summary>
    /// How far these get depends on the clock, so they are held to the answer that has no time limit.
    /// </summary>
    [Theory]
    [InlineData(AfterTimeLimit)]
    [InlineData(FrontierAfterTimeLimit)]
    public async Task Stored_bounds_on_a_timed_out_selection_enclose_the_best_of_each_size(string stage)
    {
        const double Rounding = 1e-9;
        var stored = new StoredJob(stage, "1.1");
        var found = (await (await ResumeAsync(stored)).GetResultAsync()).Select.BySize;
        var unlimited = await silos.Client.SubmitAsync(stored.Spec with { TimeLimit = null });
        var best = (await unlimited.GetResultAsync()).Select.BySize;
        Assert.Equal(best.Select(size => size.Columns), found.Select(size => size.Columns));
        foreach (var (size, least) in found.Zip(best.Select(size => size.Models[0].Rss)))
            Assert.InRange(least, size.LowerBound * (1 - Rounding), size.Models[0].Rss * (1 + Rounding));
    }

    /// <summary>
    /// This stage has work only once the search before it has timed out, and a resumed job keeps that.
    /// </summary>
    [Fact]
    public async Task Stored_bounds_on_a_timed_out_selection_end_as_they_did_or_the_selection_restarts()
    {
        var stored = new StoredJob(AfterTimeLimit);
        var resumed = await ResumeAsync(stored);
        var found = JsonNode.Parse(await TestSilos.ReadAsync(resumed, "result.json"))["select"];
        if ((bool)found["proved"])
            await resumed.ReportsAsAsync(await silos.Client.SubmitAsync(stored.Spec));
        else
            Assert.Equal(
                JsonNode.Parse(stored.Text("timed-out-result.json"))["select"].ToJsonString(),
                found.ToJsonString()
            );
    }

    [Theory]
    [InlineData("name", "\"retired\"")]
    [InlineData("version", "0")]
    public async Task Stage_that_the_plan_no_longer_has_is_dropped_unread_with_all_after_it(string key, string value)
    {
        var stored = new StoredJob("distances");
        var stages = stored.Checkpoint["stages"].AsArray();
        Assert.Equal(2, stages.Count);
        stages[0][key] = JsonNode.Parse(value);
        foreach (var stage in stages)
            stage["outcome"]["state"] = "unreadable";
        await (await ResumeAsync(stored)).ReportsAsAsync(await silos.Client.SubmitAsync(stored.Spec));
    }

    [Fact]
    public async Task Job_whose_part_has_a_renamed_key_fails_and_proves_nothing()
    {
        var stored = new StoredJob("additive-tables");
        var partition = stored.LastStage["outcome"]["remaining"][0];
        string part = (string)partition["part"];
        Assert.Contains("\"End\"", part);
        partition["part"] = part.Replace("\"End\"", "\"Stop\"");
        await (await ResumeAsync(stored)).GetResultAsync().FailsAsync(FailureKind.System, "additive-tables");
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1.1")]
    public void Part_or_state_with_a_missing_or_unknown_key_is_refused(string release)
    {
        int refused = 0;
        foreach (string name in StoredJob.StagesOf(release))
        {
            var stored = new StoredJob(name, release);
            var plan = new JobPlanner().Plan(stored.Spec, () => new MemoryStream(stored.Data), null, default);
            int version = (int)stored.LastStage["version"];
            if (plan.Stages.SingleOrDefault(stage => stage.Name == name && stage.Version == version) is not { } today)
                continue;
            var outcome = stored.LastStage["outcome"];
            string state = (string)outcome["state"];
            foreach (string damaged in Damage(state))
            {
                AssertRefused(damaged, () => today.Tally(damaged));
                refused++;
            }

            foreach (
                string damaged in outcome["remaining"]
                    .AsArray()
                    .Take(1)
                    .SelectMany(left => Damage((string)left["part"]))
            )
            {
                AssertRefused(damaged, () => today.Run([new(damaged, 1)], state, SliceClock.AfterReadings(0)));
                refused++;
            }
        }

        Assert.True(refused >= 30, $"Only {refused} damaged parts and states were tried.");
    }

    [Fact]
    public void Checkpoint_with_a_missing_or_unknown_key_is_refused()
    {
        static void Read(string json) =>
            StoredJson.Read(Encoding.UTF8.GetBytes(json), StoredJson.Default.Checkpoint, "");
        string whole = new StoredJob("subsets-3").Text("checkpoint.json");
        Read(whole);
        string[] damaged = [.. Damage(whole)];
        Assert.Equal(14 + 7 + 2 + 2 + 4, damaged.Length);
        Assert.All(damaged, json =>
            Assert.Contains("damaged", Assert.Throws<InfluenceException>(() => Read(json)).Message)
        );
    }

    private static void AssertRefused(string json, Action read)
    {
        var error = Record.Exception(read);
        Assert.True(error is InfluenceException, $"{error?.Message ?? "Accepted"}: {json}");
    }

    /// <summary>
    /// The document without each key in turn, and with a new key in each object. A list's first entry stands for all.
    /// </summary>
    private static IEnumerable<string> Damage(string json)
    {
        var root = JsonNode.Parse(json);
        foreach (var record in Records(root).ToArray())
        {
            foreach (var (key, value) in record.ToArray())
            {
                record.Remove(key);
                yield return root.ToJsonString();
                record[key] = value;
            }

            record["unheardOf"] = 1;
            yield return root.ToJsonString();
            record.Remove("unheardOf");
        }
    }

    private static IEnumerable<JsonObject> Records(JsonNode node) =>
        node switch
        {
            JsonObject record => record.SelectMany(property => Records(property.Value)).Prepend(record),
            JsonArray list => list.Select(Records).FirstOrDefault(records => records.Any()) ?? [],
            _ => [],
        };

    private async Task<Job> ResumeAsync(StoredJob stored)
    {
        var job = await stored.RestoreAsync(silos);
        await job.ResumeAsync();
        return job;
    }

    public sealed class Silo : IAsyncLifetime
    {
        internal TestSilos Silos { get; private set; }

        public async Task InitializeAsync() => Silos = await TestSilos.StartAsync(1);

        public Task DisposeAsync() => Silos.DisposeAsync().AsTask();
    }
}
