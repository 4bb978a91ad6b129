using Influence.Numerics.Absorbing;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Errors;

/// <summary>
/// Clustered errors whose variance is unbiased under a working model of independent rows (Bell and McCaffrey 2002;
/// Pustejovsky and Tipton 2018). Let V be the weighted residuals' covariance in a cluster, where the weighted errors
/// have variances Φ. Those residuals are multiplied by √Φ (TVT)^−½ T, with T the working standard deviations over the
/// roots of the weights. As in R's clubSandwich, a family's working variances are its own, and least squares takes
/// them as equal whatever the weights.
/// </summary>
internal sealed class BellMcCaffrey
{
    // An eigenvalue is zero under the first share of the least entry on the diagonal, or the second of the greatest.
    private const double NullShare = 1e-10;
    private const double RoundingShare = 1e-14;

    private readonly Tangent tangent;
    private readonly Grouping clusters;
    private readonly ResidualCovariance covariance;
    private readonly double[]? scales;
    private readonly Lazy<ClusterProducts> products;

    public BellMcCaffrey(Tangent tangent, Grouping clusters, double[]? weights)
    {
        (this.tangent, this.clusters) = (tangent, clusters);
        scales = tangent.Variances?.Invoke() ?? weights?.Select(weight => 1 / Math.Sqrt(weight)).ToArray();
        covariance = new(tangent.Factors.Absorbed, tangent.Q, tangent.Variances is null ? weights : null);
        products = new(() => new(covariance));
    }

    public double[] AdjustedResiduals()
    {
        var adjusted = new double[tangent.Residuals.Length];
        ForClusters(block =>
        {
            double[] own = InverseRoot(block, row => Scale(row) * tangent.Residuals[row]);
            foreach (var (place, row) in block.Rows.Index())
                adjusted[row] = Deviation(row) * own[place];
            return true;
        });
        return adjusted;
    }

    /// <summary>
    /// Satterthwaite's degrees of freedom. A coefficient's variance is Σ(a′e)² over the clusters. With Ω the
    /// covariance of those terms, it has the mean and variance of a multiple of χ² on (tr Ω)²/‖Ω‖² degrees.
    /// </summary>
    public double Degrees(int coefficient, int mostInPairs = ClusterProducts.MostInPairs)
    {
        double[] sensitivities = tangent.Sensitivities(coefficient);
        var terms = ForClusters(block =>
        {
            double[] a = InverseRoot(block, row => Deviation(row) * sensitivities[row]);
            double squares = 0;
            foreach (var (place, row) in block.Rows.Index())
                squares += Math.Pow(Deviation(row) * (a[place] *= Scale(row)), 2);
            return (squares, block.Project(a));
        });
        var (trace, sumOfSquares) = products.Value.Of(terms, mostInPairs);
        return trace * trace / sumOfSquares;
    }

    private double Scale(int row) => scales?[row] ?? 1;

    private double Deviation(int row) => covariance.Variances is { } variances ? Math.Sqrt(variances[row]) : 1;

    private T[] ForClusters<T>(Func<ResidualBlock, T> work) =>
        Sandwich.ForClusters(clusters, cluster => work(new(covariance, clusters.RowsOf(cluster).ToArray())));

    /// <summary>(TVT)^−½ times a vector, by the generalised inverse.</summary>
    private double[] InverseRoot(ResidualBlock block, Converter<int, double> entry)
    {
        double[] own = Array.ConvertAll(block.Rows, Scale),
            diagonal = Array.ConvertAll(block.Rows, row => Math.Pow(Scale(row) * Deviation(row), 2));
        double least = Math.Max(NullShare * diagonal.Min(), RoundingShare * diagonal.Max());
        double[] Scaled(double[] vector)
        {
            var product = new double[vector.Length];
            Vectors.AddProduct(product, own, vector);
            return product;
        }

        return Lanczos.Apply(
            vector => Scaled(block.Times(Scaled(vector))),
            value => value > least ? 1 / Math.Sqrt(value) : 0,
            Array.ConvertAll(block.Rows, entry)
        );
    }
}
