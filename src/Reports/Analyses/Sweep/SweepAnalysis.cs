using Influence.Contracts.Jobs;
using Influence.Numerics.Sweeps;
using Influence.Numerics.Sweeps.Rows;
using Influence.Reports.Documents;
using Influence.Reports.Planning;

namespace Influence.Reports.Analyses.Sweep;

/// <summary>Every reduced model against every deletion, as stages of a job.</summary>
internal sealed class SweepAnalysis : IAnalysis
{
    private const double LargestDelta = 10_000;

    private readonly JobContext job;
    private readonly SweepProblem problem;
    private readonly RowSweep sweep;
    private readonly Stage<Branch, SweepState> stage;
    private readonly ModelsFile? modelsFile;

    public SweepAnalysis(JobContext job)
    {
        this.job = job;
        problem = new SweepProblem(job.Fit, new SweepSettings
        {
            Alpha = job.Spec.Alpha,
            Delta = job.Spec.Sweep.Delta,
            Patnaik = IsPatnaik(job.Spec),
            DeleteSize = job.Spec.Sweep.DeleteSize,
            Criterion = OptionChecks.Criterion(job.Spec),
            Keep = job.KeptTerms(),
            Top = job.Top,
            Exhaustive = job.Spec.Exhaustive,
        });
        sweep = new RowSweep(problem);
        stage = new("sweep", "Sweeping reduced models", new(sweep), SweepJson.Default.Branch, SweepJson.Default.SweepState) { TimeLimit = job.TimeLimit };
        modelsFile = job.Spec.Sweep.AllModels ? new ModelsFile(job, problem, sweep.Describe) : null;
    }

    public IReadOnlyList<IStage> Stages => modelsFile is null ? [stage] : [stage, modelsFile.Stage];

    public static void Check(JobSpec spec)
    {
        OptionChecks.Require(spec.Sweep.Delta is >= 0 and <= LargestDelta, "--delta", spec.Sweep.Delta, $"from 0 to {Prose.Number(LargestDelta)}");
        OptionChecks.Require(spec.Sweep.DeleteSize == 1, "--delete-size", spec.Sweep.DeleteSize, "1");
        _ = IsPatnaik(spec);
    }

    public static IAnalysis WherePossible(JobContext job) =>
        SweepProblem.Obstacle(job.Fit, job.Spec.Sweep.DeleteSize) is { } obstacle ? new SkippedAnalysis("The sweep", obstacle) : new SweepAnalysis(job);

    public void Write(IReadOnlyDictionary<string, StageOutcome> outcomes, Report report)
    {
        var (state, remaining) = stage.Outcome(outcomes);
        new SweepSection(job, problem.Settings, sweep.Summarize(state, remaining)).Write(report);
        modelsFile?.Write(outcomes, report);
    }

    private static bool IsPatnaik(JobSpec spec) => OptionChecks.Choose("--threshold", spec.Sweep.Threshold, [("exact", false), ("patnaik", true)]);
}
