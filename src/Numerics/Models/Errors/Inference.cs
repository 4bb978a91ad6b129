using System.Collections.Concurrent;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Errors;

/// <summary>Any model's standard errors and Wald's tests, of the kind that its design asks for.</summary>
internal class Inference
{
    private readonly FittedModel model;
    private readonly Sandwich sandwich;
    private readonly Lazy<double[][]> covariance;
    private ConcurrentDictionary<int, double>? satterthwaite;

    public Inference(FittedModel model)
    {
        (this.model, sandwich) = (model, new(model));
        covariance = new(sandwich.Covariance);
    }

    public bool IsClassical => model.Design.Errors == ErrorKind.Classical;

    public double[] StdErrors =>
        field ??= IsClassical ? model.Tangent.StdErrors : Array.ConvertAll(Variances, Sandwich.StdError);

    /// <summary>By other than classical errors: NaN where undefined, and 0 where zero to rounding.</summary>
    public double[] Variances => Array.ConvertAll(Covariance, row => row[^1]);

    public IReadOnlyList<Coefficient> Tests => field ??= [.. Enumerable.Range(0, model.Estimates.Length).Select(Test)];

    /// <summary>Whether the tests are z tests, with infinite degrees of freedom.</summary>
    public bool IsNormal => !model.Tangent.EstimatesDispersion && model.Design.Errors != ErrorKind.Cr2;

    /// <summary>Whether the errors that were computed are undefined only because a refit did not converge.</summary>
    public bool HasFailedRefit => sandwich.HasFailedRefit;

    protected double[][] Covariance => covariance.Value;

    /// <summary>Wald's test of an estimate: a t test, or with infinite degrees of freedom a z test.</summary>
    public static Coefficient Test(string name, double estimate, double error, double degrees) =>
        new(name, estimate, error, estimate / error, PValue(estimate / error, degrees));

    /// <summary>The two-sided p-value of such a test.</summary>
    public static double PValue(double statistic, double degrees) =>
        double.IsNaN(statistic) || double.IsNaN(degrees) ? double.NaN
        : double.IsFinite(degrees) ? StudentT.TwoSidedTail(statistic, degrees)
        : StandardNormal.TwoSidedTail(statistic);

    /// <summary>The size of the statistic at which such a test is significant.</summary>
    public static double CriticalOf(double alpha, double degrees) =>
        !(degrees > 0) ? double.NaN
        : double.IsFinite(degrees) ? StudentT.TwoSidedCritical(alpha, degrees)
        : -StandardNormal.Quantile(alpha / 2);

    /// <summary>The degrees of freedom of coefficient j's test.</summary>
    public double DegreesOf(int j) =>
        IsNormal ? double.PositiveInfinity
        : model.Design.Errors == ErrorKind.Cr2
            ? LazyInitializer.EnsureInitialized(ref satterthwaite).GetOrAdd(j, Satterthwaite)
        : model.Design.Clusterings.Min(clusters => (int?)clusters.Count - 1) ?? model.Tangent.Degrees;

    /// <summary>The size of coefficient j's statistic at which it is significant.</summary>
    public double Critical(int j, double alpha) => CriticalOf(alpha, DegreesOf(j));

    public virtual Coefficient Test(int j) => Test(model.Names[j], model.Estimates[j], StdErrors[j], DegreesOf(j));

    // It is at least 1, which rounding can hide.
    private double Satterthwaite(int j) =>
        double.IsNaN(StdErrors[j]) ? double.NaN : Math.Max(1, sandwich.Reduced.Degrees(j));
}
