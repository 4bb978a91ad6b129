namespace Influence.Numerics.Fragility;

/// <summary>
/// One binary regressor, whose coefficient is a difference of two means. The lower arm's values are negated, so the
/// difference is the sum of the arms' means, and each arm's is to be brought down.
/// </summary>
internal static class TwoGroups
{
    // With unequal weights, each number of removals takes a few passes over an arm.
    private const double MaxWeightedWork = 5e7;

    /// <summary>What sorting shows, or null where the problem is not of this kind.</summary>
    public static Opening? Solve(FragilityProblem problem)
    {
        var (fit, design) = (problem.Fit, problem.Fit.Design);
        if (!design.HasIntercept || fit.ParameterCount != 2 || problem.Index != 1)
            return null;
        double[] x = design.Columns[fit.Factors.Kept[1]],
            y = design.Response;
        if (x.Distinct().Take(3).OrderBy(level => problem.Sign * level).ToArray() is not [var low, var high])
            return null;

        double centre = y.Order().ElementAt(y.Length / 2),
            noise = Math.Min(problem.Full.Noise * Math.Abs(high - low), Opening.RoundingOfTypical(y));
        int[] Rows(double level) => [.. Enumerable.Range(0, y.Length).Where(row => x[row] == level)];
        double Value(int row) => x[row] == high ? y[row] - centre : centre - y[row];
        if (design.Weights is { } weights && weights.Any(weight => weight != weights[0]))
        {
            return problem.IsAboutSign
                ? FlipSign(
                    problem,
                    new WeightedArm(Rows(high), Value, weights),
                    new WeightedArm(Rows(low), Value, weights),
                    noise,
                    MaxWeightedWork / y.Length
                )
                : null;
        }

        SortedArm upper = new(Rows(high), Value),
            lower = new(Rows(low), Value);
        return problem.IsAboutSign
            ? FlipSign(problem, upper, lower, noise, double.PositiveInfinity)
            : new GroupSignificance(problem, upper, lower, noise).Overturn();
    }

    /// <summary>The more one arm loses, the less the other must, so one pass tries every split.</summary>
    private static Opening? FlipSign(FragilityProblem problem, IArm upper, IArm lower, double noise, double mostTried)
    {
        double Difference(int a, int b) =>
            upper.LowestMean(Math.Min(a, upper.Count - 1)) + lower.LowestMean(Math.Min(b, lower.Count - 1));
        int enough = 2;
        while (enough < 2 * problem.Fit.RowCount && Difference(enough / 2, enough / 2) >= -noise)
            enough *= 2;
        if (Math.Min(enough, problem.Fit.RowCount) > mostTried)
            return null;

        (int Size, double Difference, int FromUpper) best = (problem.LargestSize + 1, 0, -1);
        for (int a = 0, b = Math.Min(enough, lower.Count - 1); a < upper.Count && a <= Math.Min(enough, best.Size); a++)
        {
            while (b > 0 && Difference(a, b - 1) < -noise)
                b--;
            if (Difference(a, b) < -noise && (a + b, Difference(a, b), a).CompareTo(best) < 0)
                best = (a + b, Difference(a, b), a);
        }

        return new(
            best.Size,
            best.FromUpper < 0
                ? null
                : problem.Without([.. upper.Removal(best.FromUpper), .. lower.Removal(best.Size - best.FromUpper)])
        );
    }
}
