using System.Globalization;
using System.Text.Json.Nodes;
using Influence.Contracts.Jobs;

namespace Influence.Contracts.Options;

/// <summary>One number, with any default and bounds.</summary>
internal abstract class NumericOption<T>(
    OptionGroup group,
    string flag,
    string key,
    Func<JobSpec, T?> get,
    Action<JobSpec, T> set
) : JobOption(group, flag, key)
    where T : struct, IFormattable
{
    public T Default
    {
        get => Usual ?? throw new InvalidOperationException($"{Flag} has no default.");
        init => Usual = value;
    }

    public Bounds? Bounds { get; init; }

    public Action<JobSpec, T> Set => set;

    protected T? Usual { get; private init; }

    protected override string? ShownDefault => Usual?.ToString(null, CultureInfo.InvariantCulture);

    public T ValueIn(JobSpec spec) => get(spec) ?? Default;

    public override bool IsSet(JobSpec spec) => !Nullable.Equals(get(spec), get(Untouched));

    protected T? Given(JobSpec spec) => get(spec);
}

internal sealed class NumberOption(
    OptionGroup group,
    string flag,
    string key,
    Func<JobSpec, double?> get,
    Action<JobSpec, double> set
) : NumericOption<double>(group, flag, key, get, set)
{
    /// <summary>A count too large for an <see cref="IntegerOption"/>, which may be typed as 16e9.</summary>
    public bool IsWhole { get; init; }

    public override string Kind => IsWhole ? "a whole number" : "a number";

    public override string? Fault(JobSpec spec)
    {
        if (Given(spec) is not { } value || Bounds is null || Bounds.Contains(value))
            return null;
        return MustBe(Bounds.Describe() + (Usual > 0 && !IsWhole ? $", such as {ShownDefault}" : ""), value);
    }

    public override JsonObject Schema()
    {
        var schema = new JsonObject { ["type"] = IsWhole ? "integer" : "number" };
        Bounds?.AddTo(schema);
        return schema;
    }
}

internal sealed class IntegerOption(
    OptionGroup group,
    string flag,
    string key,
    Func<JobSpec, int?> get,
    Action<JobSpec, int> set
) : NumericOption<int>(group, flag, key, get, set)
{
    public override string Kind => "a whole number";

    public override string? Fault(JobSpec spec)
    {
        if (Given(spec) is not { } value)
            return null;
        if (Choices.Length > 0 && !Choices.Contains(value.ToString(CultureInfo.InvariantCulture)))
            return MustBe(Either(Choices), value);
        return Bounds is null || Bounds.Contains(value) ? null : MustBe(Bounds.Describe(), value);
    }

    public override JsonObject Schema()
    {
        var schema = new JsonObject { ["type"] = "integer" };
        if (Choices.Length > 0)
            schema["enum"] = new JsonArray([.. Choices.Select(choice => JsonNode.Parse(choice))]);
        Bounds?.AddTo(schema);
        return schema;
    }
}
