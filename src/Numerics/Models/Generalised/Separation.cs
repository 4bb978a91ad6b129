using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Generalised;

/// <summary>
/// Decides from the data alone whether the likelihood has a maximum (Albert and Anderson 1984). With q the rows of an
/// orthonormal basis and s their sides, it has none when some direction d has s q′d ≥ 0 in every row, and q′d = 0
/// where s is 0. Take the shortest r = Σ λ s q + Σ ν q, with λ ≥ 1 and ν free on the rows with s = 0, by Lawson and
/// Hanson's nonnegative least squares. By Stiemke's lemma r is 0 if there is no such direction. Otherwise r is one, and
/// |r|² = Σ |q′r| ≥ |r|. So |r| is either 0 or at least 1, and no size of coefficient has to be guessed at.
/// </summary>
internal static class Separation
{
    // The cosine below which a row lies on the boundary.
    private const double Rounding = 1e-11;

    public static bool Exists(GlmProblem problem, IReadOnlyList<double[]> basis) => Margins(problem, basis) is not null;

    /// <summary>Every row that can be fitted perfectly: all of them where the separation is complete.</summary>
    public static int[] Rows(GlmProblem problem)
    {
        List<int> separated = [];
        while (separated.Count < problem.RowCount)
        {
            int[] rest = Columns.Others(problem.RowCount, [.. separated]);
            var part = problem.Without([.. separated]);
            if (Margins(part, Unweighted(part.Design).Q.Columns) is not { } margins)
                break;
            double least = 1e-8 * margins.Max(Math.Abs);
            separated.AddRange(rest.Where((_, place) => Math.Abs(margins[place]) > least));
        }

        return [.. separated.Order()];
    }

    public static QrFactors Unweighted(Design design) => new(design.WithWeights(null));

    /// <summary>
    /// Each row's q′d for a separating direction d, or null if there is none. Beside a code like 9999999 the other rows
    /// seem to lie on the boundary. Scaling a row changes no sign, so such rows are brought in and it is asked again.
    /// </summary>
    private static double[]? Margins(GlmProblem problem, IReadOnlyList<double[]> basis)
    {
        double[]? margins = MarginsIn(problem, basis);
        return margins is not null && ExtremeRows.TamingWeights(problem.Design) is { } weights
            ? MarginsIn(
                problem,
                problem.WeightedBy(weights, [.. Enumerable.Range(0, problem.Design.Columns.Length)]).Q.Columns
            )
            : margins;
    }

    private static double[]? MarginsIn(GlmProblem problem, IReadOnlyList<double[]> basis)
    {
        if (problem.Link.IsPositive || basis.Count == 0)
            return null;
        double[] sides = Array.ConvertAll(problem.Design.Response, y => (double)problem.Family.Side(y)),
            total = basis.Dots(sides),
            shortest = total;
        List<(double[] Vector, double Amount)> active = [];
        for (int step = 0; step < 100 * (basis.Count + 1) && Vectors.Norm(shortest) > 0.5; step++)
        {
            double[] margins = basis.Times(shortest);
            double Violation(int row) => sides[row] == 0 ? Math.Abs(margins[row]) : -sides[row] * margins[row];
            int worst = Enumerable.Range(0, sides.Length).MaxBy(Violation);
            if (Violation(worst) <= Rounding * Vectors.Norm(shortest))
                return margins;
            active.Add((basis.Row(worst).Scaled(-Math.Sign(margins[worst])), 0));
            if (Shorten(total, active) is not { } shorter)
                return margins;
            shortest = shorter;
        }

        return null;
    }

    /// <summary>
    /// The shortest sum of the total and nonnegative amounts of the active vectors; null if the newest adds nothing
    /// beyond rounding.
    /// </summary>
    private static double[]? Shorten(double[] total, List<(double[] Vector, double Amount)> active)
    {
        while (active.Count > 0)
        {
            double[][] vectors = [.. active.Select(entry => entry.Vector)];
            var factors = new QrFactors(
                new Design(total, vectors, Array.ConvertAll(vectors, _ => ""), [], false, null)
            );
            if (factors.Kept.Count < vectors.Length)
                return null;
            var (coordinates, remainder) = factors.Split(total);
            double[] wanted = factors.Solve(coordinates).Scaled(-1);
            double Reach(int k) => wanted[k] >= 0 ? 1 : active[k].Amount / (active[k].Amount - wanted[k]);
            int blocking = Enumerable.Range(0, wanted.Length).MinBy(Reach);
            double reach = Reach(blocking);
            for (int k = 0; k < wanted.Length; k++)
                active[k] = (vectors[k], Math.Max(0, active[k].Amount + (reach * (wanted[k] - active[k].Amount))));
            if (reach == 1)
                return remainder;
            active.RemoveAt(blocking);
        }

        return total;
    }
}
