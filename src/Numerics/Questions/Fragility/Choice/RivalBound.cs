namespace Influence.Numerics.Fragility.Choice;

/// <summary>That one model overtakes the chosen one.</summary>
internal sealed class RivalBound(ChoiceProblem problem, ReducedModel chosen, ReducedModel rival, CriterionGap gap)
    : OvertakingBound
{
    private readonly Standing whole = new(chosen.Whole, rival.Whole, problem.Full.Whole, gap);

    /// <summary>The rival's gain to first order, the leverage, and √h|e| in the rival and in the full model.</summary>
    public override double[][] Features => field ??= Describe();

    /// <summary>How the two stand without some rows. Null where those cost rank, or nearly.</summary>
    public Standing? Without(int[] rows) =>
        (chosen.Without(rows), rival.Without(rows), problem.Full.Without(rows)) is ({ } first, { } second, { } full)
            ? new(first, second, full, gap)
            : null;

    /// <summary>What removing each row would take from the chosen model's lead, to first order.</summary>
    public double[] Gains(Standing standing)
    {
        double[] own = chosen.Residuals(standing.Chosen),
            other = rival.Residuals(standing.Rival);
        double[]? full = gap.Penalty == 0 ? null : problem.Full.Residuals(standing.Full);
        for (int row = 0; row < own.Length; row++)
        {
            double ofVariance = full is null ? 0 : gap.Penalty * full[row] * full[row];
            own[row] = (gap.Ratio * other[row] * other[row]) + ofVariance - (own[row] * own[row]);
        }

        return own;
    }

    public override bool IsPossible(ReadOnlySpan<double> sums)
    {
        var (gain, room, reach, fullReach) = (sums[0], Room(sums[1]), sums[2], sums[3]);
        double secondOrder = (gap.Ratio * reach * reach) + (Math.Max(0, gap.Penalty) * fullReach * fullReach);
        return room <= 0 || gain + (secondOrder / room) >= whole.Lead - (whole.Error / room);
    }

    public override bool? ComesTrue(int[] rows) =>
        Without(rows) is { } standing && Math.Abs(standing.Lead) > standing.Error ? standing.Lead < 0 : null;

    private double[][] Describe()
    {
        double[] leverage = problem.Fit.Deletions.Leverage;
        return
        [
            Array.ConvertAll(Gains(whole), gain => Math.Max(0, gain)),
            leverage,
            Reaches(rival.Residuals(rival.Whole), leverage),
            gap.Penalty > 0 ? Reaches(problem.Fit.Residuals, leverage) : new double[leverage.Length],
        ];
    }
}

/// <summary>The chosen model, a rival and the full model on the same rows.</summary>
internal sealed record Standing(ModelWithout Chosen, ModelWithout Rival, ModelWithout Full, CriterionGap CriterionGap)
{
    /// <summary>By how much the chosen model wins, in its own sum of squares.</summary>
    public double Lead => (CriterionGap.Ratio * Rival.Rss) + (CriterionGap.Penalty * Full.Rss) - Chosen.Rss;

    public double Error =>
        (CriterionGap.Ratio * Rival.Error) + (Math.Abs(CriterionGap.Penalty) * Full.Error) + Chosen.Error;
}
