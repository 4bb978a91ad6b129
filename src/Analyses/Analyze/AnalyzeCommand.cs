using Influence.Analyses.Diagnose;
using Influence.Analyses.Groups;
using Influence.Analyses.Models;
using Influence.Analyses.Select;
using Influence.Analyses.Subsets;
using Influence.Analyses.Sweep;
using Influence.Contracts.Jobs;
using Influence.Numerics;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps;

namespace Influence.Analyses.Analyze;

/// <summary>A first look: the other commands' analyses in brief, each where the model allows it.</summary>
internal static class AnalyzeCommand
{
    public static void Check(JobSpec spec)
    {
        DiagnoseCommand.Check(spec);
        if (spec.Model.Exact && ModelKinds.Of(spec).Has(Ability.LeastSquares))
            throw new BadInputException("analyze on least squares is always exact. Leave out --exact.");
    }

    public static IEnumerable<IAnalysis> Analyses(JobContext job)
    {
        var model = job.Subject;

        // Least squares deletes a group by an update, so it can afford to delete its clusters unasked.
        var groups = job.Model.Groups ?? (model is LeastSquaresModel ? job.Model.Design.Clusters : null);
        IAnalysis[] parts =
        [
            model,
            .. GroupsAnalysis.Of(job, groups),
            .. model.Rows(),
            .. SubsetsCommand.InBrief(job),
            Choice(job),
        ];
        return [new FirstLook(job, parts, new(model.Fitted, job.Spec.Alpha, job.Model.Groups))];
    }

    private static IAnalysis Choice(JobContext job) =>
        (job.Kind.Lacks.GetValueOrDefault(Ability.Criterion) ?? job.Subject.ChoiceObstacle) is { } obstacle
            ? ImmediateAnalysis.Skipped("The choice of a model", obstacle)
            : new ChoiceOfModel(new SelectAnalysis(job, isBrief: true), Sweep(job));

    private static IAnalysis Sweep(JobContext job)
    {
        const string What = "The sweep";
        try
        {
            return job.Subject is not LeastSquaresModel ? new ChoiceSweepAnalysis(job, groups: null)
                : SweepProblem.Obstacle(job.Fit, job.Spec.Sweep.DeleteSize, OptionChecks.Criterion(job.Spec))
                    is { } obstacle
                    ? ImmediateAnalysis.Skipped(What, obstacle)
                : new SweepAnalysis(job);
        }
        catch (BadInputException error) when (error.Message == SelectionProblem.InfiniteAiccWithout)
        {
            return ImmediateAnalysis.Skipped(What, error.Message);
        }
    }
}
