using Influence.Numerics.Searching;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>A piece of the search for one term's rival.</summary>
internal sealed record RivalPart(int Term, Subtree Subtree);

/// <summary>
/// The chosen model and, for each term, the best model so far that differs from it in that term, by its score.
/// </summary>
/// <param name="Chosen">The best model.</param>
/// <param name="Best">By term; null where none is known.</param>
/// <param name="Open">The terms whose rivals need a search.</param>
internal sealed record Rivals(int[] Chosen, Ranked?[] Best, int[] Open);

/// <summary>
/// For each term, the best model without it if the chosen model has it, and with it if not. A rival within the
/// contenders' window is proved by that. Each other term has a search for the best model, with the term held in or out.
/// </summary>
internal sealed class RivalSearch(SelectionProblem problem) : ISearch<RivalPart, Rivals>
{
    private readonly ModelSpace space = problem.Space with { Exhaustive = false };
    private readonly ModelTree tree = new();

    public Rivals Empty => new([], [], []);

    /// <param name="contenders">Null where the choice is not proved, and there is no model to differ from.</param>
    public AnsweredStep<Firmnesses> Step(Func<IOutcomes, Contenders?> contenders)
    {
        Step<RivalPart, Rivals> step = new("sweep-rivals", "Finding how firmly each term belongs", () => this)
        {
            First = (earlier, clock) => contenders(earlier) is { } known ? Seed(known, clock) : Empty,
        };
        TermFirmness[] Of(Outcome<RivalPart, Rivals> outcome) =>
            TermFirmness.OfEach(
                problem,
                outcome.State.Chosen,
                term => outcome.State.Best[term],
                term => !outcome.Remaining.Any(part => part.Term == term)
            );
        return new(step, outcomes =>
            new(contenders(outcomes) is null ? [] : Of(outcomes.Of(step)), HasUnfitted: false)
        );
    }

    /// <summary>The rivals among the contenders, and among the chosen model's neighbours while there is time.</summary>
    public Rivals Seed(Contenders contenders, SliceClock clock)
    {
        var judge = new Judge(problem, contenders.Chosen, new Ranked?[space.Terms.Count]);
        foreach (var (columns, models) in contenders.BySize.Index())
            Array.ForEach(models, model => judge.Enter(model.Indexes, model.Value, columns));
        double proved = Enumerable
            .Range(1, problem.LargestSize)
            .Min(columns => problem.Score(contenders.Covered[columns], columns));
        bool IsOpen(int term) =>
            !(judge.Best[term]?.Value * (1 + Ties.Width) <= proved) && HasRival(term, contenders.Chosen);
        int[] open = [.. Enumerable.Range(0, space.Terms.Count).Where(IsOpen)];
        foreach (int term in open.TakeWhile(_ => !clock.IsOver))
        {
            var root = RootOf(term, contenders.Chosen);
            judge.Offer([.. root.Fixed.Union(contenders.Chosen.Intersect(root.Free)).Order()]);
        }

        return new(contenders.Chosen, judge.Best, open);
    }

    public IReadOnlyList<RivalPart> Split(Rivals start)
    {
        RivalPart Whole(int term) => new(term, RootOf(term, start.Chosen) with { Share = 1.0 / start.Open.Length });

        // The closest rivals are the quickest to prove, and the last part is taken first.
        return [.. start.Open.OrderByDescending(term => start.Best[term]?.Value ?? double.MaxValue).Select(Whole)];
    }

    public double Weigh(RivalPart part) => part.Subtree.Share;

    public Rivals Merge(Rivals left, Rivals right)
    {
        Ranked? Better(int term) =>
            new[] { left.Best.ElementAtOrDefault(term), right.Best.ElementAtOrDefault(term) }
                .OfType<Ranked>()
                .Min(Ranked.Order);
        var start = left.Open.Length > 0 || left.Chosen.Length > 0 ? left : right;
        return start with { Best = [.. Enumerable.Range(0, space.Terms.Count).Select(Better)] };
    }

    public Slice<RivalPart, Rivals> Run(RivalPart part, Rivals known, SliceClock clock)
    {
        var judge = new Judge(problem, known.Chosen, [.. known.Best], part.Term);
        var (remaining, nodes) = tree.Search(space, part.Subtree, judge, clock);
        return new(
            Empty with
            {
                Best = judge.Best,
            },
            [.. remaining.Select(left => part with { Subtree = left })],
            nodes
        );
    }

    private Subtree RootOf(int term, int[] chosen) =>
        chosen.Contains(term) ? space.Holding([], [term]) : space.Holding([term], []);

    /// <summary>
    /// A kept term is in every model. One that adds nothing to the terms that it must come with is in none.
    /// </summary>
    private bool HasRival(int term, int[] chosen) =>
        !space.KeptTerms.Contains(term)
        && (chosen.Contains(term) || space.Evaluate(space.Holding([term], []).Fixed) is not null);

    /// <summary>Enters every model for all the terms in which it differs, and prunes for one.</summary>
    private sealed class Judge : IModelJudge
    {
        private readonly SelectionProblem problem;
        private readonly int[] chosen;
        private readonly int? sought;

        public Judge(SelectionProblem problem, int[] chosen, Ranked?[] known, int? sought = null)
        {
            (this.problem, this.chosen, Best, this.sought) = (problem, chosen, known, sought);
            Cutoffs = new double[problem.Fit.Rank + 2];
            Array.Fill(Cutoffs, double.NegativeInfinity);
            UpdateCutoffs();
        }

        public Ranked?[] Best { get; }

        public double[] Cutoffs { get; }

        public void Offer(int[] terms)
        {
            if (problem.Space.Evaluate(terms) is not var (columns, rss))
                return;
            Enter(terms, rss, columns);
            UpdateCutoffs();
        }

        public void Enter(int[] terms, double rss, int columns)
        {
            var entry = new Ranked(terms, problem.Score(rss, columns));
            foreach (int term in terms.Except(chosen).Concat(chosen.Except(terms)))
            {
                if (Best[term] is not { } best || Ranked.Order.Compare(entry, best) < 0)
                    Best[term] = entry;
            }
        }

        private void UpdateCutoffs()
        {
            double toBeat =
                sought is { } term && Best[term] is { } best ? best.Value * (1 + Ties.Width) : double.PositiveInfinity;
            for (int columns = 1; columns <= problem.LargestSize; columns++)
                Cutoffs[columns] = problem.Bar(toBeat, columns);
        }
    }
}
