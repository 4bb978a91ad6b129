using Influence.Numerics.Fitting;
using MathNet.Numerics.LinearAlgebra;

namespace Influence.Numerics.Tests.Reference;

/// <summary>
/// A design with effects, instruments and standard errors, fitted from the textbook: every dummy is written out, and
/// projections are dense matrices from Math.NET's singular value decomposition.
/// </summary>
internal sealed class WrittenOut
{
    private readonly Design design;
    private readonly int[] rows;
    private readonly Matrix<double> sensitivities;
    private readonly Matrix<double> hat;

    public WrittenOut(Design design, params int[] without)
    {
        this.design = design;
        rows = [.. Enumerable.Range(0, design.RowCount).Except(without)];
        var effects = Projection(design.Absorbed.SelectMany(Dummies));
        var within = Matrix<double>.Build.DenseIdentity(rows.Length) - effects;
        var x = within * Weighted(design.Columns);
        var predicted = x;
        if (design.Instruments is { } set)
        {
            double[][] all =
            [
                .. design.Absorbed.SelectMany(Dummies),
                .. design.Columns[..^set.EndogenousCount],
                .. set.Columns,
            ];
            predicted = Projection(all) * x;
        }

        LosesRank = predicted.Svd(false).S.Count(value => value > 1e-8) < x.ColumnCount;
        if (LosesRank)
            return;
        var y = within * Weighted([design.Response]).Column(0);
        sensitivities = predicted.PseudoInverse();
        Estimates = sensitivities * y;
        Residuals = y - (x * Estimates);
        hat = effects + (predicted * sensitivities);
        Leverage = hat.Diagonal();
        ParameterCount = (int)Math.Round(Leverage.Sum());
        Information = predicted.TransposeThisAndMultiply(predicted);
    }

    public bool LosesRank { get; }

    public Vector<double> Estimates { get; }

    public Vector<double> Residuals { get; }

    public Vector<double> Leverage { get; }

    public Matrix<double> Information { get; }

    public int ParameterCount { get; }

    public int ResidualDegrees => rows.Length - ParameterCount;

    public int TestDegrees => design.Clusterings.Min(by => (int?)ClustersBy(by).Length - 1) ?? ResidualDegrees;

    public double Rss => Residuals.DotProduct(Residuals);

    public double Sigma => Math.Sqrt(Rss / ResidualDegrees);

    private int[][] Clusters => ClustersBy(design.Clusters);

    private Vector<double> Roots =>
        field ??= Vector<double>.Build.Dense(rows.Length, i => Math.Sqrt(design.Weights?[rows[i]] ?? 1));

    /// <summary>From the unweighted errors to the unweighted residuals.</summary>
    private Matrix<double> ResidualMaker =>
        field ??= hat.MapIndexed((i, k, h) => ((i == k ? 1 : 0) - h) * Roots[k] / Roots[i], Zeros.Include);

    public double Cook(WrittenOut without)
    {
        var change = Estimates - without.Estimates;
        return change * Information * change / (change.Count * Sigma * Sigma);
    }

    public double StdError(int j)
    {
        double n = rows.Length;
        double Score(int i) => sensitivities[j, i] * Residuals[i];
        double Hc(int power) =>
            Leverage.Select((h, i) => h > 1 - 1e-9 ? 0 : Score(i) * Score(i) / Math.Pow(1 - h, power)).Sum();
        double By(params Grouping[] ways) => ClustersBy(ways).Sum(one => Math.Pow(one.Sum(Score), 2));
        double Clustered() => design.Clusterings is [var a, var b] ? By(a) + By(b) - By(a, b) : By(design.Clusters);
        double Share() => (Clusters.Length - 1.0) / Clusters.Length;
        double Jackknifed(int[] cluster)
        {
            int[] left = [.. rows.Except(cluster.Select(place => rows[place]))];
            var refit = new WrittenOut(design, [.. Enumerable.Range(0, design.RowCount).Except(left)]);
            return refit.LosesRank ? double.NaN : Math.Pow(refit.Estimates[j] - Estimates[j], 2);
        }

        return Math.Sqrt(
            design.Errors switch
            {
                ErrorKind.Classical => Sigma * Sigma * Information.Inverse()[j, j],
                ErrorKind.Hc0 => Hc(0),
                ErrorKind.Hc1 => Hc(0) * n / ResidualDegrees,
                ErrorKind.Hc2 => Hc(1),
                ErrorKind.Hc3 => Hc(2),
                ErrorKind.Cr1 => Clustered() * (TestDegrees + 1) / TestDegrees * (n - 1) / (n - Charged()),
                ErrorKind.Cr2 => Adjusted(j).Sum(a => Math.Pow(a * Residuals.PointwiseDivide(Roots), 2)),
                _ => Share() * Clusters.Sum(Jackknifed),
            }
        );
    }

    /// <summary>With <c>cr2</c>, Satterthwaite's.</summary>
    public double DegreesOf(int j)
    {
        if (design.Errors != ErrorKind.Cr2)
            return TestDegrees;
        var onErrors = Matrix<double>.Build.DenseOfRowVectors(Adjusted(j)) * ResidualMaker;
        var covariance = onErrors.TransposeAndMultiply(onErrors);
        return Math.Pow(covariance.Trace() / covariance.FrobeniusNorm(), 2);
    }

    /// <summary>What each cluster's part in <c>cr2</c> takes of the unweighted residuals.</summary>
    private IEnumerable<Vector<double>> Adjusted(int j)
    {
        var covariance = ResidualMaker.TransposeAndMultiply(ResidualMaker);
        foreach (int[] cluster in Clusters)
        {
            var block = Matrix<double>.Build.Dense(cluster.Length, cluster.Length, (a, b) =>
                covariance[cluster[a], cluster[b]]
            );
            var svd = block.Svd();
            var inverseRoots = Matrix<double>.Build.DiagonalOfDiagonalVector(
                svd.S.Map(value => value > 1e-10 ? 1 / Math.Sqrt(value) : 0)
            );
            var own =
                svd.U
                * inverseRoots
                * svd.U.Transpose()
                * Vector<double>.Build.Dense([.. cluster.Select(i => sensitivities[j, i] * Roots[i])]);
            yield return Vector<double>.Build.DenseOfIndexed(rows.Length, cluster.Zip(own));
        }
    }

    /// <summary>Each cluster's places among the rows that are left.</summary>
    private int[][] ClustersBy(params Grouping[] ways) =>
        [
            .. rows.Index()
                .GroupBy(row => (ways[0].Codes[row.Item], ways[^1].Codes[row.Item]), row => row.Index)
                .Select(one => one.ToArray()),
        ];

    private double Charged()
    {
        bool IsNested(Grouping effect) =>
            design.Clusterings.Any(by => ClustersBy(effect, by).Length == ClustersBy(effect).Length);
        Grouping[] nested = [.. design.Absorbed.Where(IsNested).Select(effect => effect.WithoutSlopes())];
        return nested.Length == 0
            ? ParameterCount
            : ParameterCount - Math.Round(Projection(nested.SelectMany(Dummies)).Trace()) + 1;
    }

    private static IEnumerable<double[]> Dummies(Grouping effect) =>
        Enumerable
            .Range(0, effect.Count)
            .SelectMany(
                _ => effect.Slopes.Prepend(null),
                (level, slope) => effect.Codes.Select((code, row) => code == level ? slope?[row] ?? 1 : 0).ToArray()
            );

    private Matrix<double> Weighted(double[][] columns) =>
        Matrix<double>.Build.Dense(rows.Length, columns.Length, (i, j) =>
            columns[j][rows[i]] * Math.Sqrt(design.Weights?[rows[i]] ?? 1)
        );

    private Matrix<double> Projection(IEnumerable<double[]> columns)
    {
        if (columns.ToArray() is not [_, ..] some)
            return Matrix<double>.Build.Dense(rows.Length, rows.Length);
        var svd = Weighted(some).Svd();
        var basis = svd.U.SubMatrix(0, rows.Length, 0, svd.S.Count(value => value > 1e-8));
        return basis.TransposeAndMultiply(basis);
    }
}
