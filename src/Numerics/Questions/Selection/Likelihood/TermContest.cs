using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>For each term, the best model that differs from the chosen one in having it.</summary>
internal sealed class TermContest : Contest
{
    private readonly Penalties penalties;

    // The terms that can go either way: they are not kept, and add something to those that are.
    private readonly int[] contested;

    public TermContest(GlmSpace space)
        : base(space)
    {
        penalties = new(space);
        bool Adds(int term) => space.RankOf(space.Layout.Holding([term], []).Fixed) is not null;
        contested = Array.FindAll(space.Layout.Root.Free, Adds);
    }

    /// <summary>Starts from the chosen model's neighbours.</summary>
    public KeyedRivals Seed(int[]? chosen, SliceClock clock)
    {
        if (chosen is null)
            return Empty;
        var judge = new Judge(this, Empty with { Chosen = chosen });
        foreach (int term in contested.TakeWhile(_ => !clock.IsOver))
        {
            judge.Offer(
                chosen.Contains(term)
                    ? [.. chosen.Except([term, .. Space.TermsAbove[term]])]
                    : Space.Layout.Holding([.. chosen, term], []).Fixed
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
        var (remaining, fits) = new DevianceWalk(Space, clock).Run(part, judge);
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
                : bar - contest.penalties.Least(range);
        }

        public void Offer(int[] terms)
        {
            if (contest.Space.RankOf(terms) is not int columns)
                return;
            var fit = contest.Space.Evaluate(terms);
            Rivals.HasUnfitted |= !fit.IsKnown;
            foreach (int term in contest.contested.Where(term => fit.IsKnown && Differs(terms, term)))
                Rivals.Offer(term, new(terms, fit.Deviance + contest.penalties[columns]));
        }

        private bool Differs(ReadOnlySpan<int> terms, int term) =>
            terms.Contains(term) != chosen.AsSpan().Contains(term);
    }
}
