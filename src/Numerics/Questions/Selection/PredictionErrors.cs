using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Selection;

/// <summary>
/// A model's weighted errors in predicting rows that it was not fitted to. NaN where leaving those rows
/// out costs it rank.
/// </summary>
/// <param name="Press">The sum of squares, leaving out one row at a time.</param>
/// <param name="CrossValidation">The mean square, leaving out one fold at a time.</param>
/// <param name="HoldOut">The mean square on the held-out rows.</param>
internal sealed record PredictionError(double Press, double CrossValidation, double HoldOut);

/// <summary>
/// Judges models on one seeded division of the rows, seldom with a refit: a block's predicted residuals are
/// (I − H_block)⁻¹e.
/// </summary>
internal sealed class PredictionErrors
{
    private readonly int folds;
    private readonly int heldOut;

    public PredictionErrors(Design design, int folds, double holdOutShare, int seed)
    {
        int[] order = [.. Enumerable.Range(0, design.RowCount)];
        var random = new Random(seed);
        for (int last = order.Length - 1; last > 0; last--)
        {
            int other = random.Next(last + 1);
            (order[last], order[other]) = (order[other], order[last]);
        }

        double[] Shuffle(double[] values) => Array.ConvertAll(order, row => values[row]);
        Shuffled =
            design.Absorbed.Count > 0
                ? design
                : new Design(
                    Shuffle(design.Response),
                    Array.ConvertAll(design.Columns, Shuffle),
                    design.ColumnNames,
                    design.Terms,
                    design.HasIntercept,
                    design.Weights is null ? null : Shuffle(design.Weights)
                );
        this.folds = Math.Min(folds, design.RowCount);
        heldOut = Math.Clamp((int)Math.Round(holdOutShare * design.RowCount), 1, design.RowCount);
    }

    /// <summary>
    /// The rows in random order, so that each fold, and the held-out rows at the start, are a run of them.
    /// </summary>
    public Design Shuffled { get; }

    public PredictionError Of(IReadOnlyList<int> terms)
    {
        var fit = LinearFit.Of(Shuffled.WithTerms(terms));

        // Random folds split the levels of absorbed effects, so they would not test prediction for new units.
        if (!fit.IsPlain)
            return new(Vectors.SumOfSquares(fit.Deletions.Predicted), double.NaN, double.NaN);
        int Start(int fold) => (int)((long)fold * fit.RowCount / folds);
        double crossValidation = Enumerable
            .Range(0, folds)
            .Sum(fold => SquaredError(fit, Start(fold), Start(fold + 1) - Start(fold)));
        return new PredictionError(
            Vectors.SumOfSquares(fit.Deletions.Predicted),
            crossValidation / fit.RowCount,
            SquaredError(fit, 0, heldOut) / heldOut
        );
    }

    /// <summary>
    /// With Q the block's rows, its predicted residuals are e + Q(I − Q′Q)⁻¹Q′e, here by Cholesky's method.
    /// </summary>
    private static double SquaredError(LinearFit fit, int start, int count)
    {
        double Product(int j, ReadOnlySpan<double> other) => Vectors.Dot(fit.Q[j].AsSpan(start, count), other);
        if (Enumerable.Range(start, count).Any(fit.Deletions.CostsRank))
            return double.NaN;
        double Entry(int j, int k) => (j == k ? 1 : 0) - Product(j, fit.Q[k].AsSpan(start));
        if (Cholesky.Of(fit.Rank, Entry, RankLoss.DoubtfulShare) is not { } factor)
            return ByRefit(fit, [.. Enumerable.Range(start, count)]);
        double[] errors = fit.Residuals[start..(start + count)];
        double[] move = factor.Solve([.. Enumerable.Range(0, fit.Rank).Select(j => Product(j, errors))]);
        for (int j = fit.Rank - 1; j >= 0; j--)
            Vectors.AddScaled(errors, move[j], fit.Q[j].AsSpan(start));
        return Vectors.SumOfSquares(errors);
    }

    private static double ByRefit(LinearFit fit, int[] rows) =>
        fit.RankLoss.RefitWithout(rows) is { } rest
            ? rows.Sum(row => Math.Pow(rest.Locate(fit.Design, row).Residual, 2))
            : double.NaN;
}
