using Influence.Numerics.Algebra;
using Influence.Numerics.Errors;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Models;

/// <summary>
/// The weighted least-squares problem that touches a model at its estimate (Cook and Weisberg 1982, 5.3). A change d in
/// the coefficients has the coordinates R d, in which the confidence ellipsoid is a sphere.
/// </summary>
internal sealed class Tangent
{
    private readonly QrFactors factors;

    public Tangent(QrFactors factors, double dispersion)
    {
        (this.factors, Dispersion) = (factors, dispersion);
        StdErrors = Inference.StdErrorsOf(factors, dispersion);
    }

    /// <summary>The fit of a response of zeros, for what depends on the weighted columns alone.</summary>
    public LinearFit Columns => field ??= LinearFit.On(factors, new double[factors.Design.RowCount]);

    public QrFactors Factors => factors;

    public IReadOnlyList<double[]> Q => factors.Q.Columns;

    /// <summary>NaN where it cannot be estimated.</summary>
    public double Dispersion { get; }

    public double[] Leverage => Columns.Deletions.Leverage;

    public double[] StdErrors { get; }

    /// <summary>1 − h, and undefined at leverage 1, as every deletion measure then is.</summary>
    public double Complement(int row) =>
        Columns.Deletions.CostsRank(row) ? double.NaN : Columns.Deletions.Complement[row];

    public double Standardize(int row, double residual) => residual / Math.Sqrt(Dispersion * Complement(row));

    /// <summary>One Gauss–Newton step away from a row with this weighted residual.</summary>
    public double[] Step(int row, double residual) => Q.Row(row).Scaled(residual / Complement(row));

    public double Cook(double[] coordinates) => Vectors.SumOfSquares(coordinates) / (coordinates.Length * Dispersion);

    /// <summary>Each coefficient as a combination of the coordinates.</summary>
    public double[][] InverseRows() => factors.InverseRows();

    public double[] Change(double[] coordinates) => factors.Solve(coordinates);

    public double[] Coordinates(double[] change) => factors.Coordinates(change);
}
