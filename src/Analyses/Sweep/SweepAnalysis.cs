using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps;
using Influence.Reports.Documents;

namespace Influence.Analyses.Sweep;

/// <summary>Every reduced model against every deletion.</summary>
internal sealed class SweepAnalysis : IAnalysis
{
    private readonly JobContext job;
    private readonly SweepProblem problem;
    private readonly SweepPipeline pipeline;
    private readonly ModelsFile? modelsFile;

    public SweepAnalysis(JobContext job)
    {
        this.job = job;
        problem = new SweepProblem(job.Fit, SweepCommand.Settings(job));
        pipeline = new SweepPipeline(problem);
        modelsFile = job.Spec.Sweep.AllModels ? new ModelsFile(job, problem, pipeline.Describe) : null;
    }

    public IReadOnlyList<Pipeline> Pipelines =>
        [modelsFile is null ? pipeline.Steps : Pipeline.InTurn([pipeline.Steps, modelsFile.Steps], job.TimeLimit)];

    public IEnumerable<string> Notices
    {
        get
        {
            if (!problem.Settings.IsSureToCount)
                return [];
            string[] pruning = job.Spec.Exhaustive ? ["leaving out --exhaustive"] : [];
            string smaller = job.Spec.Sweep.DeleteSize > 1 ? "a smaller --delete-size" : "fewer terms";
            string advice = Prose.List(["--count estimate", .. pruning, "--keep", smaller], "or");
            string what = $"Counting the acceptable models of {Prose.Count(problem.Terms.Length, "term")}";
            return LongSearch.Notice(job, what, SweepEffort.CoreSeconds(problem), advice);
        }
    }

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var summary = pipeline.Conclude(outcomes);
        var result = new SweepResults(job, problem.Settings).Of(summary);
        var chapter = SweepChapter.Of(job, problem, summary, result);
        return new(
            new JobResult { Sweep = result },
            Chapter.Join(chapter, modelsFile?.Conclude(outcomes) ?? Chapter.Empty)
        );
    }
}
