using Influence.Contracts.Results;
using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Reports.Documents;

namespace Influence.Analyses.Select;

/// <summary>The best subsets of terms, and their errors in prediction.</summary>
internal sealed class SelectAnalysis : IAnalysis
{
    private const double ValidationShare = 0.1;

    private readonly JobContext job;
    private readonly bool isBrief;
    private readonly SelectionProblem problem;
    private readonly SelectPipeline pipeline;
    private readonly Step<IndexRange, Validation> validation;

    /// <summary>A brief analysis adds little to the findings and the summary, as <c>analyze</c> needs.</summary>
    public SelectAnalysis(JobContext job, bool isBrief)
    {
        (this.job, this.isBrief) = (job, isBrief);
        problem = new SelectionProblem(job.Fit, SelectCommand.Settings(job));
        pipeline = new SelectPipeline(problem);
        var options = job.Spec.Select;
        var errors = new Lazy<PredictionErrors>(() =>
            new(job.Model.Design, options.Folds, options.HoldOut, job.Spec.Seed)
        );
        validation = new("select-errors", "Validating the listed models", () => new PredictionSearch(errors))
        {
            Effort = Step.Slight,
            First = (earlier, _) =>
                new([.. BestFirst(pipeline.Conclude(earlier)).Select(model => model.Terms.ToArray())], []),
        };
    }

    public IReadOnlyList<Pipeline> Pipelines => [pipeline.Steps.Then(Pipeline.Of(validation, null), ValidationShare)];

    public IEnumerable<string> Notices
    {
        get
        {
            var (terms, seconds, prunes) = SelectEffort.Of(problem);
            string advice =
                problem.Settings.BestOnly || !prunes
                    ? "--max-terms or --keep"
                    : "--best-only, --max-terms, --tolerance 0.01 or --keep";
            return LongSearch.Notice(job, $"Selecting among {Prose.Number(terms)} terms", seconds, advice);
        }
    }

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var (found, validated) = (pipeline.Conclude(outcomes), outcomes.Of(validation));
        var listed = BestFirst(found);
        var errors = validated.State.Errors.ToDictionary(one => listed[one.Place], one => one.Error);
        var result = new SelectResults(job, problem, errors).Of(found);
        var chapter = new SelectChapter(job, problem.Settings, result, isBrief).Write(
            found.IsFinished,
            validated.IsFinished
        );
        return new(new JobResult { Select = result }, chapter);
    }

    private Subset[] BestFirst(BestSubsets found) =>
        [
            .. found
                .BySize.SelectMany(size => size.Models)
                .OrderBy(model => problem.Score(model.Rss, problem.SizeOf(model))),
        ];
}
