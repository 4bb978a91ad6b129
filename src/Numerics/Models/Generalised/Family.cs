using Influence.Numerics.Generalised.Kernels;

namespace Influence.Numerics.Generalised;

/// <summary>The distribution of a response about its mean.</summary>
internal sealed record Family
{
    public static readonly Family Binomial = new()
    {
        Name = "binomial",
        Links = [Link.Logit, Link.Probit, Link.LogLog],
        Accepts = y => y is >= 0 and <= 1,
        Spread = (y, mean) =>
            (
                (y * mean.Complement) - ((1 - y) * mean.Value),
                mean.Value * mean.Complement,
                mean.Complement - mean.Value
            ),
        Deviance = (y, eta, link) =>
            2 * Math.Max(0, Surprise(y, link.LogChance!, eta, true) + Surprise(1 - y, link.LogChance!, eta, false)),
        Start = (y, weight) => ((weight * y) + 0.5) / (weight + 1),
        Side = y =>
            y == 1 ? 1
            : y == 0 ? -1
            : 0,
        Likelihood = Likelihoods.Binomial,
        RowLoss = problem => problem.Link == Link.Logit ? new LogisticLoss(problem) : new ConvexLoss(problem),
    };

    public static readonly Family Poisson = new()
    {
        Name = "poisson",
        Links = [Link.Log, Link.Root, Link.Identity],
        Accepts = y => y >= 0,
        Spread = (y, mean) => (y - mean.Value, mean.Value, 1),
        Deviance = (y, eta, link) => 2 * (y == 0 ? link.At(eta).Value : y * Excess(link.At(eta).Value / y)),
        Start = (y, _) => y + 0.1,
        Side = y => y == 0 ? -1 : 0,
        Likelihood = Likelihoods.Poisson,
        RowLoss = problem => problem.Link == Link.Log ? new PoissonLoss(problem) : new ConvexLoss(problem),
    };

    public static readonly Family Gamma = new()
    {
        Name = "gamma",
        Links = [Link.Inverse, Link.Log, Link.Identity],
        Accepts = y => y > 0,
        Spread = (y, mean) => (y - mean.Value, mean.Value * mean.Value, 2 * mean.Value),
        Deviance = (y, eta, link) => 2 * Excess(y / link.At(eta).Value),
        Start = (y, _) => y,
        Side = _ => 0,
        EstimatesDispersion = true,
        Likelihood = Likelihoods.Gamma,
        IsConvex = link => link != Link.Identity,
        Magnitude = _ => 1,
    };

    /// <summary>The gamma with dispersion 1, for survival times.</summary>
    public static readonly Family Exponential = Gamma with
    {
        Name = "exponential",
        Links = [Link.Log, Link.Inverse, Link.Identity],
        EstimatesDispersion = false,
        Likelihood = Likelihoods.Exponential,
    };

    public static readonly Family Gaussian = new()
    {
        Name = "gaussian",
        Links = [Link.Linear, Link.Log, Link.Inverse],
        Accepts = _ => true,
        Spread = (y, mean) => (y - mean.Value, 1, 0),
        Deviance = (y, eta, link) => Math.Pow(y - link.At(eta).Value, 2),
        Start = (y, _) => y,
        Side = _ => 0,
        EstimatesDispersion = true,
        IsConvex = link => link == Link.Linear,
    };

    public static readonly Family QuasiBinomial = Binomial with
    {
        Name = "quasibinomial",
        EstimatesDispersion = true,
        Likelihood = null,
    };

    public static readonly Family QuasiPoisson = Poisson with
    {
        Name = "quasipoisson",
        EstimatesDispersion = true,
        Likelihood = null,
    };

    public static readonly Family[] All =
    [
        Binomial,
        Poisson,
        Gamma,
        Exponential,
        Gaussian,
        QuasiBinomial,
        QuasiPoisson,
    ];

    public required string Name { get; init; }

    /// <summary>The first is the default.</summary>
    public required Link[] Links { get; init; }

    public required Func<double, bool> Accepts { get; init; }

    /// <summary>A response's residual, the variance function at its mean, and that function's derivative.</summary>
    public required Func<double, Mean, (double Residual, double Variance, double Slope)> Spread { get; init; }

    /// <summary>The deviance of a response of weight 1 at a linear predictor.</summary>
    public required Func<double, double, Link, double> Deviance { get; init; }

    /// <summary>A first guess at the mean, from the response and its weight.</summary>
    public required Func<double, double, double> Start { get; init; }

    /// <summary>
    /// 1 or −1 for a response that is fitted ever better as the linear predictor rises or falls; otherwise 0.
    /// </summary>
    public required Func<double, int> Side { get; init; }

    public bool EstimatesDispersion { get; init; }

    /// <summary>
    /// Gives −2 log likelihood as a function of the deviance; null where no models are compared by one.
    /// </summary>
    public Func<GlmProblem, Func<double, double>>? Likelihood { get; init; }

    /// <summary>Whether the deviance is convex in the linear predictor, and so has no minimum but the least.</summary>
    public Func<Link, bool> IsConvex { get; init; } = _ => true;

    /// <summary>The size of the terms that cancel in a response's deviance.</summary>
    public Func<double, double> Magnitude { get; init; } = y => (1 + y) * (1 + Math.Log(1 + y));

    /// <summary>Gives the deviance in the form that quick fits and bounds take; null where there are none.</summary>
    public Func<GlmProblem, RowLoss>? RowLoss { get; init; }

    /// <summary>Whether the response is a share of successes.</summary>
    public bool HasTrials => Links[0] == Link.Logit;

    private static double Surprise(double share, Func<double, bool, double> logChance, double eta, bool success) =>
        share == 0 ? 0 : share * (Math.Log(share) - logChance(eta, success));

    private static double Excess(double ratio) =>
        double.IsInfinity(ratio) ? ratio : Math.Max(0, ratio - 1 - Math.Log(ratio));
}
