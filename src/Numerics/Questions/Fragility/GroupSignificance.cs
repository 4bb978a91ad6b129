namespace Influence.Numerics.Fragility;

/// <summary>
/// The significance of a difference between two arms of equal weights, whose values are turned as
/// <see cref="TwoGroups"/> turns them.
/// </summary>
internal sealed class GroupSignificance(FragilityProblem problem, SortedArm upper, SortedArm lower, double noise)
{
    // More than the rounding in running means and scatters, as a share of the difference in means.
    private const double RunningRounding = 1e-7;

    private const int MaxRounds = 8;
    private const long MaxSplits = 20_000_000;

    /// <summary>
    /// Tries every split of every size in turn, until one overturns the conclusion or cannot be ruled out.
    /// </summary>
    public Opening Overturn()
    {
        long splits = 0;
        int size = 1;
        for (; size <= problem.LargestSize && (splits += size) < MaxSplits; size++)
        {
            double criticalFactor = problem.CriticalFactor(size);
            Split? best = null;
            bool isOpen = false;
            for (int a = Math.Max(0, size - lower.Count + 1); a <= Math.Min(size, upper.Count - 1); a++)
            {
                var (split, isRuledOut) = Solve(a, size - a, criticalFactor);
                isOpen |= !isRuledOut;
                if (best is null || split.Margin < best.Value.Margin)
                    best = split;
            }

            if (isOpen && best is { } found)
                return new(
                    size,
                    problem.Without([
                        .. upper.Rows.AsSpan(found.UpperStart, found.FromUpper),
                        .. lower.Rows.AsSpan(found.LowerStart, size - found.FromUpper),
                    ])
                );
        }

        return new(size, null);
    }

    /// <summary>
    /// The margin is the difference less K√SS. For any s and centres μ, √SS ≤ (s + Σ(y − μ)²/s)/2, which gives a lower
    /// bound that is a sum of concave terms, least when each arm loses the run of rows nearest to a point. Taking s and
    /// μ from those runs and repeating nearly always reaches runs that attain their own bound.
    /// </summary>
    private (Split Best, bool IsRuledOut) Solve(int a, int b, double criticalFactor)
    {
        int keptUpper = upper.Count - a,
            keptLower = lower.Count - b;
        double scale = criticalFactor * Math.Sqrt((1.0 / keptUpper) + (1.0 / keptLower));
        var (first, second) = (upper.Without(0, a), lower.Without(0, b));
        var best = new Split(double.PositiveInfinity, a, 0, 0);
        for (int round = 0; round < MaxRounds; round++)
        {
            double spread = Math.Max(Math.Sqrt(first.Scatter + second.Scatter), noise),
                upperCentre = first.Mean,
                lowerCentre = second.Mean;
            int upperStart = upper.Nearest(upperCentre + (spread / (scale * keptUpper)), a),
                lowerStart = lower.Nearest(lowerCentre + (spread / (scale * keptLower)), b);
            (first, second) = (upper.Without(upperStart, a), lower.Without(lowerStart, b));
            double difference = first.Mean + second.Mean,
                scatter = first.Scatter + second.Scatter;
            if (difference - (scale * Math.Sqrt(scatter)) is var margin && margin < best.Margin)
                best = new(margin, a, upperStart, lowerStart);
            scatter +=
                (keptUpper * (first.Mean - upperCentre) * (first.Mean - upperCentre))
                + (keptLower * (second.Mean - lowerCentre) * (second.Mean - lowerCentre));
            if (
                difference - (scale * (spread + (scatter / spread)) / 2)
                > noise + (RunningRounding * Math.Abs(difference))
            )
                return (best, true);
        }

        return (best, false);
    }

    private readonly record struct Split(double Margin, int FromUpper, int UpperStart, int LowerStart);
}
