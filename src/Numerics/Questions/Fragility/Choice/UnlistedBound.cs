using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>
/// That any model whose score is no better than some cutoff overtakes the chosen one. Such a model has at least some
/// excess E over the full model's sum of squares. Removing rows shrinks the root of an excess by at most √(1 − t), and
/// moves it by at most the full fit's own move, s ≤ Σ√h|e|/√(1 − t).
/// </summary>
internal sealed class UnlistedBound : OvertakingBound
{
    private readonly ChoiceProblem problem;
    private readonly ReducedModel chosen;
    private readonly (double RootOfExcess, CriterionGap CriterionGap)[] sizes;

    /// <param name="problem">The choice.</param>
    /// <param name="chosen">The model chosen with every row.</param>
    /// <param name="cutoff">The score of the last model that has a bound of its own.</param>
    /// <param name="gapOf">By a model's number of columns.</param>
    public UnlistedBound(ChoiceProblem problem, ReducedModel chosen, double cutoff, Func<int, CriterionGap> gapOf)
    {
        (this.problem, this.chosen) = (problem, chosen);
        var fit = problem.Fit;
        double Excess(int columns) => Math.Max(0, problem.Selection.Bar(cutoff * (1 - Ties.Width), columns) - fit.Rss);
        sizes = [.. Enumerable.Range(1, fit.Rank).Select(columns => (Math.Sqrt(Excess(columns)), gapOf(columns)))];
        Features =
        [
            Array.ConvertAll(fit.Residuals, e => e * e),
            fit.Deletions.Leverage,
            Reaches(fit.Residuals, fit.Deletions.Leverage),
        ];
    }

    /// <summary>e², the leverage and √h|e| in the full model.</summary>
    public override double[][] Features { get; }

    public override bool IsPossible(ReadOnlySpan<double> sums)
    {
        var (drop, room, reach) = (sums[0], Room(sums[1]), sums[2]);
        if (room <= 0)
            return true;
        double rss = problem.Fit.Rss,
            move = reach / Math.Sqrt(room),
            chosenExcess = Math.Pow(Math.Sqrt(Math.Max(0, chosen.Whole.Rss - rss)) + move, 2);

        // The lead is linear in the full model's sum of squares, so it is least at an end of that one's range.
        return Overtakes(rss, chosenExcess, room, move)
            || Overtakes(Math.Max(0, rss - drop - (move * move)), chosenExcess, room, move);
    }

    public override bool? ComesTrue(int[] rows)
    {
        double room = Room(rows.Sum(row => Features[1][row]));
        if (room <= 0 || (problem.Full.Without(rows), chosen.Without(rows)) is not ({ } full, { } own))
            return null;
        double move = Math.Sqrt(
            Math.Max(0, problem.Fit.Rss - rows.Sum(row => Features[0][row]) - full.Rss) + full.Error
        );
        return Overtakes(full.Rss, own.Rss - full.Rss, room, move) ? null : false;
    }

    private bool Overtakes(double rss, double chosenExcess, double room, double move)
    {
        foreach (var (root, (ratio, penalty)) in sizes)
        {
            double least = Math.Max(0, (root * Math.Sqrt(room)) - move),
                error = (1 + ratio + Math.Abs(penalty)) * chosen.Whole.Error / room;
            if ((ratio * (rss + (least * least))) + (penalty * rss) <= rss + chosenExcess + error)
                return true;
        }

        return false;
    }
}
