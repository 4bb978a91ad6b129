using MathNet.Numerics;

namespace Influence.Numerics.Distributions;

/// <summary>The standard normal distribution.</summary>
internal static class StandardNormal
{
    /// <summary>P(Z &gt; z).</summary>
    public static double Tail(double z) => z < 0 ? 1 - Tail(-z) : TwoSidedTail(z) / 2;

    public static double TwoSidedTail(double z) => ChiSquare.Tail(z * z, 1);

    /// <summary>
    /// The z with P(Z ≤ z) = <paramref name="probability"/>. For an upper tail of α, take −Quantile(α).
    /// </summary>
    public static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);
}
