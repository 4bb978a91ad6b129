using System.Globalization;
using System.Text.Json.Nodes;
using Influence.Client;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;

namespace Influence.Cluster.Tests.Harness;

/// <summary>
/// A job that a release stopped in the stage that its folder is named for. Its <c>dataName</c> is a sample, or the size
/// of a simulated table. Never rewrite these files.
/// </summary>
internal sealed class StoredJob(string stage, string release = "1")
{
    private readonly string source = Path.Combine(Fixtures.Folder($"Checkpoints{release}"), stage);

    public JobSpec Spec => JobJson.Read(Text("job.json"));

    /// <summary>What <see cref="RestoreAsync"/> puts in the store. A test may change it first.</summary>
    public JsonNode Checkpoint => field ??= JsonNode.Parse(Text("checkpoint.json"));

    public JsonNode LastStage => Checkpoint["stages"].AsArray()[^1];

    public byte[] Data =>
        Spec.DataName.Split('-') is ["simulated", var size] && size.Split('x') is [var rows, var predictors]
            ? TestData.Simulate(Number(rows), Number(predictors))
            : File.ReadAllBytes(TestData.Sample(Spec.DataName));

    public static IEnumerable<string> StagesOf(string release) =>
        Directory.GetDirectories(Fixtures.Folder($"Checkpoints{release}")).Select(Path.GetFileName).Order();

    public string Text(string file) => File.ReadAllText(Path.Combine(source, file));

    /// <summary>Puts the job and its data in the silos' store, under a new id.</summary>
    public async Task<Job> RestoreAsync(TestSilos silos)
    {
        Assert.Equal(Spec.Data, await silos.UploadAsync(Data));
        string id = JobIds.New();
        string target = Path.Combine(silos.Folder, "jobs", id);
        Fixtures.Copy(source, target);
        await File.WriteAllTextAsync(Path.Combine(target, "checkpoint.json"), Checkpoint.ToJsonString());
        return silos.Client.GetJob(id);
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
}
