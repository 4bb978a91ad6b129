using Influence.Numerics.Searching;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>The best model so far without one set of rows, and what another must have to beat it.</summary>
internal sealed class Contest(SweepProblem problem, DeletedSet set, ReducedSets first)
{
    public DeletedSet Set => set;

    public Ranked Best { get; private set; } = Enter(problem, set, first);

    /// <summary>Scores a model without the set, and says whether it is now the best.</summary>
    public bool Challenge(ReducedSets model)
    {
        var entry = Enter(problem, set, model);
        bool wins = Ranked.Order.Compare(entry, Best) < 0;
        Best = wins ? entry : Best;
        return wins;
    }

    /// <summary>The sum of squares without the set above which a model of this size loses; −∞ where all do.</summary>
    public double DeletedLimit(int columns) => problem.BarWithout(set, Best.Value * (1 + Ties.Width), columns);

    /// <summary>The sum of squares with all rows above which a model of this size loses without the set.</summary>
    public double WholeLimit(int columns) =>
        (problem.Fit.Rss + set.Reach(DeletedLimit(columns) - set.Rss)) * (1 + problem.Margin);

    private static Ranked Enter(SweepProblem problem, in DeletedSet set, ReducedSets entrant) =>
        new(entrant.Model.Terms, problem.ScoreWithout(set, entrant.ExtraWithout(set), entrant.Model.Columns));
}
