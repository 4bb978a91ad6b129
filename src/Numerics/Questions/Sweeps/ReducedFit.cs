using Influence.Numerics.Algebra;

namespace Influence.Numerics.Sweeps;

/// <summary>
/// One reduced model, by a QR factorisation of the duals of the columns it drops. It depends on nothing but the model,
/// so it settles close calls and supplies every figure that is reported.
/// </summary>
internal sealed class ReducedFit : ILostPart
{
    public const int BlockRows = 256;

    private readonly SweepProblem problem;
    private readonly OrthonormalBasis lost = new();

    public ReducedFit(SweepProblem problem, int[] terms)
    {
        (this.problem, Terms) = (problem, terms);
        foreach (int column in problem.Terms.Except(terms).SelectMany(term => problem.TermColumns[term]))
            lost.Extend(problem.Duals[column]);
        Effects = lost.Remove([.. problem.Fit.Effects]);
        Extra = Vectors.SumOfSquares(Effects);
    }

    public int[] Terms { get; }

    public int Columns => problem.Fit.Rank - Effects.Length;

    public IEnumerable<int> DesignColumns =>
        Enumerable
            .Range(0, problem.Fit.Design.HasIntercept ? 1 : 0)
            .Concat(Terms.SelectMany(term => problem.TermColumns[term]))
            .Select(place => problem.Fit.Factors.Kept[place]);

    /// <summary>z: the response's coordinate along each lost direction.</summary>
    public double[] Effects { get; }

    /// <summary>‖z‖², the rise in the residual sum of squares over the full model's.</summary>
    public double Extra { get; }

    public double Rss => problem.Fit.Rss + Extra;

    public void Entries(double[] rowOfQ, Span<double> entries)
    {
        for (int index = 0; index < entries.Length; index++)
            entries[index] = Vectors.Dot(lost.Columns[index], rowOfQ);
    }

    /// <summary>Writes the entries of a lost direction for the rows from <paramref name="start"/>.</summary>
    private void Direction(int index, int start, Span<double> entries)
    {
        entries.Clear();
        double[] coordinates = lost.Columns[index];
        for (int j = 0; j < coordinates.Length; j++)
        {
            if (coordinates[j] != 0)
                Vectors.AddScaled(entries, coordinates[j], problem.Fit.Q[j].AsSpan(start));
        }
    }

    /// <summary>
    /// For each row, the rise in the residual sum of squares over the full model's when both lack that row, and the
    /// row's predicted residual t. With u the row's entries in the lost directions, and g and δ the full model's 1 − h
    /// and predicted residual, the rise is ‖z − t·u‖² + g(t − δ)²: squares only, however gross an outlier the row is.
    /// The rise is NaN where the full model has leverage 1.
    /// </summary>
    public (double[] Extra, double[] Predicted) WithoutEachRow()
    {
        var fit = problem.Fit;
        var (extra, predicted) = (new double[fit.RowCount], new double[fit.RowCount]);
        int block = Math.Min(BlockRows, fit.RowCount);
        var (directions, complement, gap) = (new double[Effects.Length * block], new double[block], new double[block]);
        for (int start = 0; start < fit.RowCount; start += block)
        {
            int count = Math.Min(block, fit.RowCount - start);
            var t = predicted.AsSpan(start, count);
            var rise = extra.AsSpan(start, count);
            var g = fit.Deletions.Complement.AsSpan(start, count);
            var delta = fit.Deletions.Predicted.AsSpan(start, count);
            g.CopyTo(complement);
            for (int i = 0; i < count; i++)
                t[i] = g[i] > 0 ? g[i] * delta[i] : 0;
            for (int k = 0; k < Effects.Length; k++)
            {
                var u = directions.AsSpan(k * block, count);
                Direction(k, start, u);
                Vectors.AddScaled(t, Effects[k], u);
                Vectors.AddProduct(complement.AsSpan(0, count), u, u);
            }

            double leverageOne = fit.SpanRounding * fit.SpanRounding;
            for (int i = 0; i < count; i++)
            {
                bool isPredicted = g[i] > 0 || (complement[i] > leverageOne && !fit.Deletions.IsSingleton(start + i));
                t[i] = isPredicted ? t[i] / complement[i] : double.NaN;
                rise[i] = g[i] * (t[i] - delta[i]) * (t[i] - delta[i]);
            }

            for (int k = 0; k < Effects.Length; k++)
            {
                gap.AsSpan().Fill(-Effects[k]);
                Vectors.AddProduct(gap.AsSpan(0, count), t, directions.AsSpan(k * block));
                Vectors.AddProduct(rise, gap, gap);
            }
        }

        foreach (int row in fit.Deletions.Refitted)
            extra[row] = problem.RefitWithout([row])!.ExtraOf(this);
        return (extra, predicted);
    }
}
