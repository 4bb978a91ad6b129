using System.Numerics;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Rows;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Acceptance;

/// <summary>The best acceptable models and the smallest, as far as the searches and the count know them.</summary>
internal sealed record Acceptable(Ranked[] Top, bool TopProved, Ranked? Smallest, bool SmallestProved)
{
    /// <summary>The top models, and then the smallest.</summary>
    public int[][] Listed => [.. Top.Append(Smallest).OfType<Ranked>().Select(model => model.Indexes)];
}

/// <summary>
/// Everything about the acceptable models. The best and the smallest are proved first, each by itself. The count comes
/// last: exact, estimated, or under a time limit exact only where the estimate says that it will finish.
/// </summary>
internal sealed class AcceptableSteps
{
    // The count also walks the inferior models that border on the acceptable ones.
    private const double WalkedPerAcceptable = 2;

    private readonly SweepProblem problem;
    private readonly Step<Subtree, Shortlist>? top;
    private readonly Step<Subtree, Shortlist>? smallest;
    private readonly Lazy<CountEstimator>? estimator;
    private readonly Step<IndexRange, Descents[]>? estimate;

    public AcceptableSteps(SweepProblem problem, SetBlocks sets)
    {
        this.problem = problem;
        var (settings, tree) = (problem.Settings, new Lazy<DropTree>(() => new(problem)));
        double effort = settings.IsSureToCount ? Step.Dominant : Step.Slight;
        var plan = new CountingPlan(Counts, outcomes => Conclude(outcomes).Listed, effort);
        Counting =
            settings.DeleteSize == 1
                ? new RowCounting(problem, tree, plan)
                : new SetCounting(problem, sets, tree, plan);
        if (Counting.Acceptability is not { } test || (settings.Exhaustive && settings.Count != SweepCount.Estimate))
            return;
        Step<Subtree, Shortlist> Listing(string name, string title, bool isSmallest)
        {
            var search = new Lazy<ShortlistSearch>(() => new(problem, test.Value, isSmallest));
            return new(name, title, () => search.Value) { First = (_, clock) => search.Value.Seed(clock) };
        }

        top = Listing("sweep-best", "Finding the best acceptable models", isSmallest: false);
        smallest = Listing("sweep-smallest", "Finding the smallest acceptable model", isSmallest: true);
        if (settings.Count != SweepCount.Estimate && Fits((double)problem.ModelCount))
            return;
        estimator = new(() => new(problem, tree.Value, test.Value));
        estimate = new("sweep-estimate", "Estimating how many are acceptable", () => estimator.Value);
    }

    public ICounting Counting { get; }

    public IEnumerable<Turn> Searches =>
        top is null || smallest is null ? [] : [new(top, 1, 0.25), new(smallest, 1, 0.15)];

    public IEnumerable<Turn> Count => estimate is null ? Counting.Turns : Counting.Turns.Prepend(new(estimate, 1, 0.7));

    /// <summary>Whether the exact count runs.</summary>
    public bool Counts(IOutcomes earlier)
    {
        if (estimate is null || problem.Settings.IsSureToCount)
            return true;
        bool mayCount = problem.Settings.Count is null;
        return mayCount && Estimate(earlier, 0, problem.ModelCount) is { } guess && Fits((double)guess.Upper);
    }

    public CountEstimate? Estimate(IOutcomes outcomes, BigInteger atLeast, BigInteger atMost) =>
        estimate is null ? null : estimator?.Value.Conclude(outcomes.Of(estimate).State, atLeast, atMost);

    public Acceptable Conclude(IOutcomes outcomes)
    {
        var tally = Counting.Conclude(outcomes);
        bool isCounted = Counts(outcomes) && tally.IsFinished;
        bool Proves(Step<Subtree, Shortlist>? step) => isCounted || (step is not null && outcomes.Of(step).IsFinished);
        Ranked[] Found(Step<Subtree, Shortlist>? step) => step is null ? [] : outcomes.Of(step).State.Models;
        Ranked[] known =
        [
            .. Found(top),
            .. Found(smallest),
            .. tally.Decided.Top,
            .. new[] { tally.Decided.Smallest }.OfType<Ranked>(),
        ];
        var least = ShortlistSearch.Best(problem, known, smallest: true).FirstOrDefault();
        return new(ShortlistSearch.Best(problem, known, smallest: false), Proves(top), least, Proves(smallest));
    }

    private bool Fits(double models) =>
        !(
            WalkedPerAcceptable * models * SweepEffort.SecondsPerModel(problem)
            > problem.Settings.TimeLimit?.TotalSeconds
        );
}
