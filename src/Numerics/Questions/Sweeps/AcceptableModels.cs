using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps;

/// <summary>One slice's count of acceptable models, and the few of them that may be listed.</summary>
internal sealed class AcceptableModels(SweepProblem problem, Ranked[] known)
{
    private readonly long[] counts = new long[problem.Fit.Rank + 1];
    private readonly Leaderboard top = new(problem.Settings.Top, known);
    private readonly double margin = problem.Margin;
    private Leaderboard smallest = new(1, []);
    private int fewestColumns = int.MaxValue;

    /// <summary>
    /// Counts an acceptable model, and says whether it is good enough that <see cref="Rank"/> must see it.
    /// </summary>
    public bool Count(int columns, double extra)
    {
        counts[columns]++;
        if (columns < fewestColumns)
            (fewestColumns, smallest) = (columns, new Leaderboard(1, []));
        double least = problem.GammaKey(extra - (margin * (problem.Fit.Rss + extra)), columns);
        return least <= top.Cutoff || (columns == fewestColumns && least <= smallest.Cutoff);
    }

    public void Rank(int[] terms)
    {
        var model = new ReducedFit(problem, terms);
        var ranked = new Ranked(terms, problem.GammaKey(model.Extra, model.Columns));
        top.Offer(ranked);
        if (model.Columns == fewestColumns)
            smallest.Offer(ranked);
    }

    public SweepState ToState() =>
        new(counts, [.. top.Entries], smallest.Entries.Count > 0 ? smallest.Entries[0] : null, []);
}
