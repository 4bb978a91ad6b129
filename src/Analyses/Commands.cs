using Influence.Analyses.Analyze;
using Influence.Analyses.Diagnose;
using Influence.Analyses.Fragility;
using Influence.Analyses.Select;
using Influence.Analyses.Subsets;
using Influence.Analyses.Sweep;
using Influence.Analyses.Transform;
using Influence.Analyses.TwoWay;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;

namespace Influence.Analyses;

/// <summary>A kind of job. <see cref="Combinations"/> says with which models it works.</summary>
/// <param name="Name">The job's <c>command</c>.</param>
/// <param name="Analyses">What it runs, in the order of the report.</param>
/// <param name="Check">Refuses, before any data is read, what the options' declarations cannot.</param>
internal sealed record Command(
    string Name,
    Func<JobContext, IEnumerable<IAnalysis>> Analyses,
    Action<JobSpec>? Check = null
)
{
    public bool NeedsFormula { get; init; } = true;
}

/// <summary>Every kind of job.</summary>
internal static class Commands
{
    public static readonly Command Analyze = new(CommandNames.Analyze, AnalyzeCommand.Analyses, AnalyzeCommand.Check);
    public static readonly Command Diagnose = new(
        CommandNames.Diagnose,
        DiagnoseCommand.Analyses,
        DiagnoseCommand.Check
    );
    public static readonly Command Sweep = new(CommandNames.Sweep, SweepCommand.Analyses);
    public static readonly Command Select = new(CommandNames.Select, SelectCommand.Analyses);
    public static readonly Command Subsets = new(CommandNames.Subsets, SubsetsCommand.Analyses, SubsetsCommand.Check);
    public static readonly Command Fragility = new(
        CommandNames.Fragility,
        FragilityCommand.Analyses,
        FragilityCommand.Check
    );
    public static readonly Command Transform = new(
        CommandNames.Transform,
        TransformCommand.Analyses,
        TransformCommand.Check
    );
    public static readonly Command TwoWay = new(CommandNames.TwoWay, TwoWayCommand.Analyses, TwoWayCommand.Check)
    {
        NeedsFormula = false,
    };

    private static readonly Command[] All = [Analyze, Diagnose, Sweep, Select, Subsets, Fragility, Transform, TwoWay];

    public static bool AsksAboutChoice(JobSpec spec) =>
        Find(spec.Command) == Fragility
        && FragilityCommand.ChoiceTarget.Equals(spec.Fragility.Target, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether a job is about the choice of terms, and not the full model's coefficients.</summary>
    public static bool ComparesTerms(JobSpec spec) =>
        Find(spec.Command) == Select || Find(spec.Command) == Sweep || AsksAboutChoice(spec);

    /// <summary>Whether it chooses terms at all, as <c>analyze</c> does beside the rest.</summary>
    public static bool ChoosesModel(JobSpec spec) => Find(spec.Command) == Analyze || ComparesTerms(spec);

    public static Command Find(string name) =>
        OptionChecks.Choose("The command", name, All.Select(command => (command.Name, command)));
}
