using Influence.Analyses.Diagnose;
using Influence.Analyses.Fragility;
using Influence.Analyses.Subsets;
using Influence.Analyses.Transform;
using Influence.Analyses.TwoWay;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Numerics.Sweeps;

namespace Influence.Analyses;

/// <summary>A kind of job. What it computes depends on the model: see <see cref="Models.ModelKinds"/>.</summary>
/// <param name="Name">The job's <c>command</c>.</param>
/// <param name="Check">Refuses, before any data is read, what the options' declarations cannot.</param>
internal sealed record Command(string Name, Action<JobSpec>? Check = null)
{
    public bool NeedsFormula { get; init; } = true;
}

/// <summary>Every kind of job.</summary>
internal static class Commands
{
    public static readonly Command Analyze = new(CommandNames.Analyze, DiagnoseCommand.Check);
    public static readonly Command Diagnose = new(CommandNames.Diagnose, DiagnoseCommand.Check);
    public static readonly Command Sweep = new(CommandNames.Sweep);
    public static readonly Command Select = new(CommandNames.Select);
    public static readonly Command Subsets = new(CommandNames.Subsets, SubsetsCommand.Check);
    public static readonly Command Fragility = new(CommandNames.Fragility, FragilityCommand.Check);
    public static readonly Command Transform = new(CommandNames.Transform, TransformCommand.Check);
    public static readonly Command TwoWay = new(CommandNames.TwoWay, TwoWayCommand.Check) { NeedsFormula = false };

    private static readonly Command[] All = [Analyze, Diagnose, Sweep, Select, Subsets, Fragility, Transform, TwoWay];

    public static Command Find(string name) =>
        OptionChecks.Choose("The command", name, All.Select(command => (command.Name, command)));
}
