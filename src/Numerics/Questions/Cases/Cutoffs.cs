using Influence.Numerics.Distributions;

namespace Influence.Numerics.Cases;

/// <summary>The range outside which a value is worth a look.</summary>
internal readonly record struct Cutoff(double Lower, double Upper)
{
    public static readonly Cutoff None = new(double.NegativeInfinity, double.PositiveInfinity);

    public static Cutoff Above(double upper) => new(double.NegativeInfinity, upper);

    public static Cutoff Below(double lower) => new(lower, double.PositiveInfinity);

    public static Cutoff Around(double centre, double reach) => new(centre - reach, centre + reach);
}

/// <summary>The cutoff of every single-row measure, for every model. Each measure names its source.</summary>
/// <param name="n">The number of rows.</param>
/// <param name="p">The number of parameters that the model spends.</param>
/// <param name="alpha">The level of the cutoffs that are quantiles.</param>
internal sealed class Cutoffs(double n, double p, double alpha)
{
    /// <summary>A residual from a robust fit beyond this many times its scale is an outlier's.</summary>
    public const double RobustResidual = 2.5;

    /// <summary>The stricter cutoff of Cook's distance, which does not depend on n.</summary>
    public static Cutoff AbsoluteCook => Cutoff.Above(1);

    /// <summary>The same for a move in standard errors: dffits and dfbetas.</summary>
    public static Cutoff AbsoluteMove => Cutoff.Around(0, 2);

    public static Cutoff ScaledResidual => Cutoff.Around(0, 2);

    public static Cutoff DhatRatio => Cutoff.Above(1);

    public static Cutoff CookLevel => Cutoff.Above(0.5);

    public Cutoff Leverage => Cutoff.Above(2 * p / n);

    public Cutoff PartialLeverage => Cutoff.Above(2 / n);

    public Cutoff Potential => n > 2 * p ? Cutoff.Above(2 * p / (n - (2 * p))) : Cutoff.None;

    public Cutoff PValue => Cutoff.Below(alpha);

    public Cutoff Cook => JointCook(responses: 1);

    public Cutoff Dffits => Cutoff.Around(0, 2 * Math.Sqrt(p / n));

    public Cutoff Dfbetas => Cutoff.Around(0, 2 / Math.Sqrt(n));

    public Cutoff Covratio => Cutoff.Around(1, 3 * p / n);

    public Cutoff Fvaratio => new(1 - (3 / n), 1 + (((2 * p) + 3) / n));

    public Cutoff Welsch => Cutoff.Around(0, 3 * Math.Sqrt(p));

    public Cutoff Atkinson => Cutoff.Around(0, 2 * Math.Sqrt((n - p) / n));

    public Cutoff AndrewsPregibon => Cutoff.Below(1 - (2 * (p + 1) / n));

    public Cutoff LikelihoodDistance => Cutoff.Above(ChiSquare.Critical(alpha, p + 1));

    public Cutoff Wilks => Cutoff.Below(1 / (1 + WilksOdds));

    public Cutoff Mahalanobis => Cutoff.Above(n * (n - 2) / (n - 1) * WilksOdds);

    /// <summary>
    /// The (1 − Λ)/Λ that a Gaussian row exceeds with probability α (Belsley, Kuh and Welsch 1980, equation 2.52).
    /// </summary>
    private double WilksOdds => p / (n - p - 1) * FisherF.Critical(alpha, p, n - p - 1);

    /// <summary>For Cook's distance of several responses together.</summary>
    public Cutoff JointCook(int responses) => Cutoff.Above(4.0 * responses / n);

    /// <summary>For a robust distance among so many predictors.</summary>
    public Cutoff RobustDistance(int dimensions) => Cutoff.Above(Math.Sqrt(ChiSquare.Critical(alpha / 2, dimensions)));
}
