using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Subsets;

/// <summary>
/// The fit without a set of rows I, and every measure of the set, from the factor LL′ = I − H_I. It depends on the set
/// alone, and sets that differ only by copies of a row get the same bits. Where forming I − H_I would cancel, L comes
/// from the rows' indicators instead, at O(np) a row. Where those cancel too, the measures come from a refit.
/// </summary>
internal sealed class SetFit
{
    private const double CancellationRisk = 1e-4;

    // What is left of a vector keeps ten digits down to this share of its length.
    private const double LeastLength = 1e-6;

    private readonly RowGeometry geometry;
    private readonly LinearFit fit;
    private readonly int[] rows;
    private readonly double[][] points,
        lower;
    private readonly double[] whitened;
    private readonly LinearFit? refit;
    private double? rssWithout;

    /// <summary>Takes distinct rows, counted from 0.</summary>
    public SetFit(RowGeometry geometry, int[] set)
    {
        this.geometry = geometry;
        fit = geometry.Fit;
        rows = [.. set];
        Array.Sort(rows, geometry.CompareRows);
        points = Array.ConvertAll(rows, geometry.Point);
        lower = new double[rows.Length][];
        whitened = Array.ConvertAll(rows, geometry.Residual);
        if (Array.Exists(rows, fit.Deletions.CostsRank))
            LosesRank = true;
        else if (!FactorBlock() && (fit.RankLoss.IsKnown(rows) || !FactorIndicators(lower, whitened, out _)))
            LosesRank = (refit = fit.RankLoss.RefitWithout(rows)) is null;
    }

    /// <summary>Whether the other rows cannot estimate every coefficient. Nothing else is then defined.</summary>
    public bool LosesRank { get; }

    /// <summary>R(b − b(I)): the move of the coefficients in Q's coordinates.</summary>
    public double[] Shift
    {
        get
        {
            if (refit is not null)
                return fit.Factors.Coordinates(fit.Estimates.Plus(-1, refit.Estimates));
            double[] predicted = [.. whitened];
            Cholesky.Backward(lower, predicted);
            return Combine(predicted);
        }
    }

    /// <summary>Σ q e: the move to first order.</summary>
    public double[] Gradient => Combine(Array.ConvertAll(rows, geometry.Residual));

    public double[] Estimates =>
        refit?.Estimates ?? [.. fit.Estimates.Zip(fit.Factors.Solve(Shift), (estimate, change) => estimate - change)];

    private int Degrees => fit.ResidualDegrees - rows.Length;

    private double Drop => refit is null ? Vectors.SumOfSquares(whitened) : Math.Max(0, fit.Rss - refit.Rss);

    private double RssWithout =>
        rssWithout ??= refit?.Rss ?? (fit.Rss - Drop >= CancellationRisk * fit.Rss ? fit.Rss - Drop : SumDirectly());

    /// <summary>
    /// Numbers whose product is the root of det(I − H_I), which is det X′X without the set over that with it.
    /// </summary>
    private IEnumerable<double> Roots =>
        refit?.Factors.R.Zip(fit.Factors.R, (without, with) => without[^1] / with[^1]) ?? lower.Select(row => row[^1]);

    private double Determinant => Roots.Aggregate(1.0, (product, root) => product * root * root);

    private double LogCovratio =>
        (fit.ParameterCount * Math.Log(RssWithout / Degrees / (fit.Rss / fit.ResidualDegrees)))
        - (2 * Roots.Sum(Math.Log));

    public double Value(SetMeasure measure) =>
        LosesRank
            ? double.NaN
            : measure switch
            {
                SetMeasure.Cook => Vectors.SumOfSquares(Shift) * fit.ResidualDegrees / (fit.ParameterCount * fit.Rss),
                SetMeasure.Mdffit => Vectors.Dot(Gradient, Shift),
                SetMeasure.Outlier => Drop / rows.Length / (RssWithout / Degrees),
                SetMeasure.Covratio => Math.Exp(LogCovratio),
                SetMeasure.AndrewsPregibon => Determinant * RssWithout / fit.Rss,
                SetMeasure.Wilks => Wilks(),
                SetMeasure.Mewdffit => SquaredSum(geometry.Effect),
                _ => Potential(),
            };

    /// <summary>The measure turned so that lower is better.</summary>
    public double Key(SetMeasure measure) =>
        measure switch
        {
            SetMeasure.AndrewsPregibon or SetMeasure.Wilks => Value(measure),
            SetMeasure.Covratio => -Math.Abs(LogCovratio),
            _ => -Value(measure),
        };

    private double Wilks()
    {
        double between = SquaredSum(geometry.Centred) * fit.RowCount / rows.Length / (fit.RowCount - rows.Length);
        return Math.Max(0, 1 - between);
    }

    private double SquaredSum(Func<int, double[]> point) => Vectors.SumOfSquares(RowGeometry.Sum(rows.Select(point)));

    private double[] Combine(double[] weights)
    {
        var sum = new double[fit.Rank];
        for (int i = 0; i < rows.Length; i++)
            Vectors.AddScaled(sum, weights[i], points[i]);
        return sum;
    }

    // The squared singular values of L⁻¹Q_I are λ/(1 − λ), with no subtraction from 1. So are those of the rows in the
    // coordinates of the refit.
    private double Potential()
    {
        if (refit is not null)
            return Jacobi.LargestEigenvalue(Array.ConvertAll(rows, row => refit.Locate(fit.Design, row).Point));
        var columns = new double[fit.Rank][];
        for (int j = 0; j < columns.Length; j++)
            Cholesky.Forward(lower, columns[j] = Array.ConvertAll(points, point => point[j]));
        if (columns.Length <= rows.Length)
            return Jacobi.LargestEigenvalue(columns);
        double[][] transposed = [.. rows.Select((_, i) => Array.ConvertAll(columns, column => column[i]))];
        return Jacobi.LargestEigenvalue(transposed);
    }

    private bool FactorBlock()
    {
        for (int i = 0; i < rows.Length; i++)
        {
            lower[i] = new double[i + 1];
            for (int j = 0; j < i; j++)
                lower[i][j] = -Vectors.Dot(points[i], points[j]);
            lower[i][i] = fit.Deletions.Complement[rows[i]];
        }

        if (!Cholesky.TryFactor(lower))
            return false;
        double determinant = lower.Aggregate(1.0, (product, row) => product * row[^1] * row[^1]);
        double volume = rows.Aggregate(determinant, (scaled, row) => scaled / Math.Sqrt(fit.Deletions.Complement[row]));
        if (volume < CancellationRisk)
            return false;
        Cholesky.Forward(lower, whitened);
        return true;
    }

    // Deleting rows is adding their indicators as predictors.
    private bool FactorIndicators(double[][] factor, double[] effects, out double rss)
    {
        rss = double.NaN;
        var basis = new OrthonormalBasis();
        for (int i = 0; i < rows.Length; i++)
        {
            var indicator = new double[fit.RowCount];
            indicator[rows[i]] = 1;
            fit.Factors.Q.Remove(indicator);
            double[] coordinates = basis.Remove(indicator);
            double norm = Vectors.Norm(indicator);
            factor[i] = [.. coordinates, norm];
            Cholesky.Backward(factor, coordinates);
            if (norm <= Math.Max(LeastLength, fit.SpanRounding) * Math.Sqrt(1 + Vectors.SumOfSquares(coordinates)))
                return false;
            basis.Append(indicator, norm);
        }

        double[] residuals = [.. fit.Residuals];
        basis.Remove(residuals).CopyTo(effects, 0);
        rss = Vectors.SumOfSquares(residuals);
        return true;
    }

    private double SumDirectly() =>
        FactorIndicators(new double[rows.Length][], new double[rows.Length], out double rss)
        && rss > Math.Max(fit.RssFloor, LeastLength * LeastLength * fit.Rss)
            ? rss
            : fit.RankLoss.RefitWithout(rows)?.Rss ?? double.NaN;
}
