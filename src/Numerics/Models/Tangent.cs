using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Models;

/// <summary>
/// The weighted least-squares problem that touches a model at its estimate (Cook and Weisberg 1982, 5.3). It holds the
/// model's scores by row, as Q times the residuals, and its inverse information. A change d in the coefficients has the
/// coordinates R d, in which the confidence ellipsoid is a sphere.
/// </summary>
/// <param name="factors">Those of the weighted columns.</param>
/// <param name="residuals">Weighted as the columns are.</param>
/// <param name="dispersion">Their variance; NaN where it cannot be estimated.</param>
internal sealed class Tangent(QrFactors factors, double[] residuals, double dispersion)
{
    public QrFactors Factors => factors;

    public IReadOnlyList<double[]> Q => factors.Q.Columns;

    public double[] Residuals => residuals;

    public double Dispersion => dispersion;

    /// <summary>Whether the dispersion comes from the residuals, so that tests are t tests.</summary>
    public bool EstimatesDispersion { get; init; } = true;

    /// <summary>The residual degrees of freedom.</summary>
    public int Degrees => residuals.Length - factors.Kept.Count - factors.AbsorbedRank;

    /// <summary>A fit on the same weighted columns, for what depends on them alone.</summary>
    public LinearFit Columns
    {
        get => field ??= LinearFit.On(factors, new double[residuals.Length]);
        init;
    }

    /// <summary>
    /// For each coefficient, the coordinates of its sensitivity to the residuals. Unless the model's curvature is not
    /// that of its columns, they are the rows of R⁻¹.
    /// </summary>
    public double[][] Directions
    {
        get => field ??= InverseRows;
        init;
    }

    /// <summary>The rows of R⁻¹, whose inner products are the inverse information at a dispersion of 1.</summary>
    public double[][] InverseRows
    {
        get => field ??= factors.InverseRows();
        init;
    }

    /// <summary>The classical standard errors at that dispersion.</summary>
    public double[] UnitErrors => field ??= Array.ConvertAll(InverseRows, row => Vectors.Norm(row));

    /// <summary>The classical standard errors.</summary>
    public double[] StdErrors
    {
        get => field ??= UnitErrors.Scaled(Math.Sqrt(dispersion));
        init;
    }

    /// <summary>Computes each response's variance over the dispersion, where the model says what it is.</summary>
    public Func<double[]>? Variances { get; init; }

    public double[] Leverage => Columns.Deletions.Leverage;

    /// <summary>1 − h, and undefined at leverage 1.</summary>
    public double Complement(int row) => Columns.Deletions.Complement[row] is > 0 and var left ? left : double.NaN;

    public double Standardize(int row, double residual) => residual / Math.Sqrt(Dispersion * Complement(row));

    /// <summary>By how much coefficient j moves with each row's residual.</summary>
    public double[] Sensitivities(int j)
    {
        AmbientCancellation.Check();
        var sensitivities = new double[residuals.Length];
        int first = Math.Max(0, Directions[j].AsSpan().IndexOfAnyExcept(0.0));
        Vectors.AddCombination(sensitivities, Directions[j].AsSpan(first), Q, 0, first);
        return sensitivities;
    }

    /// <summary>The coordinates of one Gauss–Newton step away from a row. A singleton moves nothing.</summary>
    public double[] Step(int row) =>
        Q.Row(row).Scaled(Columns.Deletions.IsSingleton(row) ? 0 : residuals[row] / Complement(row));

    public double Cook(double[] coordinates) => Vectors.SumOfSquares(coordinates) / (coordinates.Length * Dispersion);

    public double[] Change(double[] coordinates) => factors.Solve(coordinates);

    public double[] Coordinates(double[] change) => factors.Coordinates(change);
}
