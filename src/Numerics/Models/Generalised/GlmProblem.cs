using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Generalised;

/// <summary>A row's part in the likelihood, with derivatives taken along the linear predictor.</summary>
/// <param name="Pearson">The residual over its standard deviation at dispersion 1.</param>
/// <param name="Score">The first derivative of the log likelihood.</param>
/// <param name="Expected">The expected information, which is the working weight.</param>
/// <param name="Observed">The observed information; the same for a canonical link.</param>
internal readonly record struct RowTerms(double Pearson, double Score, double Expected, double Observed);

/// <summary>
/// A generalised linear model. A binomial response is a proportion, and its weight counts the trials.
/// </summary>
internal sealed record GlmProblem(Design Design, double[] Offset, Family Family, Link Link)
{
    // Between these, a row's information times the squares of its values neither vanishes nor overflows.
    public const double LeastInformation = 1e-150;
    public const double MostInformation = 1e150;

    public int RowCount => Design.RowCount;

    /// <summary>
    /// The size of a Pearson residual as large as the response. Only the Gaussian family's have units.
    /// </summary>
    public double Unit() => Family == Family.Gaussian ? Math.Max(double.Epsilon, Design.Response.Max(Math.Abs)) : 1;

    public double Weight(int row) => Design.Weights?[row] ?? 1;

    /// <summary>The row's deviance; infinite where the link allows no mean.</summary>
    public double Deviance(int row, double eta) =>
        Link.IsPositive && !(eta > 0)
            ? double.PositiveInfinity
            : Weight(row) * Family.Deviance(Design.Response[row], eta, Link);

    public double Deviance(double[] eta) => Enumerable.Range(0, RowCount).Sum(row => Deviance(row, eta[row]));

    public RowTerms Terms(int row, double eta)
    {
        var mean = Link.At(Link.IsPositive && !(eta > 0) ? double.NaN : eta);
        var (residual, variance, slope) = Family.Spread(Design.Response[row], mean);
        double weight = Weight(row),
            ratio = mean.Slope / variance,
            expected = weight * ratio * mean.Slope;
        return new(
            residual * Math.Sqrt(weight / variance),
            weight * residual * ratio,
            expected,
            expected - (weight * residual * ((mean.Curvature / variance) - (ratio * ratio * slope)))
        );
    }

    public RowTerms[] Terms(double[] eta) => Columns.Tabulate(RowCount, row => Terms(row, eta[row]));

    /// <summary>The factors of some columns, the intercept first, with each row weighted by its information.</summary>
    public QrFactors WeightedBy(double[] information, IReadOnlyList<int> columns) =>
        new(
            new Design(
                Design.Response,
                [.. columns.Select(j => Design.Columns[j])],
                [.. columns.Select(j => Design.ColumnNames[j])],
                [],
                Design.HasIntercept,
                Array.ConvertAll(information, value => Math.Max(value, LeastInformation))
            )
        );

    public GlmProblem Without(int[] rows) =>
        this with
        {
            Design = Design.WithoutRows(rows),
            Offset = Offset.At(Columns.Others(RowCount, rows)),
        };
}
