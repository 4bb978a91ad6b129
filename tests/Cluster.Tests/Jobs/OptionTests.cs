using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Influence.Cluster.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Contracts.Serialization;
using Influence.Data;
using Influence.Numerics.Generalised;
using Influence.Numerics.Robust;
using Influence.Numerics.Subsets;
using Influence.Numerics.Sweeps;

namespace Influence.Cluster.Tests.Jobs;

public class OptionTests
{
    private static readonly string[] NotOptions = ["formatVersion", "command", "data", "dataName"];

    [Fact]
    public void Every_property_of_a_job_has_one_declaration_and_a_place_in_the_schema()
    {
        string[] keys = [.. Keys(typeof(JobSpec)).Order()];
        Assert.Equal(keys, JobOptions.All.Select(option => option.Key).Concat(NotOptions).Order());
        Assert.Equal(keys, Keys(JobSchema.Build()).Order());
        Assert.Distinct(JobOptions.All.Select(option => option.Flag));
        Assert.All(JobOptions.All.SelectMany(option => option.Commands), name =>
            Assert.Contains(name, CommandNames.All)
        );
    }

    [Fact]
    public void Each_declaration_reads_and_writes_its_own_key_and_no_other() => Assert.All(JobOptions.All, option =>
        {
            var spec = new JobSpec();
            SetToUnusual(option, spec);
            string json = JobJson.Write(spec);
            Assert.Equal([option.Key], WrittenKeys(JsonNode.Parse(json)).Except(NotOptions));
            Assert.Equal([option], JobOptions.All.Where(other => other.IsSet(JobJson.Read(json))));
        });

    [Fact]
    public void Unused_option_is_named_in_a_warning_and_a_used_one_is_not() => Assert.All(JobOptions.All, option =>
        {
            foreach (string command in CommandNames.All)
            {
                var spec = new JobSpec { Command = command.ToUpperInvariant() };
                SetToUnusual(option, spec);
                if (option.Commands.Contains(command))
                    Assert.Empty(JobOptions.UnusedWarnings(spec));
                else
                    Assert.Contains($"\"{option.Key}\"", Assert.Single(JobOptions.UnusedWarnings(spec)));
            }
        });

    /// <summary>This also holds the defaults to those of 1.0, on which a job stored without them relies.</summary>
    [Fact]
    public void Job_file_of_release_1_sets_only_what_its_user_did()
    {
        var stored = new StoredJob("sweep");
        Assert.Contains("\"holdOut\"", stored.Text("job.json"));
        Assert.Equal(
            ["formula", "top"],
            JobOptions.All.Where(option => option.IsSet(stored.Spec)).Select(option => option.Key)
        );
        Assert.Equal([.. NotOptions, "formula", "top"], WrittenKeys(JsonNode.Parse(JobJson.Write(stored.Spec))));
        Assert.All(StoredJob.StagesOf("1"), stage =>
            Assert.Empty(JobOptions.UnusedWarnings(new StoredJob(stage).Spec))
        );
    }

    [Fact]
    public async Task Result_of_analyze_warns_that_it_ignored_the_sizes()
    {
        await using var silos = await TestSilos.StartAsync(1);
        var spec = new JobSpec
        {
            Formula = "y ~ .",
            Subsets = new() { Sizes = [4] },
        };
        var job = await silos.SubmitAsync(TestData.Simulate(20, 2), spec);
        Assert.Contains("\"subsets.sizes\" (--size)", Assert.Single((await job.GetResultAsync()).Warnings));
    }

    [Fact]
    public async Task Job_stored_by_release_1_is_the_same_request_as_its_short_form()
    {
        await using var silos = await TestSilos.StartAsync(1);
        var stored = new StoredJob("sweep");
        var old = await stored.RestoreAsync(silos);
        string id = JobIds.OfKey("again");
        Directory.Move(Path.Combine(silos.Folder, "jobs", old.Id), Path.Combine(silos.Folder, "jobs", id));
        Assert.Equal(id, (await silos.Client.SubmitAsync(stored.Spec, "again")).Id);
        await silos
            .Client.SubmitAsync(stored.Spec with { Alpha = 0.1 }, "again")
            .FailsAsync(Contracts.FailureKind.BadInput, "different job");
    }

    /// <summary>The library and the reader are used without jobs too, and cannot see the declarations.</summary>
    [Fact]
    public void Declarations_agree_with_the_libraries()
    {
        var limits = new Limits
        {
            Bytes = (long)JobOptions.Input.MaxBytes.Default,
            Rows = JobOptions.Input.MaxRows.Default,
            Columns = JobOptions.Input.MaxColumns.Default,
            Levels = JobOptions.Input.MaxLevels.Default,
            CellLength = JobOptions.Input.MaxCellLength.Default,
            FormulaLength = JobOptions.Input.MaxFormulaLength.Default,
        };
        Assert.Equal(Limits.Default, limits);
        Assert.Equal(SweepProblem.LargestDelta, JobOptions.Sweep.Delta.Bounds.AtMost);
        Assert.Equal(JobOptions.Model.HuberTuning, Psi.Huber.Tuning);
        Assert.Equal(JobOptions.Model.AndrewsTuning, Psi.Andrews.Tuning);
        Assert.Equal(Family.All.Select(family => family.Name), JobOptions.Model.Family.Choices);
        var links = Family.All.SelectMany(family => family.Links).Select(link => link.Name);
        Assert.Equal(links.Distinct().Order(), JobOptions.Model.Link.Choices.Order());
        string[] measures = [.. Enum.GetNames<SetMeasure>(), Analyses.Generalised.GlmModel.LikelihoodDistance];
        Assert.Equal(measures, JobOptions.Subsets.Measure.Choices, StringComparer.OrdinalIgnoreCase);
    }

    private static void SetToUnusual(JobOption option, JobSpec spec)
    {
        Action set = option switch
        {
            SwitchOption flag => () => flag.Set(spec, true),
            TextOption text => () => text.Set(spec, "unusual"),
            NumberOption number => () => number.Set(spec, 77),
            IntegerOption integer => () => integer.Set(spec, 77),
            TextListOption texts => () => texts.Set(spec, ["unusual"]),
            IntegerListOption integers => () => integers.Set(spec, [77]),
            _ => throw new ArgumentException(option.Flag),
        };
        set();
    }

    private static IEnumerable<string> Keys(Type section) => section.GetProperties().SelectMany(Keys);

    private static IEnumerable<string> Keys(PropertyInfo property)
    {
        string name = JsonNamingPolicy.CamelCase.ConvertName(property.Name);
        return property.PropertyType.Assembly == typeof(JobSpec).Assembly
            ? Under(name, Keys(property.PropertyType))
            : [name];
    }

    private static IEnumerable<string> Keys(JsonNode schema) =>
        schema["properties"]
            .AsObject()
            .SelectMany(key => key.Value["properties"] is null ? [key.Key] : Under(key.Key, Keys(key.Value)));

    private static IEnumerable<string> WrittenKeys(JsonNode job) =>
        job.AsObject().SelectMany(key => key.Value is JsonObject ? Under(key.Key, WrittenKeys(key.Value)) : [key.Key]);

    private static IEnumerable<string> Under(string section, IEnumerable<string> keys) =>
        keys.Select(key => $"{section}.{key}");
}
