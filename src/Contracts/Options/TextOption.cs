using System.Text.Json.Nodes;
using Influence.Contracts.Jobs;

namespace Influence.Contracts.Options;

internal sealed class TextOption(
    OptionGroup group,
    string flag,
    string key,
    Func<JobSpec, string?> get,
    Action<JobSpec, string> set
) : JobOption(group, flag, key)
{
    private readonly string? usual;

    public string Default
    {
        get => usual ?? throw new InvalidOperationException($"{Flag} has no default.");
        init => usual = value;
    }

    /// <summary>The analysis judges the value, since it takes more than the choices, or not always all.</summary>
    public bool IsCheckedByAnalysis { get; init; }

    /// <summary>The flag may be repeated, and its values are joined by commas.</summary>
    public bool Repeats { get; init; }

    public Action<JobSpec, string> Set => set;

    public override string Kind => "text";

    protected override string? ShownDefault => usual;

    private bool IsClosed => Choices.Length > 0 && !IsCheckedByAnalysis;

    /// <summary>The job's value or else the default. A choice is spelt as it is declared.</summary>
    public string ValueIn(JobSpec spec)
    {
        string value = get(spec) ?? Default;
        return Choice(value) ?? value;
    }

    /// <summary>The member of an enumeration that has the name of the job's choice.</summary>
    public T ValueIn<T>(JobSpec spec)
        where T : struct, Enum => Enum.Parse<T>(ValueIn(spec), ignoreCase: true);

    public override bool IsSet(JobSpec spec) => (Choice(get(spec)) ?? get(spec)) != get(Untouched);

    public override string? Fault(JobSpec spec) =>
        IsClosed && get(spec) is { } value && Choice(value) is null ? MustBe(Either(Choices), $"\"{value}\"") : null;

    public override JsonObject Schema()
    {
        var schema = new JsonObject { ["type"] = "string" };
        if (Repeats)
            schema["x-joins"] = true;
        if (IsClosed)
            schema["enum"] = new JsonArray([.. Choices.Select(choice => (JsonNode)choice)]);
        return schema;
    }

    private string? Choice(string? value) =>
        Array.Find(Choices, choice => choice.Equals(value, StringComparison.OrdinalIgnoreCase));
}
