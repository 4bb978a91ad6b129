using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>
/// Guesses, from one refit, what removing each further unit would do. Nothing is claimed on these guesses.
/// </summary>
internal static class Forecast
{
    /// <summary>The margin without each unit; NaN for those that are gone.</summary>
    public static double[] Margins(Claim claim, Attempt attempt)
    {
        var (units, trial, bearings) = (claim.Units, attempt.Trial, attempt.Trial.Rows());
        var isGone = new bool[units.Count];
        foreach (int unit in attempt.Units)
            isGone[unit] = true;
        int[] unitOf = [.. Enumerable.Range(0, units.RowCount).Select(units.UnitOf).Where(unit => !isGone[unit])];

        // A row alone is deleted exactly by 1/(1 − h). A group often takes the levels behind that leverage with it.
        var falls = new double[units.Count];
        for (int row = 0; row < unitOf.Length; row++)
        {
            double complement = units.Groups is null ? bearings.Complements[row] : 1;
            falls[unitOf[row]] += complement > 0 ? bearings.Scores[row] / complement : 0;
        }

        var (_, estimate, error, _, _) = trial.Coefficient;

        double[] changes = claim.NeedsTest ? VarianceChanges(bearings, unitOf, units.Count) : new double[units.Count];
        double critical = claim.NeedsTest ? claim.Critical(trial.Degrees) : 0;
        double Margin(double fall, int unit) =>
            isGone[unit]
                ? double.NaN
                : claim.Margin(estimate - fall, error * Math.Sqrt(Math.Max(0, 1 + changes[unit])), critical);
        return [.. falls.Select(Margin)];
    }

    private static double[] VarianceChanges(RowBearings bearings, int[] unitOf, int unitCount)
    {
        var changes = new double[unitCount];
        if (bearings.VarianceChanges is { } ofRows)
        {
            for (int row = 0; row < unitOf.Length; row++)
                changes[unitOf[row]] += ofRows[row];
            return changes;
        }

        // A unit takes its part s from a cluster's score S, whose square falls by s(2S − s).
        double[] totals = bearings.Clusters?.Sums(bearings.Scores) ?? bearings.Scores;
        double variance = Vectors.SumOfSquares(totals);
        var parts = new double[unitCount];
        for (int cluster = 0; cluster < totals.Length; cluster++)
        {
            var rows = bearings.Clusters is { } clusters ? clusters.RowsOf(cluster) : new ReadOnlySpan<int>(in cluster);
            foreach (int row in rows)
                parts[unitOf[row]] += bearings.Scores[row];
            foreach (int row in rows)
            {
                ref double part = ref parts[unitOf[row]];
                changes[unitOf[row]] -= part * ((2 * totals[cluster]) - part) / variance;
                part = 0;
            }
        }

        return changes;
    }
}
