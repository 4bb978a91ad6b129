using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Robust;

/// <summary>
/// Least trimmed squares and least median of squares (Rousseeuw 1984): the least sum, or the least largest, of the
/// smallest squared residuals. The parameters are a move from the least-squares fit, in the coordinates of its Q.
/// </summary>
/// <param name="Basis">The columns of Q.</param>
/// <param name="Response">The least-squares residuals.</param>
/// <param name="IsMedian">Whether it is the largest of the squares that counts.</param>
/// <param name="CanShift">
/// Whether the first column is constant, so that the best intercept can be found by sorting.
/// </param>
internal sealed record TrimmedRegression(IReadOnlyList<double[]> Basis, double[] Response, bool IsMedian, bool CanShift)
    : ITrimmedProblem
{
    /// <summary>
    /// How many squares count: the number that gives the highest breakdown point, or the median's rank.
    /// </summary>
    public int Covered =>
        IsMedian ? Math.Max((Response.Length + 1) / 2, Basis.Count + 1) : (Response.Length + Basis.Count + 1) / 2;

    public int Starts => IsMedian ? 20_000 : 2_000;

    public static TrimmedRegression Of(LinearFit fit, bool isMedian) =>
        new(fit.Q, fit.Residuals, isMedian, fit.Design is { HasIntercept: true, Weights: null });

    public double[] Residuals(double[] parameters) => Response.Plus(-1, Basis.Times(parameters));

    public ITrimmedProblem On(int[] rows) =>
        this with
        {
            Basis = [.. Basis.Select(column => column.At(rows))],
            Response = Response.At(rows),
        };

    public double[]? Fit(int[] rows)
    {
        double[][] columns = [.. Basis.Select(column => column.At(rows))];
        var gram = Cholesky.Of(columns.Length, (j, k) => Vectors.Dot(columns[j], columns[k]));
        return gram?.Solve(columns.Dots(Response.At(rows)));
    }

    public Candidate Improve(double[] parameters, int steps)
    {
        var best = Candidate.None;
        for (double[]? next = parameters; next is not null; )
        {
            next = IsMedian && CanShift ? Shifted(next) : next;
            double[] squares = Array.ConvertAll(Residuals(next), residual => residual * residual);
            int[] rows = OrderStatistics.Smallest(squares, Covered);
            double objective = IsMedian ? squares.At(rows).Max() : squares.At(rows).Sum();
            if (!(objective < best.Objective))
                break;
            best = new(objective, next);

            // A least-squares step always lowers the sum, but seldom the largest: for that only a
            // batch's best tries it.
            next = steps-- > (IsMedian ? 2 : 0) ? Fit(rows) : null;
        }

        return best;
    }

    /// <summary>Moves the intercept to the middle of the shortest run of covered residuals.</summary>
    private double[] Shifted(double[] parameters)
    {
        double[] sorted = Residuals(parameters);
        Array.Sort(sorted);
        int first = 0,
            span = Covered - 1;
        for (int start = 1; start + span < sorted.Length; start++)
            first = sorted[start + span] - sorted[start] < sorted[first + span] - sorted[first] ? start : first;
        return [parameters[0] + ((sorted[first] + sorted[first + span]) / 2 / Basis[0][0]), .. parameters[1..]];
    }
}
