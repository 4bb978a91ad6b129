using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;

namespace Influence.Numerics.Residuals;

/// <summary>
/// The squared correlation of a normal probability plot (Shapiro and Francia 1972), with Royston's (1993) p-value.
/// </summary>
internal static class ShapiroFrancia
{
    /// <summary>The sizes for which Royston's approximation holds.</summary>
    public const int LeastRows = 5,
        MaxRows = 5000;

    /// <summary>Blom's expected normal order statistics.</summary>
    public static double[] Scores(int count) =>
        [.. Enumerable.Range(1, count).Select(rank => StandardNormal.Quantile((rank - 0.375) / (count + 0.25)))];

    public static TestOutcome Test(double[] values)
    {
        double mean = values.Average();
        double[] sorted = Array.ConvertAll(values, value => value - mean),
            scores = Scores(values.Length);
        Array.Sort(sorted);
        double correlation = Vectors.Dot(sorted, scores) / (Vectors.Norm(sorted) * Vectors.Norm(scores));
        double w = Math.Min(1, correlation * correlation),
            u = Math.Log(values.Length),
            v = Math.Log(u);
        double centre = -1.2725 + (1.0521 * (v - u)),
            spread = 1.0308 - (0.26758 * (v + (2 / u)));
        return new TestOutcome(w, StandardNormal.Tail((Math.Log(1 - w) - centre) / spread));
    }
}
