using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Reports.Documents;

namespace Influence.Analyses.Select;

/// <summary>The best subsets of any model's terms and, for least squares, their errors in prediction.</summary>
internal sealed class SelectAnalysis : IAnalysis
{
    private const double ValidationShare = 0.1;

    private readonly JobContext job;
    private readonly bool isBrief;
    private readonly IModelChoice choice;
    private readonly IStagedSearch<BestSubsets> search;
    private readonly Step<IndexRange, Validation>? validation;

    /// <summary>A brief analysis adds little to the findings and the summary, as <c>analyze</c> needs.</summary>
    public SelectAnalysis(JobContext job, bool isBrief)
    {
        (this.job, this.isBrief, choice) = (job, isBrief, job.Subject.Choice(SelectCommand.Settings(job)));
        search = choice.Selection();
        if (choice is not SelectionProblem)
            return;
        var options = job.Spec.Select;
        var errors = new Lazy<PredictionErrors>(() =>
            new(job.Model.Design, options.Folds, options.HoldOut, job.Spec.Seed)
        );
        validation = new("select-errors", "Validating the listed models", () => new PredictionSearch(errors))
        {
            Effort = Step.Slight,
            First = (earlier, _) =>
                new([.. BestFirst(search.Conclude(earlier)).Select(model => model.Terms.ToArray())], []),
        };
    }

    public IReadOnlyList<Pipeline> Pipelines =>
        [validation is null ? search.Steps : search.Steps.Then(Pipeline.Of(validation, null), ValidationShare)];

    public IEnumerable<string> Notices
    {
        get
        {
            var (terms, seconds, prunes) = choice.Effort();
            string advice =
                choice.Settings.BestOnly || !prunes
                    ? "--max-terms or --keep"
                    : "--best-only, --max-terms, --tolerance 0.01 or --keep";
            return LongSearch.Notice(job, $"Selecting among {Prose.Number(terms)} terms", seconds, advice);
        }
    }

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var (found, validated) = (search.Conclude(outcomes), validation is null ? null : outcomes.Of(validation));
        var listed = BestFirst(found);
        var errors = validated?.State.Errors.ToDictionary(one => listed[one.Place], one => one.Error) ?? [];
        var best = choice.Fitted([.. found.Best.Terms]);
        var result = new SelectResults(job, choice, errors).Of(found, best);
        var chapter = new SelectChapter(job, choice.Settings, result, isBrief).Write(
            found,
            best,
            validated?.IsFinished ?? true
        );
        return new(new JobResult { Select = result }, chapter);
    }

    private Subset[] BestFirst(BestSubsets found) =>
        [
            .. found
                .BySize.SelectMany(size => size.Models)
                .OrderBy(model => choice.Score(model.Rss, model.Columns - choice.Fit.AbsorbedRank)),
        ];
}
