using Influence.Numerics.Fitting;
using Influence.Numerics.Searching;
using Influence.Numerics.Updating;

namespace Influence.Numerics.Fragility.Refitted;

/// <summary>
/// One coefficient of any model that can be fitted without some rows: all that <see cref="UnitSearch"/> needs. The
/// members with a default only make it faster. Many threads use it at once.
/// </summary>
internal interface IFragileModel
{
    int RowCount { get; }

    /// <summary>Roughly the arithmetic operations of one refit.</summary>
    double RefitCost { get; }

    /// <summary>The sets of rows that hide the others from a forecast. See <see cref="ExtremeRows"/>.</summary>
    int[][] ExtremeSets { get; }

    /// <summary>
    /// A fresh fit without some rows, given rising. It is null where the coefficient then has no estimate, and
    /// <see cref="Trial.Failed"/> where it may have one that was not reached.
    /// </summary>
    Trial? Without(int[] rows);

    /// <summary>The same by updating, where the model can. The error is NaN if that takes a refit.</summary>
    (double Estimate, double StdError, double Degrees)? Update(int[] rows) => null;

    /// <summary>A bound on the fall in the estimate times a sign, where one is known.</summary>
    MoveBound? BoundOnFall(UnitList units, int sign) => null;
}

/// <summary>The coefficient in one refit.</summary>
/// <param name="Coefficient">Its estimate and its test, whose statistic is NaN where there is none.</param>
/// <param name="Degrees">Those of the test; infinite for a z test.</param>
/// <param name="Noise">The size below which the estimate is rounding.</param>
/// <param name="Rows">Computes how the refit's rows bear on it.</param>
internal sealed record Trial(Coefficient Coefficient, double Degrees, double Noise, Func<RowBearings> Rows)
{
    /// <summary>A refit that did not converge, and so neither overturns a claim nor upholds it.</summary>
    public static readonly Trial Failed = new(
        new("", double.NaN, double.NaN, double.NaN, double.NaN),
        double.NaN,
        double.NaN,
        () => new([], [], null, null)
    );

    /// <summary>The whole refit, for a linear model.</summary>
    public LinearFit? Fit { get; init; }

    /// <summary>Whether the coefficient may have a test that was not reached.</summary>
    public bool HasFailedTest { get; init; }
}

/// <summary>
/// How each row of a refit bears on the coefficient, to first order. It only guides the choice of rows.
/// </summary>
/// <param name="Scores">The row's part in the estimate: its sensitivity times its residual.</param>
/// <param name="Complements">1 − h.</param>
/// <param name="VarianceChanges">
/// The relative change in the estimate's variance without the row; null where that variance is a sum of squared scores.
/// </param>
/// <param name="Clusters">The groups in which scores are added before they are squared.</param>
internal sealed record RowBearings(
    double[] Scores,
    double[] Complements,
    double[]? VarianceChanges,
    Grouping? Clusters
);
