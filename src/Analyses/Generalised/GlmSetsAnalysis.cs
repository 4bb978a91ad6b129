using System.Collections.Concurrent;
using System.Numerics;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Numerics.Generalised;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Incomplete;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Units;
using Influence.Reports.Documents;

namespace Influence.Analyses.Generalised;

/// <summary>The sets of rows or groups with the largest likelihood distance.</summary>
internal sealed class GlmSetsAnalysis : IAnalysis
{
    public const string Measure = "likelihoodDistance";

    private const double SecondsPerCell = 2e-8;

    // With about this many rows the bound begins to spare refits.
    private const double RowsForBound = 100;

    private readonly JobContext job;
    private readonly Glm glm;
    private readonly bool isBrief;
    private readonly UnitList units;
    private readonly (int Size, Step<UnitBranch, DistantSets> Step)[] searches;
    private readonly ConcurrentDictionary<int, double> cookAlone = [];

    public GlmSetsAnalysis(JobContext job, FittedGlm fitted, int[] sizes, bool isBrief)
    {
        (this.job, glm, this.isBrief) = (job, fitted.Glm, isBrief);
        units = new(glm.RowCount, job.Model.Groups);
        var bound = new DistanceBound(fitted.Refits.Local(), units);
        Step<UnitBranch, DistantSets> StepOf(int size) =>
            new($"distance-{size}", $"Searching sets of {size}", () =>
                new DistanceSearch(glm, fitted.Refits, bound, size, job.Top, job.Spec.Exhaustive)
            );
        searches = Array.ConvertAll(sizes, size => (size, StepOf(size)));
    }

    public IReadOnlyList<Pipeline> Pipelines =>
        [Pipeline.InTurn([.. searches.Select(search => Pipeline.Of(search.Step, null))], job.TimeLimit)];

    public IEnumerable<string> Notices => searches.SelectMany(search => Notice(search.Size));

    public static bool IsAskedFor(JobSpec spec) =>
        spec.Subsets.Measure.Equals(Measure, StringComparison.OrdinalIgnoreCase);

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = Array.ConvertAll(searches, search => outcomes.Of(search.Step));
        SubsetsResult[] results = [.. searches.Zip(found, (search, outcome) => Result(search.Size, outcome))];
        var chapter = new GlmSetsChapter(job, glm, isBrief).Write([.. results.Zip(found)]);
        return new(new JobResult { Subsets = results }, chapter);
    }

    private IEnumerable<string> Notice(int size)
    {
        bool isBounded = RatioTable.Applies(glm.Problem.Link) && units.Groups is null && !job.Spec.Exhaustive;
        double refits = UnitWalk.Combinations(units.Count, size);
        double seconds = refits * SecondsPerCell * glm.RowCount * glm.Names.Length;
        string what = $"The search of {Prose.Count(SetCount(size), "set")} of {size}";

        // The bound tightens as the rows grow in number, so fewer and fewer of their sets are refitted.
        double spared = isBounded ? Math.Max(1, Math.Pow(units.Count / RowsForBound, size + 1)) : 1;
        return LongSearch.Notice(job, what, seconds / spared, isBrief ? "fewer terms" : "a smaller --size");
    }

    private BigInteger SetCount(int size) =>
        Enumerable
            .Range(0, size)
            .Aggregate(BigInteger.One, (ways, taken) => ways * (units.Count - taken) / (taken + 1));

    private SubsetsResult Result(int size, Outcome<UnitBranch, DistantSets> outcome)
    {
        var found = outcome.State;
        int[][] Rows(Ranked[] sets) => Array.ConvertAll(sets, set => job.RowNumbers(units.RowsOf(set.Indexes)));
        string[][]? Groups(Ranked[] sets) =>
            units.Groups is null ? null : Array.ConvertAll(sets, set => job.Units.Texts(set.Indexes)!);
        return new()
        {
            Size = size,
            Measure = Measure,
            Proved = outcome.IsFinished && found.Unfitted.Length == 0,
            SetCount = SetCount(size),
            Sets = [.. found.Top.Select(set => Result(set.Indexes))],
            RankDeficient = Rows(found.RankDeficient),
            RankDeficientGroups = Groups(found.RankDeficient),
            Separating = Rows(found.Separating),
            SeparatingGroups = Groups(found.Separating),
            Stepwise = [],
        };
    }

    private RowSetResult Result(int[] set)
    {
        int[] rows = units.RowsOf(set);
        var refit = glm.WithCook(glm.Afresh(rows));
        double[] alone = Array.ConvertAll(set, CookAlone);
        return new()
        {
            Rows = job.RowNumbers(rows),
            Groups = units.Groups is null ? null : job.Units.Texts(set),
            Value = refit.Distance,
            Measures = new Dictionary<string, double> { [Measure] = refit.Distance, ["cook"] = refit.Cook },
            CookAlone = alone,
            BonferroniP = double.NaN,
            Pattern = SubsetProblem.Classify(refit.Cook, alone, place => alone[place] > 4.0 / units.Count).Key(),
            CoefficientsWithout =
            [
                .. glm.Names.Zip(refit.Estimates, (name, value) =>
                    new EstimateResult { Name = name, Estimate = value }
                ),
            ],
        };
    }

    private double CookAlone(int unit) => cookAlone.GetOrAdd(unit, one => glm.Without(units.RowsOf([one])).Cook);
}
