using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>The best models that one slice knows of, and so what a model of each size has to beat.</summary>
internal sealed class Incumbents : IModelJudge
{
    private readonly IModelChoice choice;
    private readonly SelectState known;
    private readonly Leaderboard[] bySize;
    private readonly Leaderboard overall;
    private readonly Leaderboard unfitted = new(1, []);

    public Incumbents(IModelChoice choice, SelectState known)
    {
        (this.choice, this.known) = (choice, known);
        var sizes = Enumerable.Range(0, choice.LargestSize + 1);
        bySize = [.. sizes.Select(columns => new Leaderboard(choice.Settings.Top, known.OfSize(columns)))];
        overall = new Leaderboard(choice.Settings.Top, choice.Settings.BestOnly ? Overall(choice, known) : []);
        Cutoffs = new double[choice.Fit.Rank + 2];
        Array.Fill(Cutoffs, double.NegativeInfinity);
        UpdateCutoffs();
    }

    public double[] Cutoffs { get; }

    /// <summary>Where only the best by the criterion are sought, those, ranked by score.</summary>
    public IReadOnlyList<Ranked> Best => overall.Entries;

    /// <summary>The first model that no bound ruled out and no fit converged for. It spoils the proof.</summary>
    public IReadOnlyList<Ranked> Unfitted => unfitted.Entries;

    public bool IsEmpty => Array.TrueForAll(bySize, board => board.Entries.Count == 0);

    /// <summary>The best models of any size, ranked by the criterion.</summary>
    public static Ranked[] Overall(IModelChoice choice, SelectState state) =>
        Ranked.Best(
            state.BySize.SelectMany(
                (models, columns) => models.Select(model => model with { Value = choice.Score(model.Value, columns) })
            ),
            choice.Settings.Top
        );

    /// <summary>
    /// Whether perfect fits fill this size's list, and ties would put every subset of <paramref name="terms"/> after
    /// them.
    /// </summary>
    public bool LosesEveryTie(int columns, int[] terms) =>
        bySize[columns] is { Cutoff: 0 } board && terms.AsSpan().SequenceCompareTo(board.Entries[^1].Indexes) > 0;

    /// <summary>Judges a nominated model by a plain fit.</summary>
    public void Offer(int[] terms)
    {
        if (choice.Evaluate(terms) is not var (columns, loss))
            return;
        if (double.IsNaN(loss))
            unfitted.Offer(new(terms, terms.Length));
        if (!(loss <= Cutoffs[columns]) || !bySize[columns].Offer(new(terms, loss)))
            return;
        overall.Offer(new(terms, choice.Score(loss, columns)));
        UpdateCutoffs();
    }

    /// <summary>The models that were not known at the start.</summary>
    public SelectState Found() =>
        SelectState.Empty with
        {
            BySize = [.. bySize.Select((board, columns) => board.Entries.Except(known.OfSize(columns)).ToArray())],
        };

    private void UpdateCutoffs()
    {
        for (int columns = 1; columns < bySize.Length; columns++)
        {
            double ceiling = columns < known.Ceilings.Length ? known.Ceilings[columns] : double.PositiveInfinity;
            double bar = choice.Settings.BestOnly ? choice.Bar(overall.Cutoff, columns) : double.PositiveInfinity;

            // A bar this low is a smaller perfect fit's, which no model of this size can match.
            bool isOutOfReach = !choice.MayHaveSize(columns) || bar < choice.Bar(choice.Score(0, columns), columns);
            Cutoffs[columns] = isOutOfReach
                ? double.NegativeInfinity
                : Math.Min(Math.Min(bySize[columns].Cutoff, ceiling), bar);
        }
    }
}
