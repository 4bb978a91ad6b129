using System.Text.Json;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Tests.Reference;

namespace Influence.Numerics.Tests.Sweeps;

/// <summary>Random sweeps, and ways to run and compare them.</summary>
internal static class SweepCases
{
    public static SweepSettings RandomSettings(Random random, Design design) =>
        new()
        {
            Alpha = random.Next(2) == 0 ? 0.05 : 0.2,
            Delta = 3 * random.NextDouble(),
            Criterion = (Criterion)random.Next(Enum.GetValues<Criterion>().Length),
            Keep = random.Next(4) == 0 ? [random.Next(design.Terms.Count)] : [],
            Top = random.Next(1, 12),
            BatchColumns = random.Next(2) == 0 ? null : random.Next(6),
            MaxContenders = random.Next(2) == 0 ? null : random.Next(1, 6),
        };

    /// <summary>A sweep cut as a cluster might cut it. A limit on a step's slices stands for its time limit.</summary>
    public static SweepSummary Sliced(
        Design design,
        SweepSettings settings,
        Random random,
        Func<Step, int> slicesFor = null
    )
    {
        var pipeline = new SweepPipeline(new SweepProblem(LinearFit.Of(design), settings));
        return pipeline.Conclude(new SlicedPipeline(pipeline.Steps, random, slicesFor));
    }

    /// <summary>Everything but the counts.</summary>
    public static string Answers(SweepSummary summary) =>
        Json(
            new
            {
                summary.Models,
                summary.Smallest,
                summary.Chosen,
                summary.ChangeCount,
                summary.Changes,
                summary.Firmness,
            }
        );

    public static string Digits(SweepSummary summary) =>
        $"{summary.Proved} {summary.AcceptableCount} {summary.InferiorCount} "
        + $"{string.Join(' ', summary.BySize)} {Answers(summary)}";

    public static string Json(object value) => JsonSerializer.Serialize(value, WithUndefined);

    private static JsonSerializerOptions WithUndefined { get; } =
        new() { NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals };
}
