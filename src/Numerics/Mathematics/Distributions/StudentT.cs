namespace Influence.Numerics.Distributions;

/// <summary>Student's t, whose square is F with one degree of freedom above.</summary>
internal static class StudentT
{
    public static double TwoSidedTail(double t, double degrees) => FisherF.Tail(t * t, 1, degrees);

    /// <summary>The size that |t| exceeds with probability <paramref name="alpha"/>.</summary>
    public static double TwoSidedCritical(double alpha, double degrees) =>
        Math.Sqrt(FisherF.Critical(alpha, 1, degrees));
}
