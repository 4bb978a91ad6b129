using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Selection;

namespace Influence.Numerics.Fragility.Choice;

/// <summary>A model without some rows.</summary>
/// <param name="Rss">Its residual sum of squares.</param>
/// <param name="Error">How far rounding may have taken that.</param>
/// <param name="Excess">What its residuals have beyond the full fit's, as coordinates in Q.</param>
internal sealed record ModelWithout(double Rss, double Error, double[] Excess);

/// <summary>A choice of terms in the coordinates of the full fit's Q, so that it holds nothing for each row.</summary>
internal sealed class ReducedModel
{
    // More than the rounding in a sum of squares, as a share of it.
    private const double RssRounding = 1e-9;

    // A removal that leaves less of some direction is left to a refit.
    private const double LeastPivot = RankLoss.DoubtfulShare;

    private readonly LinearFit fit;
    private readonly double[][] basis;

    public ReducedModel(SelectionProblem selection, int[] terms)
    {
        (fit, Terms) = (selection.Fit, terms);
        var factors = selection.Space.Factorize(terms);
        double[] remainder = factors.Split(selection.Space.Compact.Response).Remainder;
        basis = [.. factors.Q.Columns.Select(column => column[..fit.Rank])];
        double rss = Vectors.SumOfSquares(remainder);
        Whole = new(rss, (RssRounding * rss) + (4 * Math.Sqrt(rss * fit.RssFloor)), remainder[..fit.Rank]);
    }

    public int[] Terms { get; }

    public int Columns => basis.Length;

    /// <summary>The model with every row.</summary>
    public ModelWithout Whole { get; }

    /// <summary>Every row's residual, whether or not it is kept.</summary>
    public double[] Residuals(ModelWithout without)
    {
        var residuals = new double[fit.RowCount];
        foreach (var (start, count) in Parallelism.Blocks(0, residuals.Length))
            fit.Expand(without.Excess, start, residuals.AsSpan(start, count));
        Vectors.AddScaled(residuals, 1, fit.Residuals);
        return residuals;
    }

    /// <summary>Null where the rows cost it rank, or nearly.</summary>
    public ModelWithout? Without(int[] rows)
    {
        double[][] points = Array.ConvertAll(rows, fit.RowOfQ);
        double[] residuals = [.. rows.Select((row, i) => fit.Residuals[row] + Vectors.Dot(points[i], Whole.Excess))];
        double[][] lost = Array.ConvertAll(basis, axis => Array.ConvertAll(points, point => Vectors.Dot(point, axis)));
        if (
            Cholesky.Of(Columns, (j, k) => (j == k ? 1 : 0) - Vectors.Dot(lost[j], lost[k]), LeastPivot)
            is not { } factor
        )
            return null;
        double[] scores = Array.ConvertAll(lost, column => Vectors.Dot(column, residuals));
        double[] move = factor.Solve(scores),
            excess = [.. Whole.Excess];
        Vectors.AddCombination(excess, move, basis, 0);
        double pivot = factor.Lower.Select(line => line[^1] * line[^1]).Append(1).Min();
        return new(
            Whole.Rss - Vectors.SumOfSquares(residuals) - Vectors.Dot(scores, move),
            Whole.Error / pivot,
            excess
        );
    }
}
