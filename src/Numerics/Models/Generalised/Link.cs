using MathNet.Numerics;

namespace Influence.Numerics.Generalised;

/// <summary>
/// The mean at a linear predictor, one less the mean without cancellation, and the mean's first two derivatives.
/// </summary>
internal readonly record struct Mean(double Value, double Complement, double Slope, double Curvature);

/// <summary>How the mean depends on the linear predictor.</summary>
/// <param name="Name">R's name for it.</param>
/// <param name="Predictor">The linear predictor of a mean.</param>
/// <param name="At">The mean of a linear predictor, held just short of underflow.</param>
internal sealed record Link(string Name, Func<double, double> Predictor, Func<double, Mean> At)
{
    private const double LargestExponent = 700;
    private const double LargestDeviate = 37;

    public static readonly Link Logit = new(
        "logit",
        mean => Math.Log(mean / (1 - mean)),
        eta =>
        {
            double odds = Exp(eta),
                complement = 1 / (1 + odds),
                mean = odds * complement;
            return new(mean, complement, mean * complement, mean * complement * (complement - mean));
        }
    )
    {
        LogChance = (eta, success) => -Softplus(success ? -eta : eta),
    };

    public static readonly Link Probit = new("probit", Distributions.StandardNormal.Quantile, eta =>
    {
        double z = Math.Clamp(eta, -LargestDeviate, LargestDeviate),
            density = Math.Exp(-z * z / 2) / Constants.Sqrt2Pi,
            tail = NormalTail(Math.Abs(z));
        return new(z < 0 ? tail : 1 - tail, z < 0 ? 1 - tail : tail, density, -z * density);
    }) { LogChance = (eta, success) => LogNormalTail(success ? -eta : eta) };

    public static readonly Link LogLog = new(
        "cloglog",
        mean => Math.Log(-Math.Log(1 - mean)),
        eta =>
        {
            double hazard = Math.Min(Exp(eta), LargestExponent),
                complement = Math.Exp(-hazard);
            return new(
                -Algebra.Elementary.ExpLessOne(-hazard),
                complement,
                hazard * complement,
                hazard * complement * (1 - hazard)
            );
        }
    )
    {
        LogChance = (eta, success) =>
            !success ? -Math.Exp(eta)
            : eta < -LargestExponent ? eta
            : Math.Log(-Algebra.Elementary.ExpLessOne(-Exp(eta))),
    };

    public static readonly Link Log = new("log", Math.Log, eta =>
    {
        double mean = Exp(eta);
        return new(mean, 1 - mean, mean, mean);
    });

    public static readonly Link Root = new("sqrt", Math.Sqrt, eta => new(eta * eta, 1 - (eta * eta), 2 * eta, 2))
    {
        IsPositive = true,
    };

    public static readonly Link Identity = new("identity", mean => mean, eta => new(eta, 1 - eta, 1, 0))
    {
        IsPositive = true,
    };

    /// <summary>The identity, for a mean of either sign.</summary>
    public static readonly Link Linear = Identity with { IsPositive = false };

    public static readonly Link Inverse = new(
        "inverse",
        mean => 1 / mean,
        eta => new(1 / eta, 1 - (1 / eta), -1 / (eta * eta), 2 / (eta * eta * eta))
    )
    {
        IsPositive = true,
    };

    /// <summary>Whether the linear predictor must be above zero.</summary>
    public bool IsPositive { get; private init; }

    /// <summary>For a binomial link, the log of the chance of a success or a failure, however far out.</summary>
    public Func<double, bool, double>? LogChance { get; private init; }

    private static double Exp(double x) => Math.Exp(Math.Clamp(x, -LargestExponent, LargestExponent));

    private static double Softplus(double x) => Math.Max(x, 0) + SpecialFunctions.Log1p(Math.Exp(-Math.Abs(x)));

    private static double NormalTail(double z) => SpecialFunctions.Erfc(z / Constants.Sqrt2) / 2;

    private static double LogNormalTail(double z) =>
        z < LargestDeviate
            ? Math.Log(NormalTail(z))
            : (-z * z / 2) - Math.Log(z * Constants.Sqrt2Pi) - ((1 - (2.5 / (z * z))) / (z * z));
}
