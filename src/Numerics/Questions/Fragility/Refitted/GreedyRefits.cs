using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>
/// Finds a set that overturns a claim: it adds the units that the forecast favours, judging each step by a refit, and
/// then puts units back and exchanges them. Its budget counts refits, so only a time limit makes it depend on the
/// machine.
/// </summary>
internal sealed class GreedyRefits(Claim claim, SliceClock clock, double operations)
{
    public const int FewestRefits = 20;

    private const int MostRefits = 3000;
    private const int MaxCandidates = 24;
    private const int RefitsPerCandidate = 20;
    private const int Exchanges = 3;

    // A step takes at most this share of the units that seem needed, and leaves refits for so many such steps.
    private const double LongestStride = 0.8;
    private const double StepsKeptInHand = 8;

    private readonly int budget = (int)Math.Clamp(operations / claim.RefitCost, FewestRefits, MostRefits);
    private int refits;

    /// <summary>Null where none is found.</summary>
    /// <param name="start">Units to remove first.</param>
    public Attempt? Find(int[] start) =>
        Grow(start.Length == 0 ? claim.Full : claim.Without(start)) is { } found ? Shrink(found) : null;

    private Attempt? Grow(Attempt? current)
    {
        while (current is { Overturns: false } && refits < 2 * budget && !clock.IsOver)
        {
            double[] margins = current.Forecast();
            int[] favoured = Largest.Of(margins.Length, MaxCandidates + (margins.Length / 4), unit => -margins[unit]);
            int needed = Needed(current.Margin, favoured.Select(unit => current.Margin - margins[unit]));

            // Refits to spare compare several candidates. Where they are short, a step takes many units at once.
            int spare = Math.Max(1, budget - refits);
            int stride = Math.Max(1, (int)(needed * Math.Min(LongestStride, StepsKeptInHand / spare)));
            int candidates = Math.Clamp(spare / (2 * needed), 1, MaxCandidates);
            int[] removed = current.Units;
            int[] With(int unit) => [.. removed, unit];
            current = (
                stride > 1
                    ? Best([
                        [.. removed, .. favoured.Take(stride)],
                    ])
                    : null
            )
                ?? Best(favoured.Take(candidates).Select(With))
                ?? Best(favoured.Skip(candidates).Take(MaxCandidates).Select(With));
        }

        return current is { Overturns: true } ? current : null;
    }

    private static int Needed(double margin, IEnumerable<double> gains)
    {
        int count = 1;
        foreach (double gain in gains.TakeWhile(gain => gain > 0 && margin > gain))
            (margin, count) = (margin - gain, count + 1);
        return count;
    }

    private Attempt Shrink(Attempt best)
    {
        refits = 0;
        while (best.Units.Length > 1 && refits < budget / 2)
        {
            var smaller = PutBack(best.Units, spared: 0);
            while (smaller is { Overturns: false } && refits < budget / 2)
                smaller = Exchange(smaller);
            if (smaller is not { Overturns: true })
                break;
            best = smaller;
        }

        return best;
    }

    /// <summary>
    /// The best set with one unit fewer. The latest units matter least, but the last few may be spared.
    /// </summary>
    private Attempt? PutBack(int[] units, int spared)
    {
        var candidates = Enumerable
            .Reverse(units)
            .Skip(spared)
            .Take(Math.Clamp(budget / RefitsPerCandidate, 1, MaxCandidates));
        return Best(candidates.Select(unit => Array.FindAll(units, other => other != unit)));
    }

    private Attempt? Exchange(Attempt current)
    {
        double[] margins = current.Forecast();
        return Largest
            .Of(margins.Length, Exchanges, unit => -margins[unit])
            .Select(entering => PutBack([.. current.Units, entering], spared: 1))
            .FirstOrDefault(swapped => swapped?.Margin < current.Margin - current.Noise);
    }

    private Attempt? Best(IEnumerable<int[]> sets)
    {
        Attempt? best = null;
        foreach (int[] units in sets.TakeWhile(_ => !clock.IsOver))
        {
            refits++;
            if (claim.Without(units) is { } attempt && !(best?.Margin <= attempt.Margin))
                best = attempt;
        }

        return best;
    }
}
