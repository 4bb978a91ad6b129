namespace Influence.Numerics.Fragility;

/// <summary>What sorting the rows shows, in the few models that allow it.</summary>
/// <param name="LowerBound">No smaller set overturns the conclusion. Above the largest size, no set does.</param>
/// <param name="Candidate">A refit that may overturn it.</param>
internal sealed record Opening(int LowerBound, Removal? Candidate)
{
    /// <summary>The candidate, if it does overturn the conclusion.</summary>
    public Removal? Best => Candidate is { Overturns: true } ? Candidate : null;

    public static Opening BySorting(FragilityProblem problem)
    {
        if (problem.Full.Overturns)
            return new(0, problem.Full);
        if (problem.Fit.IsPerfect || (problem.IsAboutSign && IsMonotone(problem)))
            return new(problem.LargestSize + 1, null);
        return problem is { IsAboutSign: true, Fit.ParameterCount: 1 }
            ? OneColumn(problem)
            : TwoGroups.Solve(problem) ?? new(1, null);
    }

    /// <summary>
    /// What rounding leaves of a mean of some values that is zero. The full fit's noise may be far more, if it comes
    /// from a code or a weight that is removed.
    /// </summary>
    public static double RoundingOfTypical(IEnumerable<double> values)
    {
        const double Share = 1e-14;
        double[] sizes = [.. values.Where(value => value != 0).Select(Math.Abs)];
        return Share * sizes.Order().ElementAtOrDefault(sizes.Length / 2);
    }

    /// <summary>
    /// A line's slope is a weighted mean of the slopes between pairs of rows, so it cannot flip unless one of
    /// those is opposite.
    /// </summary>
    private static bool IsMonotone(FragilityProblem problem)
    {
        if (problem is not { Index: 1, Fit: { ParameterCount: 2, Design: { HasIntercept: true } design } fit })
            return false;
        var pairs = design
            .Columns[fit.Factors.Kept[1]]
            .Zip(design.Response, (x, y) => (X: x, Y: problem.Sign * y))
            .ToArray();
        Array.Sort(pairs);
        return pairs.Zip(pairs.Skip(1)).All(step => step.First.Y <= step.Second.Y);
    }

    /// <summary>With one column the sign is that of Σwxy.</summary>
    private static Opening OneColumn(FragilityProblem problem)
    {
        var (fit, design) = (problem.Fit, problem.Fit.Design);
        double[] x = design.Columns[fit.Factors.Kept[0]];
        double Term(int row) => problem.Sign * (design.Weights?[row] ?? 1) * x[row] * design.Response[row];
        var terms = new SortedArm(Enumerable.Range(0, fit.RowCount), Term);
        double noise = Math.Min(
            problem.Full.Noise / problem.Full.Estimate * terms.Sum(0),
            RoundingOfTypical(terms.Rows.Select(Term)) * fit.RowCount
        );
        int size = Enumerable
            .Range(1, problem.LargestSize)
            .FirstOrDefault(removed => terms.Sum(removed) < -noise, problem.LargestSize + 1);
        return new(size, problem.Without(terms.Rows[..size]));
    }
}
