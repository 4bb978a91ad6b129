using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Stability;

namespace Influence.Numerics.Sweeps.Firmness;

/// <summary>How firmly each term belongs, from the search for its rival.</summary>
internal sealed class FirmnessStep
{
    private readonly SelectionProblem problem;
    private readonly ContenderWindow window;

    public FirmnessStep(SelectionProblem problem, ContenderWindow window)
    {
        (this.problem, this.window) = (problem, window);
        var search = new RivalSearch(problem);

        // Without a proved choice there is no model to differ from.
        Step = new("sweep-rivals", "Finding how firmly each term belongs", () => search)
        {
            First = (earlier, clock) =>
                earlier.Of(window.Choice).IsFinished ? search.Seed(window.Conclude(earlier), clock) : search.Empty,
        };
    }

    public Step<RivalPart, Rivals> Step { get; }

    /// <summary>The firmest term first; empty where the choice is not proved.</summary>
    public TermFirmness[] Conclude(IOutcomes outcomes)
    {
        if (!outcomes.Of(window.Choice).IsFinished)
            return [];
        var (rivals, remaining) = outcomes.Of(Step);
        var usualForm = problem.Scale.UsualForm();
        ScoredModel? Scored(int[]? terms) =>
            terms is not null && problem.Space.Evaluate(terms) is var (columns, rss)
                ? new(terms, usualForm(rss, columns))
                : null;
        var chosen = Scored(rivals.Chosen);
        double sign = problem.Settings.Criterion == Criterion.Adjr2 ? -1 : 1;
        TermFirmness Of(int term)
        {
            bool isChosen = rivals.Chosen.Contains(term);
            var rival = Scored(rivals.Best[term]?.Indexes);
            var (with, without) = isChosen ? (chosen, rival) : (rival, chosen);
            double difference = sign * (without?.CriterionValue - with?.CriterionValue) ?? double.NaN;
            return new(term, isChosen, with, without, difference, !remaining.Any(part => part.Term == term));
        }

        static double Order(TermFirmness term) =>
            !double.IsNaN(term.Difference) ? Ties.Round(term.Difference)
            : term.IsChosen ? double.PositiveInfinity
            : double.NegativeInfinity;
        return [.. Parallelism.Map(problem.Space.Terms.Count, Of).OrderByDescending(Order)];
    }
}
