using Influence.Contracts.Results;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Units;
using Influence.Reports.Documents;

namespace Influence.Analyses.Subsets;

/// <summary>The top sets of groups, or of rows where the fit has absorbed effects or instruments.</summary>
internal sealed class UnitSetsAnalysis(JobContext job, SubsetSettings settings, IEnumerable<int> sizes, bool isBrief)
    : IAnalysis
{
    private const double SecondsPerRow = 5e-7;

    // Roughly the most sets that the bound spares for each one scored. It spares few sets of groups.
    private const double MostThatBoundsSpare = 1e6;

    private static readonly TimeSpan TimeForMap = TimeSpan.FromSeconds(0.5);

    private readonly UnitSetSearch[] searches =
    [
        .. sizes.Select(size => new UnitSetSearch(new(job.Fit, settings with { Size = size }))),
    ];

    public IReadOnlyList<Pipeline> Pipelines =>
        [Pipeline.InTurn([.. searches.Select(one => one.Steps)], job.TimeLimit)];

    public IEnumerable<string> Notices => searches.SelectMany(Notice);

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = Array.ConvertAll(searches, one => new SetsOfSize(one.Problem.Settings, one.Conclude(outcomes), []));

        // A pair of large groups can take long, so after a time limit the map may be left with gaps.
        var clock = SliceClock.Within(job.TimeLimit is null ? null : TimeForMap, cancellation);
        double Cook(int[] units) => clock.IsOver ? double.NaN : searches[0].Problem.Cook(units);
        var chapter = new SubsetsChapter(job, found, isBrief).Write(PairMap.Of(job, Cook, found));
        return new(new JobResult { Subsets = [.. found.Select(new SubsetsResults(job).Of)] }, chapter);
    }

    private IEnumerable<string> Notice(UnitSetSearch search)
    {
        var (problem, size) = (search.Problem, search.Problem.Settings.Size);
        double rows = (double)size * job.Fit.RowCount / problem.Units.Count;
        double seconds = (double)problem.SetCount * rows * SecondsPerRow;
        bool isSpared = search.Prunes && settings.Groups is null;
        string what = $"The search of {Prose.Count(problem.SetCount, "set")} of {size}";
        return LongSearch.Notice(job, what, isSpared ? seconds / MostThatBoundsSpare : seconds, "a smaller --size");
    }
}
