using Influence.Numerics.Absorbing;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;

namespace Influence.Numerics.Errors;

/// <summary>
/// The covariances of any model's coefficients that assume less than the classical one. A row's part in a coefficient
/// is its residual times the coefficient's sensitivity to it, both from the model's <see cref="Tangent"/>. Parts are
/// added within clusters, and the covariance is a sum of their products (Zeileis 2006).
/// </summary>
internal sealed class Sandwich(FittedModel model)
{
    // What the residuals of an iterated fit, or of one with several effects, may be off by, as a share of their length.
    private const double ResidualRounding = 1e-11;

    // Under this much work in all, threads cost more than they save.
    private const int LeastSharedRows = 2000;

    private readonly Tangent tangent = model.Tangent;
    private readonly Design design = model.Design;

    /// <summary>Whether the covariance needed a refit that did not converge.</summary>
    public bool HasFailedRefit { get; private set; }

    public BellMcCaffrey Reduced => field ??= new(tangent, design.Clusters!, design.Weights);

    /// <summary>
    /// The lower triangle of the covariance that the design asks for. It is NaN wherever it is undefined, and a
    /// variance that is zero to rounding is exactly 0.
    /// </summary>
    public double[][] Covariance()
    {
        double[][] covariance = Estimate();
        bool[]? isUndefined = design.Errors is ErrorKind.Hc2 or ErrorKind.Hc3 ? RestOnOneRow(tangent) : null;
        double[] rounding = Rounding(tangent, design.Clusterings.MinBy(clusters => clusters.Count));
        for (int j = 0; j < covariance.Length; j++)
        {
            covariance[j][j] =
                isUndefined?[j] is true ? double.NaN
                : Math.Abs(covariance[j][j]) <= rounding[j] ? 0
                : covariance[j][j];
        }

        return covariance;
    }

    /// <summary>The root of a variance. One that is zero or negative gives no standard error, and so no test.</summary>
    public static double StdError(double variance) => variance > 0 ? Math.Sqrt(variance) : double.NaN;

    /// <summary>
    /// Each coefficient's errors by every kind that has no clusters, in one pass over the rows. They are undefined as
    /// in <see cref="Covariance"/>.
    /// </summary>
    public static RobustErrors[] OfEveryKind(Tangent tangent)
    {
        double[][] residuals =
        [
            tangent.Residuals,
            WithLeverage(tangent, ErrorKind.Hc2),
            WithLeverage(tangent, ErrorKind.Hc3),
        ];
        double[] sums = Parallelism.SumChunks(residuals[0].Length, (first, rows) =>
            SumSquares(tangent, residuals, first, rows)
        );
        double[] rounding = Rounding(tangent, null);
        RobustErrors OfCoefficient(bool restsOnOneRow, int j)
        {
            double Error(int kind) =>
                tangent.Degrees == 0 || sums[j * residuals.Length] <= rounding[j] || (kind > 0 && restsOnOneRow)
                    ? double.NaN
                    : Math.Sqrt(sums[(j * residuals.Length) + kind]);
            return new(
                Error(0),
                Error(0) * Math.Sqrt((double)residuals[0].Length / tangent.Degrees),
                Error(1),
                Error(2)
            );
        }

        return [.. RestOnOneRow(tangent).Select(OfCoefficient)];
    }

    public static T[] ForClusters<T>(Grouping clusters, Func<int, T> work) =>
        clusters.Codes.Length > LeastSharedRows
            ? Parallelism.Map(clusters.Count, work)
            : Columns.Tabulate(clusters.Count, work);

    /// <summary>
    /// The variance that rounding alone can give each coefficient. A cluster's part is c′e over its rows. So errors in
    /// c and in e add at most their lengths times the other's, in the largest cluster.
    /// </summary>
    private static double[] Rounding(Tangent tangent, Grouping? clusters)
    {
        var (fit, residuals) = (tangent.Columns, tangent.Residuals);
        double longest = clusters is null
            ? Math.Max(residuals.Max(), -residuals.Min())
            : Math.Sqrt(clusters.Sums(Array.ConvertAll(residuals, residual => residual * residual)).Max());
        double largestShare = (clusters?.Sums(null).Max() ?? 1) / fit.RowCount;
        double error = ((fit.SpanRounding + ResidualRounding) * longest) + Math.Sqrt(fit.RssFloor * largestShare);
        return Array.ConvertAll(tangent.Directions, direction => error * error * Vectors.SumOfSquares(direction));
    }

    /// <summary>
    /// Such a coefficient has no error that divides by 1 − h, since that row's residual says nothing.
    /// </summary>
    private static bool[] RestOnOneRow(Tangent tangent) => tangent.Columns.Deletions.RestOnOneRow(tangent.Columns);

    private static double[] WithLeverage(Tangent tangent, ErrorKind kind)
    {
        double[] complements = tangent.Columns.Deletions.Complement,
            residuals = [.. tangent.Residuals];
        for (int row = 0; row < residuals.Length; row++)
        {
            double left = complements[row];
            residuals[row] = left == 0 ? 0 : residuals[row] / (kind == ErrorKind.Hc2 ? Math.Sqrt(left) : left);
        }

        return residuals;
    }

    /// <summary>The sums of squared parts, for each coefficient and then each set of residuals.</summary>
    private static double[] SumSquares(Tangent tangent, double[][] residuals, int first, int rows)
    {
        var sums = new double[tangent.Directions.Length * residuals.Length];
        var (sensitivities, buffer) = (new double[Parallelism.BlockRows], new double[Parallelism.BlockRows]);
        foreach (var (start, count) in Parallelism.Blocks(first, rows))
        {
            var parts = buffer.AsSpan(0, count);
            for (int j = 0; j < tangent.Directions.Length; j++)
            {
                tangent.Columns.Expand(tangent.Directions[j], start, sensitivities.AsSpan(0, count));
                for (int kind = 0; kind < residuals.Length; kind++)
                {
                    parts.Clear();
                    Vectors.AddProduct(parts, sensitivities, residuals[kind].AsSpan(start));
                    sums[(j * residuals.Length) + kind] += Vectors.SumOfSquares(parts);
                }
            }
        }

        return sums;
    }

    private double[][] Estimate()
    {
        var (n, clusters) = ((double)model.RowCount, design.Clusters);
        double fewest = design.Clusterings.Min(one => (double?)one.Count) ?? n;
        if (tangent.Degrees == 0 || fewest < 2)
            return Products(tangent.Residuals, double.NaN, null);
        return design.Errors switch
        {
            ErrorKind.Hc0 => Products(tangent.Residuals, 1, null),
            ErrorKind.Hc1 => Products(tangent.Residuals, n / tangent.Degrees, null),
            ErrorKind.Hc2 or ErrorKind.Hc3 => Products(WithLeverage(tangent, design.Errors), 1, null),
            ErrorKind.Cr1 => Clustered(fewest / (fewest - 1) * (n - 1) / (n - ChargedParameters())),
            ErrorKind.Cr2 => Products(Reduced.AdjustedResiduals(), 1, clusters),
            _ => Jackknife(clusters!),
        };
    }

    private double[][] Products(double[] residuals, double scale, Grouping? clusters)
    {
        double[] Parts(int j)
        {
            double[] parts = tangent.Sensitivities(j);
            for (int row = 0; row < parts.Length; row++)
                parts[row] *= residuals[row];
            return clusters?.Sums(parts) ?? parts;
        }

        double[][] covariance = Triangle.Gram(Columns.Tabulate(tangent.Directions.Length, Parts));
        Array.ForEach(covariance, row => Vectors.Scale(row, scale));
        return covariance;
    }

    /// <summary>Two-way clusters count the rows that share both twice (Cameron, Gelbach and Miller 2011).</summary>
    private double[][] Clustered(double scale)
    {
        double[][] By(Grouping clusters) => Products(tangent.Residuals, scale, clusters);
        return design.Clusterings is [var first, var second]
            ?
            [
                .. By(first)
                    .Zip(By(second), By(first.Cross(second)))
                    .Select(row => row.First.Plus(1, row.Second).Plus(-1, row.Third)),
            ]
            : By(design.Clusters!);
    }

    /// <summary>
    /// K, with the effects that are nested in the clusters counted as one, and their slopes in full: fixest's rule.
    /// </summary>
    private int ChargedParameters()
    {
        var fit = tangent.Columns;
        Grouping[] nested = [.. design.Absorbed.Where(effect => design.Clusterings.Any(effect.IsNestedIn))];
        int rank = nested switch
        {
            [] => 1,
            [var only] => only.Count,
            _ when nested.Length == design.Absorbed.Count && !design.AbsorbsSlopes => fit.AbsorbedRank,
            _ => new EffectSpace([.. nested.Select(effect => effect.WithoutSlopes())], null).Rank,
        };
        return fit.ParameterCount - rank + 1;
    }

    /// <summary>Undefined for a coefficient that has no estimate without some cluster.</summary>
    private double[][] Jackknife(Grouping clusters)
    {
        Refit Without(int cluster)
        {
            AmbientCancellation.Check();
            return model.EstimatesWithout(clusters.RowsOf(cluster).ToArray());
        }

        double[][] covariance = Triangle.Zero(model.Estimates.Length);
        foreach (var refit in ForClusters(clusters, Without))
        {
            double[] change = Columns.Tabulate(covariance.Length, j => refit.Estimate(j) - model.Estimates[j]);
            covariance.AddSquare((clusters.Count - 1.0) / clusters.Count, change);
            HasFailedRefit |= refit.Status == FitStatus.NotConverged;
        }
        return covariance;
    }
}

/// <summary>A coefficient's errors that allow for unequal variances (White 1980; MacKinnon and White 1985).</summary>
internal sealed record RobustErrors(double Hc0, double Hc1, double Hc2, double Hc3);
