using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Instruments;

/// <summary>
/// Deletes each row from both stages of a fit with instruments, in closed form (Phillips 1977). In coordinates where
/// the second stage's X′X is I, let x be the row's regressors and e its residual, v and ρ what the first stage leaves
/// of those, and c and g one less its leverage in the effects and in the first stage. Without the row X′X is
/// I − xx′/c + vv′/g and the estimates move by its inverse times xe/c − vρ/g, which is a 2 by 2 system.
/// </summary>
internal sealed class InstrumentedRows
{
    private const double CancellationRisk = 1e-5;

    private readonly LinearFit fit;
    private readonly IReadOnlyList<double[]> instruments;
    private readonly double[][] regressors;
    private readonly double[][] products;
    private readonly double[] unexplained;

    public InstrumentedRows(LinearFit fit)
    {
        this.fit = fit;
        var first = fit.FirstStage!;
        (instruments, regressors) = (first.Factors.Q.Columns, first.Regressors(fit));
        products = Triangle.Gram([.. regressors, fit.Residuals]);
        unexplained = [.. fit.Residuals];
        first.Factors.Q.Remove(unexplained);
    }

    /// <summary>Writes R(b − b(i)) and returns σ without the row. Both are NaN where it costs rank.</summary>
    public double Without(int row, Span<double> shift)
    {
        double free = fit.Factors.Absorbed?.Complement[row] ?? 1;
        if (free == 0)
        {
            shift.Clear();
            return fit.Sigma;
        }

        double unexplainedShare = free;
        foreach (double[] column in instruments)
            unexplainedShare -= column[row] * column[row];
        Span<double> x = new double[fit.Rank + 1],
            v = new double[fit.Rank];
        for (int j = 0; j < v.Length; j++)
            (x[j], v[j]) = (regressors[j][row], regressors[j][row] - fit.Q[j][row]);
        x[^1] = fit.Residuals[row];

        // The shift is αx − βv.
        double xx = free - Vectors.SumOfSquares(x[..^1]);
        double xv = Vectors.Dot(v, x);
        double vv = unexplainedShare + Vectors.SumOfSquares(v);
        double determinant = (xx * vv) + (xv * xv);
        if (unexplainedShare < CancellationRisk * free || determinant < CancellationRisk * free * unexplainedShare)
            return BySet(row, shift);
        double alpha = ((vv * x[^1]) - (xv * unexplained[row])) / determinant;
        double beta = ((xx * unexplained[row]) + (xv * x[^1])) / determinant;
        for (int j = 0; j < v.Length; j++)
            shift[j] = (alpha * x[j]) - (beta * v[j]);

        double[] residual = [.. shift, 1];
        double own = Vectors.Dot(residual, x);
        double rss = Vectors.Dot(residual, products.SymmetricTimes(residual)) - (own * own / free);
        return rss < CancellationRisk * fit.Rss ? BySet(row, shift) : Sigma(rss, fit.ResidualDegrees - 1);
    }

    private static double Sigma(double rss, int degrees) => degrees > 0 ? Math.Sqrt(rss / degrees) : double.NaN;

    private double BySet(int row, Span<double> shift)
    {
        var deleted = fit.SetDeletion.Without([row]);
        shift.Fill(double.NaN);
        deleted.Shift?.CopyTo(shift);
        return Sigma(deleted.Rss, deleted.Degrees);
    }
}
