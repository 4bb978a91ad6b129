using System.Text.RegularExpressions;
using Influence.Analyses.Generalised;
using Influence.Analyses.Models;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Formulas;
using Influence.Data.Text;
using Influence.Numerics.Text;

namespace Influence.Analyses;

/// <summary>
/// The options that a job sets to no effect: those of other commands, and those of its own that its kind of model or
/// its target has no use for. They are not refused, since programs written for earlier releases pass them.
/// </summary>
internal static partial class UnusedOptions
{
    private const string NoLevel = "Nothing there depends on a level.";

    public static IEnumerable<string> Warnings(JobSpec spec)
    {
        var command = Commands.Find(spec.Command);
        var ofThisJob =
            from rule in Rules(spec, command, ModelKinds.Of(spec))
            from option in rule.Options
            where option.IsUsedBy(command.Name) && option.IsSet(spec)
            select option.Ignored(command.Name, rule.Where, rule.Why);
        return [.. JobOptions.UnusedWarnings(spec), .. ofThisJob, .. UnreadFactors(spec, command)];
    }

    private static IEnumerable<Rule> Rules(JobSpec spec, Command command, ModelKind kind)
    {
        string withKind = $"with {kind.Name}";
        bool isSweep = command == Commands.Sweep;
        if (kind.IsAlwaysExact)
            yield return new(withKind, "Its values are always exact.", JobOptions.Model.Exact);
        if (!kind.IsRandom)
            yield return new(withKind, "Nothing there is random.", JobOptions.Search.Seed);
        else if (isSweep && spec.DeleteBy is not null)
            yield return new("with --delete-by", "Nothing there is random.", JobOptions.Search.Seed);
        else if (
            isSweep
            && spec.TimeLimit is null
            && !"estimate".Equals(spec.Sweep.Count, StringComparison.OrdinalIgnoreCase)
        )
            yield return new(
                "for an exact count",
                "It applies with --count estimate or --time-limit.",
                JobOptions.Search.Seed
            );
        if (LevelRule(spec, command, kind) is { } level)
            yield return level;
        if (LabelRule(spec, command) is { } label)
            yield return label;
        if (spec.Model.Start is not null)
            yield return new(
                withKind,
                "A nonlinear expression takes its variables as numbers.",
                JobOptions.Common.Factors
            );
        if (command == Commands.Fragility && !Commands.AsksAboutChoice(spec))
            yield return new(
                "for a coefficient",
                "It applies only with --target choice.",
                JobOptions.Select.Criterion,
                JobOptions.Select.Keep
            );
        if (command == Commands.Analyze && !kind.Has(Ability.Criterion))
            yield return new(
                withKind,
                "No model is chosen there.",
                [.. JobOptions.Select.Group.Options, .. JobOptions.Sweep.Group.Options]
            );
    }

    /// <summary>Where there is no test, threshold or interval for <c>--alpha</c> to set.</summary>
    private static Rule? LevelRule(JobSpec spec, Command command, ModelKind kind)
    {
        Rule Unused(string where) => new(where, NoLevel, JobOptions.Common.Alpha);
        if (command == Commands.Analyze)
            return null;
        if (command == Commands.Fragility)
            return Commands.AsksAboutChoice(spec) ? Unused("with --target choice") : null;
        if (kind.Link is { } link)
            return RatioTable.Applies(link) || (command == Commands.Diagnose && spec.DeleteBy is not null)
                ? null
                : Unused($"with the {link.Name} link");
        if (command == Commands.Select)
            return new("", "Models are chosen by --criterion, and not by tests.", JobOptions.Common.Alpha);
        if (command == Commands.Sweep && spec.DeleteBy is not null)
            return Unused("with --delete-by");
        if (command == Commands.Subsets && !kind.Has(Ability.LeastSquares) && !kind.Has(Ability.Instruments))
            return Unused($"with {kind.Name}");
        if (command == Commands.Subsets)
        {
            bool isPlain =
                spec.DeleteBy is null && FormulaParts.Split(spec.Formula) is { Effects: [], Instruments: null };
            return isPlain ? null : Unused("with groups, absorbed effects or instruments");
        }

        return kind.HasLevel || (spec.DeleteBy is not null && kind.Has(Ability.Coefficients))
            ? null
            : Unused($"with {kind.Name}");
    }

    /// <summary>Where no row is named. A dot in the formula still leaves the labels' column out.</summary>
    private static Rule? LabelRule(JobSpec spec, Command command)
    {
        Rule Unused(string where, string why) => new(where, why, JobOptions.Common.Label);
        if (Dot().IsMatch(spec.Formula))
            return null;
        if (command == Commands.Select)
            return Unused("", "Its report names no rows.");
        if (command == Commands.TwoWay && spec.Formula != "")
            return Unused("for a table in long form", "The formula's factors name the cells.");
        bool namesOnlyGroups =
            spec.DeleteBy is not null
            && (command == Commands.Subsets || command == Commands.Fragility || command == Commands.Sweep);
        return namesOnlyGroups ? Unused("with --delete-by", "Its report names groups, and no rows.") : null;
    }

    /// <summary>The columns of <c>--factor</c> that the job names nowhere else, unless a dot stands for them.</summary>
    private static IEnumerable<string> UnreadFactors(JobSpec spec, Command command)
    {
        if (
            !JobOptions.Common.Factors.IsUsedBy(command.Name)
            || spec.Model.Start is not null
            || Dot().IsMatch(spec.Formula)
        )
            return [];
        string named = Accents.Compose(
            string.Join(' ', spec.Formula, spec.Where, spec.Weights, spec.Model.Trials, spec.ClusterBy, spec.DeleteBy)
        );
        bool IsNamed(string column) =>
            Regex.IsMatch(named, $@"(?<![\w.]){Regex.Escape(Accents.Compose(column))}(?![\w.])");
        return spec
            .Factors.Where(column => !IsNamed(column))
            .Select(column =>
                JobOptions.Common.Factors.Ignored(
                    command.Name,
                    $"for {Spelling.Quote(column)}",
                    "The formula does not name that column."
                )
            );
    }

    [GeneratedRegex(@"(?<![\w.])\.(?![\w.])")]
    private static partial Regex Dot();

    private sealed record Rule(string Where, string Why, params JobOption[] Options);
}
