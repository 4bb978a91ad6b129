using Influence.Numerics.Fragility.Sets;
using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>The model that a criterion chooses, and what the choice rests on.</summary>
/// <param name="Chosen">Its terms.</param>
/// <param name="ChosenProved">Whether it is proved. If not, nothing else was tried.</param>
/// <param name="Firmness">By falling difference.</param>
/// <param name="Changes">The rows without which another model is chosen, rising.</param>
/// <param name="ChangesProved">Whether those are all.</param>
/// <param name="SkippedCount">How many rows cannot be deleted without costing the full model rank.</param>
/// <param name="HasUnfitted">Whether a proof was lost to a fit that did not converge.</param>
internal sealed record SweptChoice(
    int[] Chosen,
    bool ChosenProved,
    TermFirmness[] Firmness,
    KeyedRival[] Changes,
    bool ChangesProved,
    int SkippedCount,
    bool HasUnfitted
);

/// <summary>The searches behind the sweep of a binomial or Poisson model.</summary>
internal sealed class GlmSweep
{
    private const double ChoiceEndsBy = 0.6;
    private const double ShareOfRows = 0.7;

    private readonly GlmSpace space;
    private readonly DevianceSearch search;
    private readonly RowContest rowContest;
    private readonly Step<OpenSubtree, ListedModels> choice;
    private readonly Step<OpenSubtree, KeyedRivals> rows;
    private readonly Step<OpenSubtree, KeyedRivals> terms;

    public GlmSweep(GlmSpace space)
    {
        (this.space, search, rowContest) = (space, new(space, top: 1, isBestOnly: true), new(space));
        var termContest = new TermContest(space);
        choice = search.Step("deviance-choice", "Finding the best model");
        rows = new("deviance-rows", "Deleting each row", () => rowContest)
        {
            Effort = Step.Dominant,
            Version = 2,
            First = (earlier, _) => rowContest.Empty with { Chosen = ProvedChoice(earlier) },
        };
        terms = new("deviance-terms", "Weighing each term", () => termContest)
        {
            First = (earlier, clock) => termContest.Seed(ProvedChoice(earlier), clock),
        };
    }

    public Pipeline Steps =>
        new([new(choice, ChoiceEndsBy), new(rows, 1, ShareOfRows), new(terms, 1)], space.Settings.TimeLimit);

    /// <summary>Criterion values add the likelihood of a perfect fit, from <see cref="Penalties.Saturated"/>.</summary>
    public SweptChoice Conclude(IOutcomes outcomes, double saturated)
    {
        var chosen = search.Overall(outcomes.Of(choice).State.Lists).FirstOrDefault() ?? throw GlmSelection.NoModel();
        int skipped = space.Problem.RowCount - rowContest.Rows.Length;
        if (ProvedChoice(outcomes) is null)
            return new(chosen.Indexes, false, [], [], false, skipped, outcomes.Of(choice).State.Unfitted.Length > 0);
        var (changes, rivals) = (outcomes.Of(rows), outcomes.Of(terms));
        static bool IsProved(Outcome<OpenSubtree, KeyedRivals> outcome) =>
            outcome.IsFinished && !outcome.State.HasUnfitted;
        ScoredModel? Scored(Ranked? model) =>
            model is null ? null : new(model.Indexes, Penalties.UsualForm(model.Value, saturated));
        TermFirmness Firmness(int term)
        {
            var rival = Array.Find(rivals.State.Best, one => one.Key == term)?.Model;
            bool isChosen = chosen.Indexes.Contains(term);
            var (with, without) = isChosen ? (Scored(chosen), Scored(rival)) : (Scored(rival), Scored(chosen));
            static double Value(ScoredModel? model) => model?.CriterionValue ?? double.PositiveInfinity;
            bool proved = IsProved(rivals) || space.Layout.KeptTerms.Contains(term);
            double difference = rival is null && !proved ? double.NaN : Value(without) - Value(with);
            return new(term, isChosen, with, without, difference, proved);
        }

        var firmness = Enumerable.Range(0, space.Terms.Count).Select(Firmness);
        return new(
            chosen.Indexes,
            ChosenProved: true,
            [.. firmness.OrderByDescending(term => Ties.Round(term.Difference))],
            changes.State.Best,
            IsProved(changes),
            skipped,
            changes.State.HasUnfitted || rivals.State.HasUnfitted
        );
    }

    private int[]? ProvedChoice(IOutcomes outcomes) =>
        outcomes.Of(choice) is { IsFinished: true, State.Unfitted: [] } outcome
            ? search.Overall(outcome.State.Lists).FirstOrDefault()?.Indexes
            : null;
}
