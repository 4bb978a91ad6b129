using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection.Likelihood;

namespace Influence.Numerics.Models;

/// <summary>
/// The fits of any terms of a model that has a likelihood: all that choosing among them needs. The deviance must have
/// no local minimum but the least, since that is taken as a floor under every smaller model's. The members with a
/// default only make it faster. Many threads use it at once.
/// </summary>
internal interface ISubmodels
{
    Design Design { get; }

    /// <summary>Whether each model estimates a dispersion, so that its likelihood is not its deviance.</summary>
    bool EstimatesDispersion { get; }

    /// <summary>Far more than the rounding in a deviance.</summary>
    double Rounding { get; }

    /// <summary>−2 log likelihood at a deviance, with which it rises.</summary>
    double MinusTwoLogLikelihood(double deviance);

    /// <summary>Takes rising terms, as the other members do.</summary>
    Infimum LeastDeviance(int[] terms);

    /// <summary>Each row's part in that; zeros where there is no estimate.</summary>
    double[] RowDeviances(int[] terms);

    /// <summary>Null where there is no estimate.</summary>
    FittedModel? Fit(int[] terms);

    ISubmodels Without(int[] rows);

    IQuickFits? QuickFits() => null;

    /// <summary>One search for the best model without each row, in place of a search for each.</summary>
    RivalContest? RowContest(LikelihoodChoice choice) => null;
}

/// <summary>The least deviance that a model can approach, by plain fits that depend on nothing but the model.</summary>
/// <param name="Deviance">That deviance; NaN where no fit converged.</param>
/// <param name="Slack">By how much it may be too high, beyond rounding.</param>
/// <param name="Eta">The linear predictor at the estimate; null where there is no estimate.</param>
internal sealed record Infimum(double Deviance, double Slack = 0, double[]? Eta = null)
{
    /// <summary>A deviance this small is a perfect fit's, and all of those tie.</summary>
    public const double Perfect = 1e-12;

    /// <summary>Whether some estimate reaches it.</summary>
    public bool IsReached { get; init; }

    public bool IsKnown => !double.IsNaN(Deviance);

    /// <summary>A deviance that the model is sure not to go below.</summary>
    public double Floor(double rounding) => IsKnown ? (Deviance * (1 - Ties.Width)) - Slack - rounding : 0;
}

/// <summary>A fit that is taken only as far as a question needs.</summary>
internal interface IQuickFit
{
    /// <summary>A deviance that the model cannot go below.</summary>
    double Floor { get; }
}

/// <summary>Makes such fits, for one thread.</summary>
internal interface IQuickFits
{
    /// <summary>
    /// Fits until the floor is above a cutoff, or is close; null where that takes a plain fit. It may start from the
    /// fit of a larger model, which also had the dropped terms.
    /// </summary>
    IQuickFit? Fit(Func<int[]> terms, IQuickFit? larger, int[] dropped, double cutoff);

    /// <summary>Roughly what the deviance gains without a term, at a fit if there is one.</summary>
    double Strength(int term, IQuickFit? fit);
}
