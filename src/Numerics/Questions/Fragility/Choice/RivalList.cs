using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>The best models with every row, and what can be said of the choice from them with no enumeration.</summary>
/// <param name="problem">The choice.</param>
/// <param name="listed">The models by their scores, the chosen one first.</param>
/// <param name="isWholeField">Whether there are no others.</param>
internal sealed class RivalList(ChoiceProblem problem, Ranked[] listed, bool isWholeField)
{
    private const int ScreenedRivals = 200;
    private const int GrownRivals = 16;
    private const double OperationsPerRival = 4e8;

    private readonly ReducedModel chosen = problem.Model(listed[0].Indexes);

    public int[] Chosen => chosen.Terms;

    public double Cutoff => listed[^1].Value;

    /// <summary>Each rival's terms, the nearest first, and then null for the rest of the field.</summary>
    public int[]?[] Bounds =>
        [.. listed.Skip(1).Select(model => model.Indexes), .. isWholeField ? [] : new int[]?[] { null }];

    /// <summary>
    /// Reports ever smaller sets that change the choice, grown for the rivals that seem to need fewest rows.
    /// </summary>
    public void FindSets(Action<int[]> report)
    {
        int Forecast(ReducedModel rival) =>
            Against(rival, 0) is var bound ? Favoured(bound, bound.Without([])!, []).Length : 0;
        var rivals = listed.Skip(1).Take(ScreenedRivals).Select(model => problem.Model(model.Indexes));
        int limit = problem.LargestSize;
        foreach (var rival in rivals.OrderBy(Forecast).Take(GrownRivals))
        {
            if (Grow(rival, limit) is not { } rows)
                continue;
            report(rows = [.. Shrink(rival, rows).Order()]);
            limit = rows.Length - 1;
        }
    }

    /// <summary>A size below which the sums of the largest features rule out every rival.</summary>
    public int LowerBound(int upper)
    {
        foreach (var rival in Bounds.Select(terms => terms is null ? null : problem.Model(terms)))
        {
            bool IsPossible(int size) =>
                OvertakingSearch.BoundOf(problem, chosen, Cutoff, rival, 1, size).IsPossible(size);
            if (upper == 1 || !IsPossible(upper - 1))
                continue;
            upper--;
            for (int lower = 1; lower < upper; )
            {
                int size = Math.Min(2 * lower, (lower + upper) / 2);
                (lower, upper) = IsPossible(size) ? (lower, size) : (size + 1, upper);
            }
        }

        return upper;
    }

    /// <summary>The listed rival that does best without some rows, where there is no time for a selection.</summary>
    public int[] BestWithout(int[] rows) =>
        listed
            .Skip(1)
            .Take(ScreenedRivals)
            .Select(model => problem.Model(model.Indexes))
            .MinBy(rival => Against(rival, rows.Length).Without(rows)?.Lead ?? double.PositiveInfinity)!
            .Terms;

    /// <summary>The rows that help most, as many as seem to be needed, or all that help.</summary>
    private static int[] Favoured(RivalBound bound, Standing standing, IReadOnlyCollection<int> barred)
    {
        double[] gains = bound.Gains(standing);
        foreach (int row in barred)
            gains[row] = double.NaN;
        for (int most = 16; ; most *= 8)
        {
            var (rows, lead, count) = (Largest.Of(gains.Length, most, row => gains[row]), standing.Lead, 0);
            while (count < rows.Length && (count == 0 || (lead >= 0 && gains[rows[count]] > 0)))
                lead -= gains[rows[count++]];
            if (count < most)
                return rows[..count];
        }
    }

    private RivalBound Against(ReducedModel rival, int removed) =>
        new(problem, chosen, rival, problem.CriterionGapOf(rival.Columns, chosen.Columns, removed, removed));

    private int[]? Grow(ReducedModel rival, int limit)
    {
        var (removed, barred, standing) = (Array.Empty<int>(), new HashSet<int>(), Against(rival, 0).Without([])!);
        double stepCost = problem.Fit.RowCount * ((2.0 * problem.Fit.Rank) + 20);
        for (int steps = (int)Math.Max(20, OperationsPerRival / stepCost); standing.Lead >= -standing.Error; steps--)
        {
            int[] favoured = Favoured(Against(rival, removed.Length), standing, barred);
            if (steps == 0 || favoured.Length == 0 || removed.Length >= limit)
                return null;
            int stride = Math.Clamp(favoured.Length / (steps > 40 ? 8 : 2), 1, limit - removed.Length);
            Standing? With(int count) =>
                Against(rival, removed.Length + count).Without([.. removed, .. favoured[..count]]);
            var next = With(stride) ?? With(stride = 1);
            barred.UnionWith(favoured[..stride]);
            if (next is not null)
                (standing, removed) = (next, [.. removed, .. favoured[..stride]]);
        }

        return removed;
    }

    /// <summary>Restores any of the last rows that the change does not need.</summary>
    private int[] Shrink(ReducedModel rival, int[] rows)
    {
        foreach (int row in Enumerable.Reverse(rows).Take(30).ToArray())
        {
            int[] fewer = Array.FindAll(rows, other => other != row);
            if (fewer.Length > 0 && Against(rival, fewer.Length).ComesTrue(fewer) == true)
                rows = fewer;
        }

        return rows;
    }
}
