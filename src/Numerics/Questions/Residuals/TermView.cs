using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Residuals;

/// <summary>
/// One term against the residuals, a row at a time: the coordinates of its added-variable, partial-residual and
/// augmented partial-residual plots (Cook and Weisberg 1982, 2.3; Mallows 1986). A term of several columns is seen
/// through its fitted effect.
/// </summary>
internal sealed class TermView
{
    private const double LeastNewShare = 1e-9;

    private readonly LinearFit fit;
    private readonly double[][] q;
    private readonly int[] places;
    private readonly double[][] columns;
    private readonly double[] means;
    private readonly double[] added;
    private (double Slope, double Curvature, double[] Explained)? quadratic;

    private TermView(LinearFit fit, Term term, int[] places)
    {
        (this.fit, this.places, Term) = (fit, places, term);
        q = [.. fit.Q];
        columns = Array.ConvertAll(places, place => fit.Design.Columns[fit.Factors.Kept[place]]);
        means = Array.ConvertAll(places, place =>
            fit.Design.HasIntercept ? fit.Factors.R[place][0] / fit.Factors.R[0][0] : 0
        );
        var lost = new OrthonormalBasis();
        foreach (int place in places)
            lost.Extend(fit.InverseRows[place]);

        // What the other terms leave of the column, or of the term's effect.
        added = new double[fit.Rank];
        double[] weights = IsSingle ? [1 / Vectors.Norm(fit.InverseRows[places[0]])] : lost.Remove([.. fit.Effects]);
        for (int index = 0; index < weights.Length; index++)
            Vectors.AddScaled(added, weights[index], lost.Columns[index]);
    }

    public Term Term { get; }

    public bool IsSingle => places.Length == 1;

    /// <summary>The slope of the line in the first two plots.</summary>
    public double Slope => IsSingle ? fit.Estimates[places[0]] : 1;

    /// <summary>The value of <see cref="Value"/> at which the term's effect is taken as zero.</summary>
    public double Centre => IsSingle ? means[0] : 0;

    /// <summary>The rise in the residual sum of squares without the term.</summary>
    public double Importance => Slope * Slope * Vectors.SumOfSquares(added);

    /// <summary>Whether <see cref="AddSquares"/> found that the term's square adds something to the model.</summary>
    public bool IsAugmented => quadratic is not null;

    public static TermView[] Of(LinearFit fit) =>
        [
            .. fit
                .Design.Terms.Select(term => (Term: term, Places: fit.CoefficientsOf(term)))
                .Where(term => term.Places.Length > 0)
                .Select(term => new TermView(fit, term.Term, term.Places)),
        ];

    /// <summary>
    /// Fits, for each single column in turn, the model with its square added, all in one pass over Q.
    /// </summary>
    public static void AddSquares(LinearFit fit, IEnumerable<TermView> views)
    {
        TermView[] single = [.. views.Where(view => view.IsSingle && fit.ResidualDegrees > 1 && fit.IsPlain)];
        int stride = fit.Rank + 2;
        double[] sums = Parallelism.SumChunks(fit.RowCount, (first, count) =>
        {
            double[] totals = new double[single.Length * stride],
                buffer = new double[Parallelism.BlockRows];
            foreach (var (start, length) in Parallelism.Blocks(first, count))
            {
                for (int index = 0; index < single.Length; index++)
                    single[index].SumSquare(start, buffer.AsSpan(0, length), totals.AsSpan(index * stride, stride));
            }

            return totals;
        });
        for (int index = 0; index < single.Length; index++)
        {
            double[] explained = sums[(index * stride)..(((index + 1) * stride) - 2)];
            double length = sums[((index + 1) * stride) - 1],
                left = length - Vectors.SumOfSquares(explained),
                curvature = sums[((index + 1) * stride) - 2] / left;
            if (left > LeastNewShare * length)
                single[index].quadratic = (
                    single[index].Slope - (curvature * fit.Factors.Solve(explained)[single[index].places[0]]),
                    curvature,
                    explained
                );
        }
    }

    /// <summary>The column, or the term's effect, given the other terms; weighted.</summary>
    public double Added(int row) => Combine(added, row);

    /// <summary>The response given the other terms; weighted.</summary>
    public double AddedResponse(int row) => (Slope * Added(row)) + fit.Residuals[row];

    /// <summary>The column's value, or the term's centred effect.</summary>
    public double Value(int row) => IsSingle ? columns[0][row] : Effect(row);

    public double PartialResidual(int row) =>
        (Slope * (Value(row) - Centre)) + (fit.Residuals[row] / fit.Factors.RootWeight(row));

    /// <summary>The residual of the model with the square, plus that model's linear and square effects.</summary>
    public double AugmentedResidual(int row) =>
        quadratic is var (slope, curvature, explained)
            ? (slope * (Value(row) - Centre))
                + ((fit.Residuals[row] + (curvature * Combine(explained, row))) / fit.Factors.RootWeight(row))
            : double.NaN;

    private double Effect(int row)
    {
        double sum = 0;
        for (int index = 0; index < places.Length; index++)
            sum += fit.Estimates[places[index]] * (columns[index][row] - means[index]);
        return sum;
    }

    private double Combine(double[] coordinates, int row)
    {
        double sum = 0;
        for (int j = 0; j < coordinates.Length; j++)
            sum += coordinates[j] * q[j][row];
        return sum;
    }

    /// <summary>Adds a block's products of the centred square with Q, with the residuals, and with itself.</summary>
    private void SumSquare(int start, Span<double> square, Span<double> totals)
    {
        var column = columns[0].AsSpan(start);
        double mean = means[0];
        for (int i = 0; i < square.Length; i++)
            square[i] = (column[i] - mean) * (column[i] - mean);
        for (int i = 0; fit.Design.Weights is not null && i < square.Length; i++)
            square[i] *= fit.Factors.RootWeight(start + i);
        for (int j = 0; j < fit.Rank; j++)
            totals[j] += Vectors.Dot(square, fit.Q[j].AsSpan(start));
        totals[^2] += Vectors.Dot(square, fit.Residuals.AsSpan(start));
        totals[^1] += Vectors.SumOfSquares(square);
    }
}
