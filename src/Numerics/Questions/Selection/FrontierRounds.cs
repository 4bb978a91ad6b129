using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>
/// Bounds what an unfinished search left. Every model outside its frontier has been seen or ruled out, so only the
/// frontier's subtrees can hold a better one. Each round searches them for models that beat the best of their size by
/// more than a gap, which prunes far more than asking for any improvement; a round that ends has proved that gap.
/// </summary>
internal sealed class FrontierRounds
{
    private static readonly double[] Gaps = [1, 0.3, 0.15, 0.1, 0.06, 0.03, 0.015, 0.005];

    private readonly Step<Subtree, SelectState> main;
    private readonly SelectionProblem firsts;
    private readonly Step<Subtree, SelectState>[] rounds;

    public FrontierRounds(SelectSearch search, Step<Subtree, SelectState> main)
    {
        (this.main, firsts) = (main, search.Problem.Listing(top: 1, search.Problem.Settings.BestOnly));
        Step<Subtree, SelectState> Round(double gap, int round) =>
            new($"select-frontier-{round + 1}", "Bounding what was not proved", () => search)
            {
                Effort = Step.Slight,
                First = (earlier, _) => Start(earlier, round),
                Parts = earlier => MayRun(earlier, round) ? earlier.Of(main).Remaining : [],
            };
        rounds = [.. Gaps.Select(Round)];
    }

    public IEnumerable<Step> Steps => rounds;

    /// <summary>The best models after all the rounds, with the floors that they proved.</summary>
    public SelectState Conclude(IOutcomes outcomes) => Before(outcomes, rounds.Length);

    private bool MayRun(IOutcomes earlier, int round) =>
        !earlier.Of(main).IsFinished && rounds.Take(round).All(before => earlier.Of(before).IsFinished);

    private SelectState Before(IOutcomes earlier, int round)
    {
        if (earlier.Of(main).IsFinished)
            return SelectPipeline.Finished(firsts, earlier.Of(main).State);
        if (round == 0)
            return earlier.Of(main).State with { Ceilings = [] };
        var (state, remaining) = earlier.Of(rounds[round - 1]);
        var proved = SelectState.Empty with { Floors = remaining.Count == 0 ? state.Ceilings : [] };
        return SelectState.Merge(state with { Ceilings = [] }, proved, top: int.MaxValue);
    }

    private SelectState Start(IOutcomes earlier, int round)
    {
        if (earlier.Of(main).IsFinished)
            return SelectState.Empty;
        var state = Before(earlier, round);
        if (!MayRun(earlier, round))
            return state;

        // With a tolerance, the main search ruled nothing out above its own ceilings.
        var best = new SelectState([.. state.BySize.Select(models => models.Take(1).ToArray())], [], []);
        double[] searched = earlier.Of(main).State.Ceilings;
        double Ceiling(double cutoff, int columns) =>
            double.IsFinite(cutoff)
                ? Math.Min(cutoff / (1 + Gaps[round]), columns < searched.Length ? searched[columns] : cutoff)
                : double.NegativeInfinity;
        return state with { Ceilings = [.. new Incumbents(firsts, best).Cutoffs.Select(Ceiling)] };
    }
}
