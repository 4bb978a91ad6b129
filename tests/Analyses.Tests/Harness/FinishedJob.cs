using System.Globalization;
using System.Text;
using System.Text.Json;
using Influence.Analyses.Planning;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Contracts.Serialization;
using Influence.Numerics.Searching;
using nietras.SeparatedValues;

namespace Influence.Analyses.Tests.Harness;

/// <summary>A job's plan run in this thread, in short slices, with its report kept in memory.</summary>
internal sealed class FinishedJob
{
    private readonly MemoryFiles report = new();

    private FinishedJob(byte[] data, JobSpec spec, int slicesPerStage)
    {
        var plan = new JobPlanner().Plan(spec, () => new MemoryStream(data), new MemoryFiles(), CancellationToken.None);
        Dictionary<string, StageOutcome> outcomes = [];
        foreach (var stage in plan.Stages)
        {
            var (state, remaining) = stage.Start(outcomes, SliceClock.Unlimited);
            var tally = stage.Tally(state);
            for (int slice = 0; remaining.Count > 0 && slice < slicesPerStage; slice++)
            {
                var output = stage.Run(remaining, tally.Shared, SliceClock.AfterReadings(3));
                tally.Merge(output.Found);
                Work += output.Work;
                remaining = output.Remaining;
            }

            outcomes[stage.Name] = new StageOutcome(tally.State, remaining);
        }

        Notices = plan.Notices;
        Files = plan.WriteReport(outcomes, new RunInfo(), report, CancellationToken.None);
        Result = JsonSerializer.Deserialize(Text(ReportFiles.Result), ResultJson.Default.JobResult);
    }

    public JobResult Result { get; }

    public IReadOnlyList<string> Files { get; }

    public IReadOnlyList<string> Notices { get; }

    /// <summary>The candidates that its searches visited.</summary>
    public long Work { get; }

    /// <summary>Runs a job on a sample. A limit on slices stands for a time limit.</summary>
    public static FinishedJob OfSample(string name, JobSpec spec, int slicesPerStage = int.MaxValue) =>
        new(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "samples", name + ".csv")), spec, slicesPerStage);

    public static FinishedJob OfText(string csv, JobSpec spec, int slicesPerStage = int.MaxValue) =>
        new(Encoding.UTF8.GetBytes(csv), spec, slicesPerStage);

    public string Text(string file) => Encoding.UTF8.GetString(report.Contents[file]);

    public string[] Cells(string column, string file = "cases.csv")
    {
        using var reader = Sep.New(',').Reader(options => options with { Unescape = true }).FromText(Text(file));
        return [.. reader.Enumerate(row => row[column].ToString())];
    }

    public double[] Numbers(string column, string file = "cases.csv") =>
        Array.ConvertAll(Cells(column, file), cell =>
            cell == "" ? double.NaN : double.Parse(cell.Replace("Inf", "Infinity"), CultureInfo.InvariantCulture)
        );

    private sealed class MemoryFiles : IJobFiles
    {
        public Dictionary<string, byte[]> Contents { get; } = [];

        public void Write(string name, Action<Stream> write)
        {
            using var stream = new MemoryStream();
            write(stream);
            Contents[name] = stream.ToArray();
        }

        public Stream OpenRead(string name) => new MemoryStream(Contents[name]);
    }
}
