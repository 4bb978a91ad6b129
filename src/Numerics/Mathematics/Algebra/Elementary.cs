namespace Influence.Numerics.Algebra;

/// <summary>Elementary functions that the runtime and MathNet do not give to full precision.</summary>
internal static class Elementary
{
    /// <summary>
    /// Kahan's, in which the rounding of the power cancels. MathNet's is right to only eight digits near zero.
    /// </summary>
    public static double ExpLessOne(double x) =>
        Math.Exp(x) switch
        {
            1 => x,
            (< 0.5 or > 2) and var power => power - 1,
            var power => (power - 1) * x / Math.Log(power),
        };
}
