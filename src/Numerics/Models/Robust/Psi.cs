namespace Influence.Numerics.Robust;

/// <summary>
/// An M-estimate's ψ at a standardised residual u: Huber's, which levels off, or Andrews' sine, which returns to zero.
/// </summary>
internal sealed record Psi(double Tuning, bool Redescends)
{
    /// <summary>Both constants give 95% efficiency under normal errors.</summary>
    public static readonly Psi Huber = new(1.345, false),
        Andrews = new(1.339, true);

    /// <summary>ψ(u) / u</summary>
    public double Weight(double u) =>
        u == 0 ? 1
        : !Redescends ? Math.Min(1, Tuning / Math.Abs(u))
        : IsInside(u) ? Math.Sin(u / Tuning) * Tuning / u
        : 0;

    public double Value(double u) => u * Weight(u);

    public double Slope(double u) =>
        !IsInside(u) ? 0
        : Redescends ? Math.Cos(u / Tuning)
        : 1;

    private bool IsInside(double u) => Math.Abs(u) <= Tuning * (Redescends ? Math.PI : 1);
}
