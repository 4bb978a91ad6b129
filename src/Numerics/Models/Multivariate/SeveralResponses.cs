using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Multivariate;

/// <summary>
/// Deletion measures for m responses on one design (Hossain and Naik 1989). All follow from the leverage and from
/// e′(E′E)⁻¹e, a row's leverage among the residuals, so they are exact without refits. At m = 1 they are the
/// usual ones, unsigned.
/// </summary>
internal sealed class SeveralResponses : IRefittable
{
    private const double Rounding = 1e-12;

    private readonly int parameters;
    private readonly int degrees;
    private readonly double[] residualLeverage;
    private Cholesky? scatter;

    /// <exception cref="BadInputException">The residuals' covariance is singular.</exception>
    public SeveralResponses(Design design, IReadOnlyList<(string Name, double[] Values)> responses)
    {
        Fits = [.. responses.Select(response => LinearFit.Of(design.WithResponse(response.Values)))];
        (parameters, degrees) = (Fits[0].ParameterCount, Fits[0].ResidualDegrees);
        if (degrees <= Fits.Length)
            throw new BadInputException(
                $"{Fits.Length} responses and {parameters} coefficients need at least {parameters + Fits.Length + 1} "
                    + $"rows, and there are {design.RowCount}. Use fewer responses or terms."
            );
        var basis = new OrthonormalBasis();
        residualLeverage = new double[design.RowCount];
        for (int k = 0; k < Fits.Length; k++)
        {
            if (Fits[k].IsPerfect || basis.Extend(Fits[k].Residuals, Rounding) <= 10 * Math.Sqrt(Fits[k].RssFloor))
                throw new BadInputException(
                    $"The response \"{responses[k].Name}\" is fitted perfectly by the terms and the earlier responses. "
                        + "Take it out of cbind()."
                );
            Vectors.AddProduct(residualLeverage, basis.Columns[k], basis.Columns[k]);
        }
    }

    public LinearFit[] Fits { get; }

    public int RowCount => residualLeverage.Length;

    /// <summary>Each response's coefficients in turn.</summary>
    public double[] Estimates => field ??= [.. Fits.SelectMany(fit => fit.Estimates)];

    public double RefitCost => Fits.Length * Math.Pow(parameters + Fits.Length, 3);

    /// <summary>
    /// Cook's distance measures the responses' moves together, against the covariance of their residuals.
    /// </summary>
    public Refit Without(params int[] rows)
    {
        var deleted = Array.ConvertAll(Fits, fit => fit.SetDeletion.Without(rows));
        double[] estimates = [.. deleted.SelectMany(one => one.Estimates)];
        if (deleted[0].LosesRank)
            return new(FitStatus.RankDeficient, estimates, double.NaN, double.NaN);
        scatter ??= Cholesky.Of(Fits.Length, (j, k) => Vectors.Dot(Fits[j].Residuals, Fits[k].Residuals));
        double Squares(int j) =>
            scatter is null
                ? double.NaN
                : Vectors.SumOfSquares(scatter.Forward(Array.ConvertAll(deleted, one => one.Shift![j])));
        return Refit.Of(estimates, double.NaN, Enumerable.Range(0, parameters).Sum(Squares) * degrees / parameters);
    }

    public double Leverage(int row) => Fits[0].Deletions.Leverage[row];

    /// <summary>√(e′S⁻¹e / (1 − h)).</summary>
    public double Standardized(int row) => Math.Sqrt(degrees * Share(row));

    /// <summary>The same with S from the other rows: the root of Hotelling's T².</summary>
    public double Studentized(int row) => Math.Sqrt((degrees - 1) * Share(row) / Rest(row));

    public double BonferroniP(int row)
    {
        if (double.IsNaN(Share(row)))
            return double.NaN;
        int errorDegrees = degrees - Fits.Length;
        double f = Share(row) / Rest(row) * errorDegrees / Fits.Length;
        return Math.Min(1, residualLeverage.Length * FisherF.Tail(f, Fits.Length, errorDegrees));
    }

    public double Cook(int row) => degrees * Share(row) * Leverage(row) / (Complement(row) * parameters);

    public double Dffits(int row) => Studentized(row) * Math.Sqrt(Leverage(row) / Complement(row));

    /// <summary>The determinant of the covariance of all the coefficients without the row, over that with it.</summary>
    public double Covratio(int row) =>
        Math.Pow(Rest(row) * Math.Pow(degrees / (degrees - 1.0), Fits.Length), parameters)
        / Math.Pow(Complement(row), Fits.Length);

    private double Complement(int row) =>
        Fits[0].Deletions.Complement[row] is > 0 and var complement ? complement : double.NaN;

    private double Share(int row) => residualLeverage[row] / Complement(row);

    /// <summary>The share of det E′E that is left without the row.</summary>
    private double Rest(int row) => 1 - Share(row) is var rest && rest < Rounding ? 0 : rest;
}
