namespace Influence.Numerics.Fitting;

/// <summary>
/// A way to estimate standard errors. K counts all parameters, absorbed ones too, and G the clusters.
/// </summary>
public enum ErrorKind
{
    /// <summary>Independent errors of equal variance.</summary>
    Classical,

    /// <summary>Independent errors of any variances (White 1980).</summary>
    Hc0,

    /// <summary>The same, with variances scaled by n/(n − K).</summary>
    Hc1,

    /// <summary>The same, with each squared residual over 1 − h (MacKinnon and White 1985).</summary>
    Hc2,

    /// <summary>The same, with each squared residual over (1 − h)².</summary>
    Hc3,

    /// <summary>
    /// Errors that are independent between clusters, with variances scaled by G/(G − 1) · (n − 1)/(n − K). Here the
    /// effects nested in the clusters count as one parameter.
    /// </summary>
    Cr1,

    /// <summary>The jackknife over clusters, about the full estimate (MacKinnon, Nielsen and Webb 2023).</summary>
    Cr3,

    /// <summary>
    /// Clustered errors from residuals that are corrected for their leverage, with Satterthwaite's degrees of freedom
    /// for each coefficient (Bell and McCaffrey 2002).
    /// </summary>
    Cr2,
}

internal static class ErrorKinds
{
    public static bool IsClustered(this ErrorKind kind) => kind is ErrorKind.Cr1 or ErrorKind.Cr2 or ErrorKind.Cr3;
}
