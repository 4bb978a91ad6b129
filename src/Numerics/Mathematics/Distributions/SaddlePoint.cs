using MathNet.Numerics;

namespace Influence.Numerics.Distributions;

/// <summary>
/// The pieces in which densities are written so that no large logarithms cancel (Loader 2000). Taken plainly, a beta
/// density at a million degrees of freedom keeps only nine digits.
/// </summary>
internal static class SaddlePoint
{
    /// <summary>ln Γ(z) less Stirling's approximation to it.</summary>
    public static double StirlingError(double z)
    {
        if (z < 15)
            return SpecialFunctions.GammaLn(z) - (((z - 0.5) * Math.Log(z)) - z + Constants.LogSqrt2Pi);
        double w = 1 / (z * z);
        return ((1.0 / 12) - (w * ((1.0 / 360) - (w * ((1.0 / 1260) - (w * ((1.0 / 1680) - (w / 1188)))))))) / z;
    }

    /// <summary>
    /// u − ln(1 + u). The caller gives <paramref name="ratio"/> = 1 + u too, as neither follows
    /// accurately from the other.
    /// </summary>
    public static double Deviance(double u, double ratio)
    {
        if (!(Math.Abs(u) < 0.5))
            return u - Math.Log(ratio);

        // ln(1 + u) = 2(v + v³/3 + …) for v = u/(2 + u), and u − 2v = uv.
        double v = u / (2 + u),
            sum = u * v,
            power = 2 * v;
        for (int k = 3; ; k += 2)
        {
            power *= v * v;
            double next = sum - (power / k);
            if (next == sum)
                return sum;
            sum = next;
        }
    }
}
