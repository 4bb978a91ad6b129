using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Models;

/// <summary>
/// A regression that has been fitted, as every question sees it. A kind of model gives the abstract members. The
/// virtual ones have an answer that holds for any model, and one that overrides them is only faster or proves more.
/// Many threads use it at once.
/// </summary>
internal abstract class FittedModel : IRefittable
{
    // The share of a standard error to which an iterated fit is accurate.
    private const double IteratedAccuracy = 1e-9;

    /// <summary>The rows, the terms and the kind of standard errors.</summary>
    public abstract Design Design { get; }

    public abstract double[] Estimates { get; }

    /// <summary>The scores by row and the inverse information, behind all standard errors and first guesses.</summary>
    public abstract Tangent Tangent { get; }

    /// <summary>Roughly the arithmetic operations of <see cref="FitWithout"/>, with its tests.</summary>
    public abstract double FitCost { get; }

    public int RowCount => Design.RowCount;

    public virtual IReadOnlyList<string> Names =>
        field ??= [.. Tangent.Factors.Kept.Select(column => Tangent.Factors.Design.ColumnNames[column])];

    public virtual Inference Inference => field ??= new(this);

    public virtual double RefitCost => FitCost;

    /// <summary>The fits of its subsets of terms, where it has a likelihood by which to compare them.</summary>
    public virtual ISubmodels? Submodels => null;

    /// <summary>A fresh fit without some distinct rows. It depends on nothing but the model and the rows.</summary>
    public abstract RefittedModel FitWithout(int[] rows);

    public virtual Refit Without(params int[] rows) => WithCook(FitWithout(rows).ToRefit());

    public virtual Refit Updated(params int[] rows) => Without(rows);

    /// <summary>The same as <see cref="Updated"/>, for a caller that reads no distance.</summary>
    public virtual Refit EstimatesWithout(int[] rows) => Updated(rows);

    /// <summary>The estimate less the one-step estimate without the row, in the coordinates of the tangent.</summary>
    public virtual double[] OneStep(int row) => Tangent.Step(row);

    /// <summary>The size below which coefficient j's estimate is rounding.</summary>
    public virtual double Noise(int j) =>
        IteratedAccuracy * (double.IsNaN(Tangent.StdErrors[j]) ? Math.Abs(Estimates[j]) : Tangent.StdErrors[j]);

    /// <summary>A quick look at coefficient j without some rows, where the model can take one.</summary>
    public virtual ScreenedTest? Screen(int[] rows, int j) => null;

    /// <summary>Roughly the operations of <see cref="Screen"/> and of the refit where that does not decide.</summary>
    public virtual double ScreenCost(bool needsTest) => FitCost;

    /// <summary>A bound on how far coefficient j, times a sign, falls without a set of units.</summary>
    public virtual ISetBound? BoundOnFall(UnitList units, int j, int sign) => null;

    public virtual SetShortcuts? ShortcutsFor(UnitList units) => null;

    /// <summary>The place of a coefficient among those estimated.</summary>
    /// <exception cref="BadInputException">It is not among them.</exception>
    public int IndexOf(string name)
    {
        if (Names.ToList().IndexOf(name) is >= 0 and int index)
            return index;
        string others = Design.Absorbed.Count == 0 ? "earlier columns" : "the effects or earlier columns";
        throw new BadInputException(
            Design.ColumnNames.Contains(name)
                ? $"\"{name}\" has no estimate, as {others} explain it. Take one of those out of the model."
                : $"The model has no coefficient \"{name}\"."
        );
    }

    /// <summary>The fits that a test takes. The jackknife makes one for each cluster.</summary>
    protected int FitsPerTest => Design is { Errors: ErrorKind.Cr3, Clusters: { } clusters } ? clusters.Count : 1;

    protected Refit WithCook(Refit refit) =>
        refit.HasFailed
            ? refit
            : refit with
            {
                Cook = Tangent.Cook(Tangent.Coordinates(Estimates.Plus(-1, refit.Estimates))),
            };
}

/// <summary>A coefficient after a deletion, to about six digits.</summary>
/// <param name="Estimate">NaN where it is sure to have none.</param>
/// <param name="StdError">NaN where that takes a refit.</param>
/// <param name="Degrees">Those of its test.</param>
internal readonly record struct ScreenedTest(double Estimate, double StdError, double Degrees);
