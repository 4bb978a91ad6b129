using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection.Likelihood;

/// <summary>What a search by deviance has found.</summary>
/// <param name="Lists">The best of each size, with deviances in place of sums of squares.</param>
/// <param name="Unfitted">
/// The first model that no bound ruled out and no fit converged for. It spoils the proof.
/// </param>
internal sealed record ListedModels(SelectState Lists, Ranked[] Unfitted);

/// <summary>The best models that one slice knows of, and so the deviance that one of each size has to beat.</summary>
internal sealed class ModelLists : IDevianceJudge
{
    private readonly DevianceSearch search;
    private readonly SelectState known;
    private readonly Leaderboard[] bySize;
    private readonly Leaderboard overall;
    private readonly Leaderboard unfitted = new(1, []);

    public ModelLists(DevianceSearch search, SelectState known)
    {
        (this.search, this.known) = (search, known);
        Cutoffs = new double[search.Space.Plain.Rank + 1];
        bySize = [.. Cutoffs.Select((_, columns) => new Leaderboard(search.Top, known.OfSize(columns)))];
        overall = new(search.Top, search.Overall(known));
        Tighten();
    }

    /// <summary>By number of columns.</summary>
    public double[] Cutoffs { get; }

    public bool IsEmpty => overall.Entries.Count == 0;

    public double Cutoff(ModelRange range)
    {
        double cutoff = double.NegativeInfinity;
        for (int columns = range.LeastColumns; columns <= range.MostColumns; columns++)
        {
            if (Cutoffs[columns] > cutoff && !(Cutoffs[columns] == 0 && LosesEveryTie(columns, range)))
                cutoff = Cutoffs[columns];
        }

        return cutoff;
    }

    public void Offer(int[] terms)
    {
        if (search.Space.RankOf(terms) is not int columns)
            return;
        double deviance = search.Space.Evaluate(terms).Deviance;
        if (double.IsNaN(deviance))
            unfitted.Offer(new(terms, terms.Length));
        if (deviance <= Cutoffs[columns] && bySize[columns].Offer(new(terms, deviance)))
        {
            overall.Offer(new(terms, deviance + search.Penalties[columns]));
            Tighten();
        }
    }

    /// <summary>What was not known at the start.</summary>
    public ListedModels Found()
    {
        Ranked[] News(Leaderboard board, int columns) => [.. board.Entries.Except(known.OfSize(columns))];
        return new(SelectState.Empty with { BySize = [.. bySize.Select(News)] }, [.. unfitted.Entries]);
    }

    /// <summary>Whether perfect fits fill a size's list, and every model of the range would come after them.</summary>
    private bool LosesEveryTie(int columns, ModelRange range) =>
        bySize[columns] is { Cutoff: 0 } board
        && IndexesComparer.Instance.Compare(range.Terms(), board.Entries[^1].Indexes) > 0;

    private void Tighten()
    {
        for (int columns = 0; columns < Cutoffs.Length; columns++)
        {
            double cutoff = search.Space.MayHaveSize[columns] ? bySize[columns].Cutoff : double.NegativeInfinity;
            if (search.IsBestOnly)
                cutoff = Math.Min(cutoff, overall.Cutoff - search.Penalties[columns]);
            Cutoffs[columns] = known.Ceilings.Length > 0 ? Math.Min(cutoff, known.Ceilings[columns]) : cutoff;
        }
    }
}
