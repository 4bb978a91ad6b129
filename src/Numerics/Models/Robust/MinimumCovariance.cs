using Influence.Numerics.Algebra;
using Influence.Numerics.Distributions;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Robust;

/// <summary>
/// The minimum covariance determinant (Rousseeuw 1984), for robust Mahalanobis distances. The parameters are the centre
/// and then the rows of the covariance's Cholesky factor; there are none where the covered rows lie on a plane.
/// </summary>
/// <param name="Basis">
/// A constant column, and then the variables made orthonormal, which leaves the distances as they are.
/// </param>
internal sealed record MinimumCovariance(IReadOnlyList<double[]> Basis) : ITrimmedProblem
{
    private const double ReweightingTail = 0.025;

    public int Dimensions => Basis.Count - 1;

    public int Starts => 1_000;

    private int RowCount => Basis[0].Length;

    private int Covered => (RowCount + Dimensions + 1) / 2;

    /// <summary>
    /// Takes the columns that vary enough: one with two values, or with one value in half of the rows, has no robust
    /// spread. Null if there are none.
    /// </summary>
    public static MinimumCovariance? Of(IEnumerable<double[]> columns)
    {
        (string, double[] Values)[] varied =
        [
            .. columns
                .Where(column =>
                    column.CountBy(value => value).ToArray() is { Length: > 2 } counts
                    && 2 * counts.Max(count => count.Value) <= column.Length
                )
                .Select(column => ("", column)),
        ];
        return varied.Length == 0 ? null : new(new QrFactors(Design.Create(varied[0].Values, varied)).Q.Columns);
    }

    public ITrimmedProblem On(int[] rows) => new MinimumCovariance([.. Basis.Select(column => column.At(rows))]);

    public double[]? Fit(int[] rows)
    {
        double[][] columns = [.. Basis.Skip(1).Select(column => column.At(rows))];
        double[] centre = Array.ConvertAll(columns, column => column.Average());
        columns = Columns.Tabulate(columns.Length, j => Array.ConvertAll(columns[j], value => value - centre[j]));
        return Cholesky.Of(Dimensions, (j, k) => Vectors.Dot(columns[j], columns[k]) / (rows.Length - 1)) is { } factor
            ? [.. centre, .. factor.Lower.SelectMany(row => row)]
            : null;
    }

    public Candidate Improve(double[] parameters, int steps)
    {
        var best = Candidate.None;
        for (; steps > 0; steps--)
        {
            var next =
                parameters.Length == 0 ? null : Fit(OrderStatistics.Smallest(SquaredDistances(parameters), Covered));
            if (next is null)
                return new(double.NegativeInfinity, []);
            double logDeterminant = 2 * Enumerable.Range(0, Dimensions).Sum(j => Math.Log(next[RowStart(j) + j]));
            if (!(logDeterminant < best.Objective))
                break;
            best = new(logDeterminant, parameters = next);
        }

        return best;
    }

    /// <summary>
    /// Distances from the mean and covariance of the rows that are near the best subset; null where that
    /// lies on a plane.
    /// </summary>
    public double[]? RobustDistances(Candidate best)
    {
        if (best.Parameters.Length == 0)
            return null;
        double[] raw = SquaredDistances(best.Parameters);
        double bound = ChiSquare.Critical(ReweightingTail, Dimensions);

        // The subset's spread is matched to the normal's at its edge, and widened for small samples as
        // in MASS's cov.rob.
        double limit =
            bound
            * OrderStatistics.AtRank(raw, Covered)
            / ChiSquare.Critical(1 - ((double)Covered / RowCount), Dimensions)
            * (1 + (15.0 / (RowCount - Dimensions)));
        double shrinkage = TrimmedFit.TruncatedVariance(bound, Dimensions);
        return Fit([.. Enumerable.Range(0, RowCount).Where(row => raw[row] <= limit)]) is { } reweighted
            ? Array.ConvertAll(SquaredDistances(reweighted), square => Math.Sqrt(square * shrinkage))
            : null;
    }

    public double[] ClassicalDistances() =>
        Array.ConvertAll(SquaredDistances(Fit([.. Enumerable.Range(0, RowCount)])!), Math.Sqrt);

    private int RowStart(int j) => Dimensions + (j * (j + 1) / 2);

    /// <summary>Forward substitution, on all the rows at once.</summary>
    private double[] SquaredDistances(double[] parameters)
    {
        var squares = new double[RowCount];
        List<double[]> whitened = [];
        for (int j = 0; j < Dimensions; j++)
        {
            double[] column = Basis[j + 1].Plus(-parameters[j] / Basis[0][0], Basis[0]);
            Vectors.AddCombination(column, parameters[RowStart(j)..(RowStart(j) + j)].Scaled(-1), whitened, 0);
            Vectors.Scale(column, 1 / parameters[RowStart(j) + j]);
            Vectors.AddProduct(squares, column, column);
            whitened.Add(column);
        }

        return squares;
    }
}
