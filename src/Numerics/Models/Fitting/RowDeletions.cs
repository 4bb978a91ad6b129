using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fitting;

/// <summary>
/// What every single-row measure starts from. 1 − h and SS − e²/(1 − h) cancel for just the rows that matter most,
/// so for those few rows they are summed directly, at O(np) each, and where even that is mostly rounding they come from
/// a refit. Leverage includes that of absorbed effects. With instruments it is the second stage's, and nothing else
/// here applies.
/// </summary>
internal sealed class RowDeletions
{
    private const double CancellationRisk = 1e-3;

    // A direct sum that is this small a share of what cancels in it has lost six digits.
    private const double RefitShare = 1e-12;

    private readonly List<int> refitted = [];
    private readonly int degreesWithout;
    private readonly double[]? effectComplement;

    public RowDeletions(LinearFit fit)
    {
        degreesWithout = fit.ResidualDegrees - 1;
        Leverage = new double[fit.RowCount];
        Complement = new double[fit.RowCount];
        Predicted = new double[fit.RowCount];
        RssWithout = new double[fit.RowCount];
        effectComplement = fit.Factors.Absorbed?.Complement;
        SlopeLeverage = effectComplement is null ? Leverage : new double[fit.RowCount];
        Parallelism.ForChunks(fit.RowCount, (start, count) => FillClosedForms(fit, start, count));
        for (int row = 0; row < fit.RowCount; row++)
        {
            if (IsSingleton(row))
                (Leverage[row], Complement[row], Predicted[row], RssWithout[row]) = (1, 0, double.NaN, fit.Rss);
            else if (SlopeComplement(row) < CancellationRisk || RssWithout[row] < CancellationRisk * fit.Rss)
                SumDirectly(fit, row);
        }
    }

    /// <summary>h.</summary>
    public double[] Leverage { get; }

    /// <summary>
    /// The row's share of the information on the coefficients: ‖q‖² over 1 less its leverage in the effects. Without
    /// effects it is h, and for a singleton it is 0.
    /// </summary>
    public double[] SlopeLeverage { get; }

    /// <summary>1 − h; exactly 0 for a singleton, and where deleting the row costs rank.</summary>
    public double[] Complement { get; }

    /// <summary>The weighted residual from the fit without the row, e/(1 − h); NaN at leverage 1.</summary>
    public double[] Predicted { get; }

    /// <summary>
    /// The residual sum of squares without the row; exactly 0 where that fit is perfect, NaN where it loses rank.
    /// </summary>
    public double[] RssWithout { get; }

    /// <summary>The rows, rising, whose deletion keeps the rank but is beyond any update of this fit.</summary>
    public IReadOnlyList<int> Refitted => refitted;

    /// <summary>Whether the effects alone fit the row exactly, so that deleting it changes nothing.</summary>
    public bool IsSingleton(int row) => effectComplement is not null && effectComplement[row] == 0;

    /// <summary>Whether a coefficient cannot be estimated without the row.</summary>
    public bool CostsRank(int row) => Complement[row] == 0 && !IsSingleton(row);

    /// <summary>1 less <see cref="SlopeLeverage"/>, with no cancellation.</summary>
    public double SlopeComplement(int row) =>
        effectComplement is null ? Complement[row]
        : effectComplement[row] == 0 ? 1
        : Complement[row] / effectComplement[row];

    /// <summary>‖q‖²: the part of h that the columns add to the effects.</summary>
    public double SquaredLengthInQ(int row) => SlopeLeverage[row] * Free(row);

    /// <summary>s(i): σ estimated without the row. A singleton takes a parameter with it.</summary>
    public double SigmaWithout(int row) =>
        degreesWithout + (IsSingleton(row) ? 1 : 0) is > 0 and int degrees
            ? Math.Sqrt(RssWithout[row] / degrees)
            : double.NaN;

    /// <summary>For each coefficient, whether some row that costs rank has a part in it.</summary>
    public bool[] RestOnOneRow(LinearFit fit)
    {
        double[][] alone = [.. Enumerable.Range(0, fit.RowCount).Where(CostsRank).Select(fit.RowOfQ)];
        bool Rests(double[] inverse)
        {
            double noise = fit.SpanRounding * Vectors.Norm(inverse);
            return Array.Exists(alone, q => Math.Abs(Vectors.Dot(q, inverse)) > noise);
        }

        return Array.ConvertAll(fit.InverseRows, Rests);
    }

    private void FillClosedForms(LinearFit fit, int start, int count)
    {
        foreach (double[] column in fit.Q)
            Vectors.AddProduct(Leverage.AsSpan(start, count), column.AsSpan(start), column.AsSpan(start));
        for (int row = start; row < start + count; row++)
        {
            double free = Free(row);
            SlopeLeverage[row] = free == 0 ? 0 : Leverage[row] / free;
            Complement[row] = free - Leverage[row];
            Leverage[row] += 1 - free;
            Predicted[row] = fit.Residuals[row] / Complement[row];
            RssWithout[row] = fit.Rss - (fit.Residuals[row] * Predicted[row]);
        }
    }

    private void SumDirectly(LinearFit fit, int row)
    {
        // Deleting a row is adding its indicator as a predictor.
        var indicator = new double[fit.RowCount];
        indicator[row] = 1;
        fit.Factors.Remove(indicator);
        double complement = Vectors.SumOfSquares(indicator);
        double predicted = Vectors.Dot(indicator, fit.Residuals) / complement;
        Vectors.SetSum(indicator, fit.Residuals, -predicted, indicator);
        double rss = Vectors.SumOfSquares(indicator);

        bool mayCostRank = complement <= RefitShare * Free(row) || Math.Sqrt(complement) <= fit.SpanRounding;
        bool mayBePerfect = fit.ResidualDegrees > 1 && fit.FirstStage is null && rss < RefitShare * fit.Rss;
        if (fit.ResidualDegrees == 0)
            Set(row, 0, double.NaN, double.NaN);
        else if (mayCostRank || mayBePerfect)
            Refit(fit, row);
        else
            Set(row, complement, predicted, rss <= fit.RssFloor || fit.ResidualDegrees == 1 ? 0 : rss);
    }

    /// <summary>
    /// Let x and y be the row's values less what the effects predict of them from the other rows. It is predicted to
    /// within y − x′b, and the variance of that, 1/(1 − h), is the effects' own plus x′(X′X)⁻¹x.
    /// </summary>
    private void Refit(LinearFit fit, int row)
    {
        if (fit.RankLoss.RefitWithout([row]) is not { } rest)
        {
            Set(row, 0, double.NaN, double.NaN);
            return;
        }

        double BeyondEffects(double[] column) =>
            fit.Factors.Absorbed?.Predicted(column, row) ?? (column[row] * fit.Factors.RootWeight(row));
        double[] x = [.. fit.Factors.Kept.Select(j => BeyondEffects(fit.Factors.Design.Columns[j]))];
        var point = new double[x.Length];
        Vectors.AddCombination(point, x, rest.InverseRows, 0);
        double predicted = BeyondEffects(fit.Design.Response) - Vectors.Dot(x, rest.Estimates);
        Set(row, 1 / ((1 / Free(row)) + Vectors.SumOfSquares(point)), predicted, rest.Rss);
        refitted.Add(row);
    }

    private void Set(int row, double complement, double predicted, double rss)
    {
        (Leverage[row], Complement[row], Predicted[row], RssWithout[row]) = (
            1 - complement,
            complement,
            predicted,
            rss
        );
        SlopeLeverage[row] = 1 - SlopeComplement(row);
    }

    /// <summary>1 less the row's leverage in the effects.</summary>
    private double Free(int row) => effectComplement?[row] ?? 1;
}
