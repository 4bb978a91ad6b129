using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>For each term, the best model that differs from the chosen one in having it.</summary>
internal sealed class TermContest : RivalContest
{
    // The terms that can go either way: they are not kept, and add something to those that are.
    private readonly int[] contested;

    public TermContest(LikelihoodChoice choice)
        : base(choice)
    {
        bool Adds(int term) => choice.RankOf(choice.Space.Holding([term], []).Fixed) is not null;
        contested = Array.FindAll(choice.Space.Root.Free, Adds);
    }

    public AnsweredStep<Firmnesses> Step(Func<IOutcomes, int[]?> chosen)
    {
        Step<OpenSubtree, KeyedRivals> step = new("deviance-terms", "Weighing each term", () => this)
        {
            First = (earlier, clock) => Seed(chosen(earlier), clock),
        };
        return new(step, outcomes => Conclude(outcomes.Of(step)));
    }

    private Firmnesses Conclude(Outcome<OpenSubtree, KeyedRivals> outcome)
    {
        var rivals = outcome.State;
        if (rivals.Chosen is null)
            return new([], false);
        bool IsProved(int term) => (outcome.IsFinished && !rivals.HasUnfitted) || Choice.Space.KeptTerms.Contains(term);

        // A term that is proved to have no rival is infinitely firm.
        TermFirmness Unopposed(TermFirmness term) =>
            term.Proved && (term.With is null || term.Without is null)
                ? term with
                {
                    Difference = term.IsChosen ? double.PositiveInfinity : double.NegativeInfinity,
                }
                : term;
        return new(
            [.. TermFirmness.OfEach(Choice, rivals.Chosen, rivals.Of, IsProved).Select(Unopposed)],
            rivals.HasUnfitted
        );
    }

    /// <summary>Starts from the chosen model's neighbours.</summary>
    private KeyedRivals Seed(int[]? chosen, SliceClock clock)
    {
        if (chosen is null)
            return Empty;
        var judge = new Judge(this, Empty with { Chosen = chosen });
        foreach (int term in contested.TakeWhile(_ => !clock.IsOver))
        {
            judge.Offer(
                chosen.Contains(term)
                    ? [.. chosen.Except([term, .. Choice.TermsAbove[term]])]
                    : Choice.Space.Holding([.. chosen, term], []).Fixed
            );
        }

        return judge.Rivals.Found() with
        {
            HasUnfitted = false,
        };
    }

    public override Slice<OpenSubtree, KeyedRivals> Run(OpenSubtree part, KeyedRivals known, SliceClock clock)
    {
        var judge = new Judge(this, known);
        var (remaining, fits) = new DevianceWalk(Choice, clock).Run(part, judge);
        return new(judge.Rivals.Found(), remaining, fits);
    }

    private sealed class Judge(TermContest contest, KeyedRivals known) : IDevianceJudge
    {
        private readonly int[] chosen = known.Chosen!;

        public Standings Rivals { get; } = new(known);

        public double Cutoff(ModelRange range)
        {
            double bar = double.NegativeInfinity;
            foreach (int term in contest.contested)
            {
                if (range.Free.AsSpan().Contains(term) || Differs(range.Fixed, term))
                    bar = Math.Max(bar, Rivals.Bar(term));
            }

            return range.LeastColumns > range.MostColumns
                ? double.NegativeInfinity
                : contest.Choice.Penalties.Unscaled(bar - contest.Choice.Penalties.Least(range));
        }

        public void Offer(int[] terms)
        {
            if (contest.Choice.Evaluate(terms) is not var (columns, deviance))
                return;
            Rivals.HasUnfitted |= double.IsNaN(deviance);
            foreach (int term in contest.contested.Where(term => !double.IsNaN(deviance) && Differs(terms, term)))
                Rivals.Offer(term, new(terms, contest.Choice.Score(deviance, columns)));
        }

        private bool Differs(ReadOnlySpan<int> terms, int term) =>
            terms.Contains(term) != chosen.AsSpan().Contains(term);
    }
}
