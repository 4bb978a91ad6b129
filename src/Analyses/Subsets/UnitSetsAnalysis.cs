using Influence.Analyses.Generalised;
using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Units;
using Influence.Reports.Documents;

namespace Influence.Analyses.Subsets;

/// <summary>The top sets of rows or groups of any model, where the tree over the rows of Q does not apply.</summary>
internal sealed class UnitSetsAnalysis : IAnalysis
{
    // For each deleted row of an update, for each cell of a screened refit, and for each operation of a plain one.
    private const double SecondsPerRow = 5e-7;
    private const double SecondsPerCell = 2e-8;
    private const double SecondsPerOperation = 3e-10;

    // Roughly the most sets of rows that a bound on updates spares for each one scored. It spares few sets of groups.
    private const double MostThatBoundsSpare = 1e6;

    // With about this many rows a bound on refits begins to spare some, and it tightens as they grow in number.
    private const double RowsForBound = 100;

    private const double SecondsForLook = 5;

    private static readonly TimeSpan TimeForMap = TimeSpan.FromSeconds(0.5);

    private readonly JobContext job;
    private readonly bool isBrief;
    private readonly UnitSetSearch[] searches;

    public UnitSetsAnalysis(JobContext job, SubsetSettings settings, int[] sizes, bool isBrief)
    {
        (this.job, this.isBrief) = (job, isBrief);
        var model = job.Subject.Model;
        var units = new UnitList(model.RowCount, settings.Groups);
        var shortcuts = model.ShortcutsFor(units);
        SetScorer Scorer(SubsetSettings own) =>
            model is LinearModel linear
                ? new LinearSetScorer(linear.Fit, own)
                : new RefitSetScorer(model, units, own, isByDistance: job.Subject.Distance is not null, shortcuts);
        searches = Array.ConvertAll(sizes, size => new UnitSetSearch(Scorer(settings with { Size = size })));
    }

    public IReadOnlyList<Pipeline> Pipelines =>
        [Pipeline.InTurn([.. searches.Select(one => one.Steps)], job.TimeLimit)];

    public IEnumerable<string> Notices => searches.SelectMany(Notice);

    /// <summary>
    /// Says so where every set of a size takes a plain refit, and they are too many for <c>analyze</c>.
    /// </summary>
    public static string? TooSlowForLook(JobContext job, int size)
    {
        var model = job.Subject.Fitted;
        bool hasShortcuts = model is LinearModel || model.ScreenCost(needsTest: false) < model.FitCost;
        double seconds =
            UnitWalk.Combinations(job.Model.Groups?.Count ?? model.RowCount, size)
            * model.FitCost
            * SecondsPerOperation;
        return hasShortcuts || seconds <= SecondsForLook
            ? null
            : $"Each set takes a refit. To search them, run subsets --size {size}.";
    }

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = Array.ConvertAll(searches, one => new SetsOfSize(one.Scorer.Settings, one.Conclude(outcomes), []));

        // A pair of large groups can take long, so after a time limit the map may be left with gaps.
        var clock = SliceClock.Within(job.TimeLimit is null ? null : TimeForMap, cancellation);
        double Cook(int[] units) => clock.IsOver ? double.NaN : searches[0].Scorer.Cook(units);
        var map = searches[0].Scorer is LinearSetScorer ? PairMap.Of(job, Cook, found) : null;
        return new(
            new JobResult { Subsets = [.. found.Select(new SubsetsResults(job).Of)] },
            new SubsetsChapter(job, found, isBrief).Write(map)
        );
    }

    private IEnumerable<string> Notice(UnitSetSearch search)
    {
        var (scorer, model, size) = (search.Scorer, job.Subject.Model, search.Scorer.Settings.Size);
        bool isSpared = search.Prunes && scorer.Units.Groups is null;
        double spared =
            isSpared && job.Kind.Link is { } link && RatioTable.Applies(link)
                ? Math.Pow(model.RowCount / RowsForBound, size + 1)
                : 1;
        double perSet =
            scorer is LinearSetScorer
                ? SecondsPerRow * size * model.RowCount / scorer.Units.Count / (isSpared ? MostThatBoundsSpare : 1)
            : scorer.HasBound ? SecondsPerCell * model.RowCount * model.Estimates.Length / Math.Max(1, spared)
            : SecondsPerOperation * ((model as FittedModel)?.FitCost ?? model.RefitCost);
        string what = $"The search of {Prose.Count(scorer.SetCount, "set")} of {size}";
        return LongSearch.Notice(
            job,
            what,
            (double)scorer.SetCount * perSet,
            isBrief ? "fewer terms" : "a smaller --size"
        );
    }
}
