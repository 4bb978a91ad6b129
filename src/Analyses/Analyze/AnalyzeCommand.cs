using Influence.Analyses.Diagnose;
using Influence.Analyses.Select;
using Influence.Analyses.Subsets;
using Influence.Analyses.Sweep;
using Influence.Numerics.Fragility;
using Influence.Numerics.Selection;
using Influence.Numerics.Subsets.Units;
using Influence.Numerics.Sweeps;

namespace Influence.Analyses.Analyze;

/// <summary>A first look: the other commands' analyses in brief, each where the model allows it.</summary>
internal static class AnalyzeCommand
{
    private static readonly int[] SetSizes = [2, 3];

    public static IEnumerable<IAnalysis> Analyses(JobContext job) =>
        [new FirstLook(job, Parts(job), new QuickLook(job.Fit, job.Spec.Alpha, job.Model.Groups))];

    private static IAnalysis[] Parts(JobContext job) =>
        [
            .. DiagnoseCommand.Analyses(job, job.Model.Groups ?? job.Model.Design.Clusters),
            .. Sets(job),
            job.Fit.FirstStage is null
                ? new ChoiceOfModel(Selection(job), Sweep(job))
                : new SkippedAnalysis("The choice of a model", "select and sweep do not support instruments."),
        ];

    private static IEnumerable<IAnalysis> Sets(JobContext job)
    {
        var settings = SubsetsCommand.SharedSettings(job);
        string? Obstacle(int size) => UnitSetProblem.Obstacle(job.Fit, settings with { Size = size });
        int[] possible = [.. SetSizes.TakeWhile(size => Obstacle(size) is null)];
        if (possible.Length > 0)
            yield return SubsetsCommand.Search(job, settings, possible, isBrief: true);
        if (SetSizes[possible.Length..] is [int first, ..] skipped)
        {
            string what = $"The search for sets of {string.Join(" and ", skipped)} {job.Units.Noun}s";
            yield return new SkippedAnalysis(what, Obstacle(first)!);
        }
    }

    private static IAnalysis Selection(JobContext job) =>
        SelectionProblem.Obstacle(job.Fit, OptionChecks.Criterion(job.Spec)) is { } obstacle
            ? new SkippedAnalysis("Variable selection", obstacle)
            : new SelectAnalysis(job, isBrief: true);

    private static IAnalysis Sweep(JobContext job) =>
        SweepProblem.Obstacle(job.Fit, job.Spec.Sweep.DeleteSize, OptionChecks.Criterion(job.Spec)) is { } obstacle
            ? new SkippedAnalysis("The sweep", obstacle)
            : new SweepAnalysis(job);
}
