using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;
using Influence.Numerics.Selection;
using Influence.Numerics.Sweeps.Sets;

namespace Influence.Numerics.Sweeps.Stability;

/// <summary>
/// A space of models without some rows, in O(p) for each column and row. Without a row q of Q, the inner product of
/// coordinates a and b is a′(I − qq′)b. That matrix is LL′ for a lower triangle L in closed form (Gill, Golub, Murray
/// and Saunders 1974), so L′a are the new coordinates. L′ is an upper triangle, and leaves the intercept on the first
/// axis.
/// </summary>
internal static class DeletedSpace
{
    public static ModelSpace Of(ModelSpace space, LinearFit fit, DeletedSet set)
    {
        if (set.Refit is { } refit)
            return space with { Compact = refit.Compact };
        var design = space.Compact;
        double[][] rows = Array.ConvertAll(set.Active, fit.RowOfQ);
        double[][] columns = Array.ConvertAll(design.Columns, column => column.ToArray());

        // The response is the fitted part without the set, and a residual orthogonal to every column.
        double[] response = [.. fit.Effects, Math.Sqrt(set.Rss)];
        for (int place = 0; place < rows.Length; place++)
            Vectors.AddScaled(response.AsSpan(0, fit.Rank), -set.Predicted[place], rows[place]);
        double[] effectPivots = TakeOutEffects(fit, set.Active, rows);
        for (int place = 0; place < rows.Length; place++)
        {
            var factor = new Downdate(rows[place], set.Complement.Pivots[place] / effectPivots[place]);
            Array.ForEach([.. columns, response], factor.MultiplyTransposed);
            Array.ForEach(rows[(place + 1)..], factor.Solve);
        }

        var compact = new Design(
            response,
            columns,
            design.ColumnNames,
            design.Terms,
            hasIntercept: false,
            weights: null
        );
        return space with { Compact = compact };
    }

    /// <summary>
    /// Absorbed effects are estimated again without the set, so its rows of Q count as F⁻¹Q, where FF′ is its block of
    /// I less the effects' hat matrix. Makes them so, and returns the pivots of F, which divide those of I − H.
    /// </summary>
    private static double[] TakeOutEffects(LinearFit fit, int[] set, double[][] rows)
    {
        if (fit.Factors.Absorbed is not { } effects)
            return Array.ConvertAll(set, _ => 1.0);
        double[][] factor = Cholesky.Of(set.Length, effects.ComplementAmong(set))!.Lower;
        for (int a = 0; a < rows.Length; a++)
        {
            for (int b = 0; b < a; b++)
                Vectors.AddScaled(rows[a], -factor[a][b], rows[b]);
            Vectors.Scale(rows[a], 1 / factor[a][a]);
        }

        return Array.ConvertAll(factor, row => row[^1] * row[^1]);
    }

    /// <summary>
    /// With t_j = 1 − (q_0² + … + q_{j−1}²), L_jj is √(t_{j+1}/t_j) and L_kj is −q_k·q_j/√(t_j·t_{j+1}).
    /// </summary>
    private sealed class Downdate
    {
        private readonly double[] q;
        private readonly double[] diagonal;
        private readonly double[] scale;

        /// <summary>The t are summed back from the last, the row's 1 − h, so that nothing cancels.</summary>
        public Downdate(double[] q, double complement)
        {
            (this.q, diagonal, scale) = (q, new double[q.Length], new double[q.Length]);
            double after = complement;
            for (int j = q.Length - 1; j >= 0; j--)
            {
                double before = after + (q[j] * q[j]);
                (diagonal[j], scale[j]) = (Math.Sqrt(after / before), q[j] / Math.Sqrt(before * after));
                after = before;
            }
        }

        public void MultiplyTransposed(double[] a)
        {
            double later = 0;
            for (int j = q.Length - 1; j >= 0; j--)
                (a[j], later) = ((diagonal[j] * a[j]) - (scale[j] * later), later + (q[j] * a[j]));
        }

        /// <summary>Replaces another row of Q by its coordinates in the new basis, L⁻¹x.</summary>
        public void Solve(double[] x)
        {
            double earlier = 0;
            for (int j = 0; j < q.Length; j++)
            {
                x[j] = (x[j] + (q[j] * earlier)) / diagonal[j];
                earlier += scale[j] * x[j];
            }
        }
    }
}
