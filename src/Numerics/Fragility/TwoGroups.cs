namespace Influence.Numerics.Fragility;

/// <summary>
/// One binary regressor with equal weights, where the coefficient is a difference of two means. The lower arm's values are
/// negated, so the difference is the sum of the arms' means and either arm falls fastest by losing its largest values.
/// </summary>
internal sealed class TwoGroups
{
    private const int MostRounds = 8;
    private const long MostSplits = 20_000_000;

    private readonly FragilityProblem problem;
    private readonly SortedArm upper, lower;
    private readonly double noise;

    private TwoGroups(FragilityProblem problem, double[] x, double high, double low)
    {
        this.problem = problem;
        double[] y = problem.Fit.Design.Response;
        double centre = y.Order().ElementAt(y.Length / 2);
        SortedArm Arm(double level, int sign) => new(Enumerable.Range(0, y.Length).Where(row => x[row] == level), row => sign * (y[row] - centre));
        (upper, lower, noise) = (Arm(high, 1), Arm(low, -1), problem.Full.Noise * Math.Abs(high - low));
    }

    public static TwoGroups? Of(FragilityProblem problem)
    {
        var (fit, design) = (problem.Fit, problem.Fit.Design);
        if (!design.HasIntercept || fit.Rank != 2 || problem.Index != 1 || design.Weights?.Distinct().Skip(1).Any() == true)
            return null;
        double[] x = design.Columns[fit.Factors.Kept[1]];
        return x.Distinct().Take(3).OrderBy(level => problem.Sign * level).ToArray() is [var low, var high] ? new TwoGroups(problem, x, high, low) : null;
    }

    /// <summary>The more one arm loses, the less the other must, so one pass tries every split.</summary>
    public Opening FlipSign()
    {
        double Difference(int a, int b) => (upper.Sum(a) / (upper.Count - a)) + (lower.Sum(b) / (lower.Count - b));
        (int Size, double Difference, int FromUpper) best = (problem.LargestSize + 1, 0, -1);
        for (int a = 0, b = lower.Count - 1; a < upper.Count; a++)
        {
            while (b > 0 && Difference(a, b - 1) < -noise)
                b--;
            if (Difference(a, b) < -noise && (a + b, Difference(a, b), a).CompareTo(best) < 0)
                best = (a + b, Difference(a, b), a);
        }

        return new(best.Size, best.FromUpper < 0 ? null : problem.Without([.. upper.Rows[..best.FromUpper], .. lower.Rows[..(best.Size - best.FromUpper)]]));
    }

    /// <summary>Tries every split of every size in turn, until one overturns the conclusion or cannot be ruled out.</summary>
    public Opening LoseSignificance()
    {
        long splits = 0;
        int size = 1;
        for (; size <= problem.LargestSize && (splits += size) < MostSplits; size++)
        {
            double hurdle = problem.Hurdle(size);
            Split? best = null;
            bool isOpen = false;
            for (int a = Math.Max(0, size - lower.Count + 1); a <= Math.Min(size, upper.Count - 1); a++)
            {
                var (split, isRuledOut) = Solve(a, size - a, hurdle);
                isOpen |= !isRuledOut;
                if (best is null || split.Margin < best.Value.Margin)
                    best = split;
            }

            if (isOpen && best is { } found)
                return new(size, problem.Without([.. upper.Rows.AsSpan(found.UpperStart, found.FromUpper), .. lower.Rows.AsSpan(found.LowerStart, size - found.FromUpper)]));
        }

        return new(size, null);
    }

    /// <summary>
    /// The margin is the difference less K√SS. For any s and centres μ, √SS ≤ (s + Σ(y − μ)²/s)/2, which gives a lower bound that is a
    /// sum of concave terms, least when each arm loses the run of rows nearest to a point. Taking s and μ from those runs and
    /// repeating nearly always reaches runs that attain their own bound.
    /// </summary>
    private (Split Best, bool IsRuledOut) Solve(int a, int b, double hurdle)
    {
        int keptUpper = upper.Count - a, keptLower = lower.Count - b;
        double scale = hurdle * Math.Sqrt((1.0 / keptUpper) + (1.0 / keptLower));
        var (first, second) = (upper.Without(0, a), lower.Without(0, b));
        var best = new Split(double.PositiveInfinity, a, 0, 0);
        for (int round = 0; round < MostRounds; round++)
        {
            double spread = Math.Max(Math.Sqrt(first.Scatter + second.Scatter), noise), upperCentre = first.Mean, lowerCentre = second.Mean;
            int upperStart = upper.Nearest(upperCentre + (spread / (scale * keptUpper)), a), lowerStart = lower.Nearest(lowerCentre + (spread / (scale * keptLower)), b);
            (first, second) = (upper.Without(upperStart, a), lower.Without(lowerStart, b));
            double difference = first.Mean + second.Mean, scatter = first.Scatter + second.Scatter;
            if (difference - (scale * Math.Sqrt(scatter)) is var margin && margin < best.Margin)
                best = new(margin, a, upperStart, lowerStart);
            scatter += (keptUpper * (first.Mean - upperCentre) * (first.Mean - upperCentre)) + (keptLower * (second.Mean - lowerCentre) * (second.Mean - lowerCentre));
            if (difference - (scale * (spread + (scatter / spread)) / 2) > noise + (1e-7 * Math.Abs(difference)))
                return (best, true);
        }

        return (best, false);
    }

    private readonly record struct Split(double Margin, int FromUpper, int UpperStart, int LowerStart);
}
