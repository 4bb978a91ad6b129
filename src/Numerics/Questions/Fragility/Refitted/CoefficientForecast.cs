using Influence.Numerics.Algebra;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>What removing each unit would do to a coefficient of a refit, to first order.</summary>
internal sealed class CoefficientForecast
{
    private readonly FittedModel model;
    private readonly UnitList units;
    private readonly int[] unitOf;
    private readonly double[] sensitivities;

    // Each row's part in the estimate: its sensitivity times its residual.
    private readonly double[] parts;

    /// <param name="model">The refit.</param>
    /// <param name="place">The coefficient's place in it.</param>
    /// <param name="units">What is removed.</param>
    /// <param name="rows">The rows of the full fit that the refit has.</param>
    public CoefficientForecast(FittedModel model, int place, UnitList units, int[] rows)
    {
        (this.model, this.units, unitOf) = (model, units, Array.ConvertAll(rows, units.UnitOf));
        sensitivities = model.Tangent.Sensitivities(place);
        parts = [.. sensitivities.Zip(model.Tangent.Residuals, (c, e) => c * e)];
    }

    private double[] Complements => model.Tangent.Columns.Deletions.Complement;

    /// <summary>By how much the estimate falls.</summary>
    public double[] Falls()
    {
        // A row alone is deleted exactly by 1/(1 − h). A group often takes the levels behind that leverage with it.
        double[]? complements = units.Groups is null ? Complements : null;
        return SumByUnit(row => (complements?[row] ?? 1) is > 0 and var left ? parts[row] / left : 0);
    }

    /// <summary>The relative change in its variance.</summary>
    public double[] VarianceChanges() => model.Inference.IsClassical ? ClassicalChanges() : SandwichChanges();

    private double[] ClassicalChanges()
    {
        var (residuals, complements) = (model.Tangent.Residuals, Complements);
        double variance = Vectors.SumOfSquares(sensitivities),
            squares = model.Tangent.EstimatesDispersion ? Vectors.SumOfSquares(residuals) : double.PositiveInfinity;
        double Change(int row) =>
            (sensitivities[row] * sensitivities[row] / variance) - (residuals[row] * residuals[row] / squares);
        return SumByUnit(row => complements[row] == 0 ? 0 : Change(row) / complements[row]);
    }

    /// <summary>A unit takes its part s from a cluster's S, whose square falls by s(2S − s).</summary>
    private double[] SandwichChanges()
    {
        var clusters = model.Design.Clusterings.MinBy(one => one.Count);
        double[] totals = clusters?.Sums(parts) ?? parts;
        double variance = Vectors.SumOfSquares(totals);
        var (changes, taken) = (new double[units.Count], new double[units.Count]);
        for (int cluster = 0; cluster < totals.Length; cluster++)
        {
            var rows = clusters is null ? new ReadOnlySpan<int>(in cluster) : clusters.RowsOf(cluster);
            foreach (int row in rows)
                taken[unitOf[row]] += parts[row];
            foreach (int row in rows)
            {
                ref double part = ref taken[unitOf[row]];
                changes[unitOf[row]] -= part * ((2 * totals[cluster]) - part) / variance;
                part = 0;
            }
        }

        return changes;
    }

    private double[] SumByUnit(Func<int, double> ofRow)
    {
        var sums = new double[units.Count];
        for (int row = 0; row < unitOf.Length; row++)
            sums[unitOf[row]] += ofRow(row);
        return sums;
    }
}
