using System.Globalization;
using System.Text.Json.Nodes;
using Influence.Contracts.Jobs;

namespace Influence.Contracts.Options;

/// <summary>The options of one topic, in the order of the help, and the commands that use them as a rule.</summary>
internal sealed class OptionGroup(params string[] commands)
{
    public string[] Commands => commands;

    public List<JobOption> Options { get; } = [];
}

/// <summary>
/// All that is known of one property of a <see cref="JobSpec"/>. The command line, its help, the job's schema, the
/// checks and the warning about unused options are made from this.
/// </summary>
internal abstract class JobOption
{
    protected JobOption(OptionGroup group, string flag, string key)
    {
        (Flag, Key, Commands) = (flag, key, group.Commands);
        group.Options.Add(this);
    }

    public string Flag { get; }

    /// <summary>Its place in a job file, such as <c>sweep.delta</c>.</summary>
    public string Key { get; }

    /// <summary>What it does. The choices and the default are added to it.</summary>
    public required string Help { get; init; }

    /// <summary>The whole help for the commands in which it means something else.</summary>
    public (string Command, string Help)[] HelpIn { get; init; } = [];

    /// <summary>What stands for the value in the help. Without it the choices do.</summary>
    public string? ValueName { get; init; }

    /// <summary>The values that it takes, in any case, where they are few.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>The default in words, where it is not one value.</summary>
    public string? DefaultText { get; init; }

    /// <summary>The commands that use it. Any other warns that it is set.</summary>
    public string[] Commands { get; init; }

    public string[] RequiredBy { get; init; } = [];

    /// <summary>Commands that take the flag without listing it, so that they can say why it does not apply.</summary>
    public string[] HiddenIn { get; init; } = [];

    /// <summary>What a job file must give for it, such as "a list of whole numbers".</summary>
    public abstract string Kind { get; }

    protected static JobSpec Untouched => field ??= new();

    protected virtual string? ShownDefault => null;

    public bool IsUsedBy(string command) => Commands.Contains(command, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the job has other than what a new one has.</summary>
    public abstract bool IsSet(JobSpec spec);

    /// <summary>What is wrong with the job's value, as a sentence, or null.</summary>
    public virtual string? Fault(JobSpec spec) => null;

    /// <summary>Its type and limits in JSON Schema.</summary>
    public abstract JsonObject Schema();

    public string Describe(string? command = null)
    {
        foreach (var special in HelpIn)
        {
            if (special.Command == command)
                return special.Help;
        }

        string choices = ValueName is not null && Choices.Length > 0 ? $": {Either(Choices)}" : "";
        return (DefaultText ?? ShownDefault) is { } shown ? $"{Help}{choices} [default: {shown}]" : Help + choices;
    }

    /// <summary>
    /// The warning that a command does not use it, in some case such as "with instruments" or in any.
    /// </summary>
    public string Ignored(string command, string where, string why) =>
        $"{command} does not use \"{Key}\" ({Flag}){(where == "" ? "" : " ")}{where}, so it was ignored. {why}";

    protected static string Either(string[] names) =>
        names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} or {names[^1]}";

    protected string MustBe(string expected, object value) =>
        string.Create(CultureInfo.InvariantCulture, $"{Flag} must be {expected}, not {value}.");
}
