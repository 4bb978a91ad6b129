using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Reports.Documents;

namespace Influence.Analyses.Subsets;

/// <summary>What the searches of one size found, with rows counted as in the design.</summary>
internal sealed record SetsOfSize(
    SubsetSettings Settings,
    RowSets Found,
    IReadOnlyList<(string Method, RowSet Set)> Guesses
);

/// <summary>The top sets of rows of several sizes.</summary>
internal sealed class SubsetsAnalysis : IAnalysis
{
    // What estimating, and then concluding, may each add to a time limit.
    private static readonly TimeSpan ExtraTime = TimeSpan.FromSeconds(0.5);

    private readonly JobContext job;
    private readonly bool isBrief;
    private readonly RowGeometry geometry;
    private readonly RowSetPipeline[] sizes;

    /// <summary>A brief analysis adds little to the findings and the summary, as <c>analyze</c> needs.</summary>
    public SubsetsAnalysis(JobContext job, SubsetSettings settings, IEnumerable<int> sizes, bool isBrief)
    {
        (this.job, this.isBrief, geometry) = (job, isBrief, new RowGeometry(job.Fit));
        this.sizes = [.. sizes.Select(size => new RowSetPipeline(new(geometry, settings with { Size = size })))];
    }

    public IReadOnlyList<Pipeline> Pipelines => [Pipeline.InTurn([.. sizes.Select(size => size.Steps)], job.TimeLimit)];

    public IEnumerable<string> Notices
    {
        get
        {
            // The largest size is the likeliest to need a notice, so it has the first call on the time.
            var clock = ExtraClock();
            return [.. sizes.Reverse().SelectMany(size => Notice(size, clock)).Reverse()];
        }
    }

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var clock = ExtraClock();
        SetsOfSize Found(RowSetPipeline size)
        {
            var guesses = size
                .Search.Guesses(clock)
                .Select(guess => (guess.Method, size.Problem.Describe(guess.Set.Indexes)));
            return new(size.Problem.Settings, size.Conclude(outcomes), [.. guesses]);
        }

        var found = Array.ConvertAll(sizes, Found);
        double Cook(int[] rows) => new SetFit(geometry, rows).Value(SetMeasure.Cook);
        var chapter = new SubsetsChapter(job, found, isBrief).Write(PairMap.Of(job, Cook, found));
        return new(new JobResult { Subsets = [.. found.Select(new SubsetsResults(job).Of)] }, chapter);
    }

    private SliceClock ExtraClock() => SliceClock.Within(job.TimeLimit is null ? null : ExtraTime);

    private IEnumerable<string> Notice(RowSetPipeline size, SliceClock clock)
    {
        var problem = size.Problem;
        string advice =
            problem.IsExhaustive ? "it without --exhaustive"
            : isBrief ? "a smaller --top"
            : job.TimeLimit is null ? "a smaller --size, --stepwise for quick unproved sets"
            : "a smaller --size";
        string what = $"The search of {Prose.Count(problem.SetCount, "set")} of {problem.Settings.Size}";
        double seconds = size.Search.EstimateSeconds(clock);
        return double.IsNaN(seconds) ? [] : LongSearch.Notice(job, what, seconds, advice);
    }
}
