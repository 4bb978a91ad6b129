using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Generalised.Kernels;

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

    // Of the terms that cancel in a deviance: far more than their rounding.
    private const double RoundingShare = 1e-11;

    /// <summary>Where the weights are case weights times numbers of trials, the case weights.</summary>
    public double[]? CaseWeights { get; init; }

    public int RowCount => Design.RowCount;

    /// <summary>
    /// The size of a Pearson residual as large as the response. Only the Gaussian family's have units.
    /// </summary>
    public double Unit() => Family == Family.Gaussian ? Math.Max(double.Epsilon, Design.Response.Max(Math.Abs)) : 1;

    public double Weight(int row) => Design.Weights?[row] ?? 1;

    /// <summary>Far more than the rounding in a deviance.</summary>
    public double Rounding() =>
        RoundingShare * Design.Response.Select((y, row) => Weight(row) * Family.Magnitude(y)).Sum();

    /// <summary>The family's, for quick fits. Those need every column written out, so effects have none.</summary>
    public RowLoss? RowLoss() => Design.Absorbed.Count == 0 ? Family.RowLoss?.Invoke(this) : null;

    public double[] StartingMeans() =>
        Columns.Tabulate(RowCount, row => Family.Start(Design.Response[row], Weight(row)));

    /// <summary>The largest move of a linear predictor, as a share of that predictor and its natural unit.</summary>
    public double SizeOfStep(double[] shift, double[] eta)
    {
        double size = 0,
            unit = Link.IsPositive ? 0
            : Link == Link.Linear ? Unit()
            : 1;
        for (int row = 0; row < shift.Length; row++)
            size = Math.Max(size, Math.Abs(shift[row]) / (Math.Abs(eta[row]) + unit));
        return size;
    }

    /// <summary>The row's deviance; infinite where the link allows no mean.</summary>
    public double Deviance(int row, double eta) =>
        Link.IsPositive && !(eta > 0)
            ? double.PositiveInfinity
            : Weight(row) * Family.Deviance(Design.Response[row], eta, Link);

    public double Deviance(double[] eta) =>
        Parallelism.SumChunks(RowCount, (start, count) =>
            [Enumerable.Range(start, count).Sum(row => Deviance(row, eta[row]))]
        )[0];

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

    public RowTerms[] Terms(double[] eta)
    {
        var terms = new RowTerms[RowCount];
        Parallelism.ForChunks(RowCount, (start, count) =>
        {
            for (int row = start; row < start + count; row++)
                terms[row] = Terms(row, eta[row]);
        });
        return terms;
    }

    /// <summary>The variance of a response at dispersion 1.</summary>
    public double Variance(int row, double eta) =>
        Family.Spread(Design.Response[row], Link.At(eta)).Variance / Weight(row);

    /// <summary>The factors of some columns, the intercept first, with each row weighted by its information.</summary>
    public QrFactors WeightedBy(double[] information, IReadOnlyList<int> columns) =>
        new(
            Design
                .WithColumns(
                    [.. columns.Select(j => Design.Columns[j])],
                    [.. columns.Select(j => Design.ColumnNames[j])]
                )
                .WithWeights(Array.ConvertAll(information, value => Math.Max(value, LeastInformation)))
        );

    public GlmProblem Without(int[] rows)
    {
        int[] others = Columns.Others(RowCount, rows);
        return this with
        {
            Design = Design.WithoutRows(rows),
            Offset = Offset.At(others),
            CaseWeights = CaseWeights?.At(others),
        };
    }
}
