using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Analyze;

/// <summary>The analyses of <c>analyze</c>, under the table of conclusions that draws on them.</summary>
internal sealed class FirstLook : IAnalysis
{
    private readonly JobContext job;
    private readonly IReadOnlyList<IAnalysis> rest;
    private readonly ConclusionSearch look;
    private readonly Step<IndexRange, CoefficientBounds[]> step;

    public FirstLook(JobContext job, IReadOnlyList<IAnalysis> rest, ConclusionSearch look)
    {
        (this.job, this.rest, this.look) = (job, rest, look);
        step = new("conclusions", "Testing each conclusion", () => look) { Version = 2 };
    }

    // It comes last, so that a job from before there was such a table keeps its stages.
    public IReadOnlyList<Pipeline> Pipelines =>
        [.. rest.SelectMany(analysis => analysis.Pipelines), Pipeline.Of(step, job.TimeLimit)];

    public IEnumerable<string> Notices => rest.SelectMany(analysis => analysis.Notices);

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var (result, chapter) = ReportPart.Of(rest, outcomes, cancellation);
        var outcome = outcomes.Of(step);
        var examined = outcome.State.ToDictionary(one => one.Index);
        ConclusionResult Line(int index) =>
            Result(examined.GetValueOrDefault(index) ?? look.Unsearched(index), result.Select);
        ConclusionResult[] conclusions = [.. Enumerable.Range(0, look.Coefficients.Count).Select(Line)];
        var opening = new Chapter
        {
            Opening = ConclusionsTable.Of(job, conclusions, result.Select),
            Warnings = outcome.IsFinished
                ? []
                : ["The time limit came before every coefficient's conclusions were tested."],
        };
        return new(result with { Conclusions = conclusions }, Chapter.Join(chapter, opening));
    }

    private ConclusionResult Result(CoefficientBounds found, SelectResult? select)
    {
        var coefficient = look.Coefficients[found.Index];
        return new()
        {
            Coefficient = coefficient.Name,
            Estimate = coefficient.Estimate,
            Belongs = job.Model.Design.TermOf(coefficient.Name) is { } term
                ? select?.Best.Terms.Contains(term.Name)
                : null,
            Sign = Result(found.Sign),
            Significance = Result(found.Significance),
        };
    }

    private FewestRowsResult? Result(ConclusionBounds? found)
    {
        if (found is not { Bracket: var (lower, set) })
            return null;
        var groups = job.Model.Groups;
        int[] units = set ?? [];
        return new()
        {
            LowerBound = lower,
            UpperBound = set?.Length,
            Proved = found.Proved,
            Rows = job.RowNumbers(
                groups is null ? units : units.SelectMany(group => groups.RowsOf(group).ToArray()).Order()
            ),
            Groups = groups is null ? null : Array.ConvertAll(units, groups.NameOf),
        };
    }
}
