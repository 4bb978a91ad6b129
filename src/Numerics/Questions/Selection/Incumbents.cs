using Influence.Numerics.Cases;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>The best models that one slice knows of, and so what a model of each size has to beat.</summary>
internal sealed class Incumbents : IModelJudge
{
    private readonly SelectionProblem problem;
    private readonly SelectState known;
    private readonly Leaderboard[] bySize;
    private readonly Leaderboard overall;

    public Incumbents(SelectionProblem problem, SelectState known)
    {
        (this.problem, this.known) = (problem, known);
        bySize =
        [
            .. Enumerable
                .Range(0, problem.LargestSize + 1)
                .Select(columns => new Leaderboard(problem.Settings.Top, known.OfSize(columns))),
        ];
        overall = new Leaderboard(problem.Settings.Top, problem.Settings.BestOnly ? Overall(problem, known) : []);
        Cutoffs = new double[problem.Fit.Rank + 2];
        Array.Fill(Cutoffs, double.NegativeInfinity);
        UpdateCutoffs();
    }

    /// <summary>By number of columns, the residual sum of squares above which a model is of no interest.</summary>
    public double[] Cutoffs { get; }

    /// <summary>The best models of any size, ranked by the criterion.</summary>
    public static Ranked[] Overall(SelectionProblem problem, SelectState state) =>
        Ranked.Best(
            state.BySize.SelectMany(
                (models, columns) => models.Select(model => model with { Value = problem.Score(model.Value, columns) })
            ),
            problem.Settings.Top
        );

    /// <summary>
    /// Whether perfect fits fill this size's list, and ties would put every subset of <paramref name="terms"/> after
    /// them.
    /// </summary>
    public bool LosesEveryTie(int columns, int[] terms) =>
        bySize[columns] is { Cutoff: 0 } board && terms.AsSpan().SequenceCompareTo(board.Entries[^1].Indexes) > 0;

    /// <summary>Judges a nominated model by QR.</summary>
    public void Offer(int[] terms)
    {
        if (
            problem.Space.Evaluate(terms) is not var (columns, rss)
            || !(rss <= Cutoffs[columns])
            || !bySize[columns].Offer(new Ranked(terms, rss))
        )
            return;
        overall.Offer(new Ranked(terms, problem.Score(rss, columns)));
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
            double bar = problem.Settings.BestOnly ? problem.Bar(overall.Cutoff, columns) : double.PositiveInfinity;

            // A bar this low is a smaller perfect fit's, which no model of this size can match.
            Cutoffs[columns] = Math.Min(
                Math.Min(bySize[columns].Cutoff, ceiling),
                bar < problem.Bar(problem.Score(0, columns), columns) ? double.NegativeInfinity : bar
            );
        }
    }
}
