using System.Collections.Concurrent;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fitting;

/// <summary>
/// Decides whether deleting rows costs a fit rank, which no update can. A leverage within rounding of 1 belongs to a
/// row that alone determines a coefficient, but also to one that holds a code such as 9999999, or nearly all the
/// weight. So a search that meets one asks here, and the answer is a refit's. With instruments it is about the second
/// stage.
/// </summary>
internal sealed class RankLoss(LinearFit fit)
{
    /// <summary>An update that leaves less than this share of some direction cannot tell it from none.</summary>
    public const double DoubtfulShare = 1e-7;

    // A row's part in a combination of rows, below which it is rounding.
    private const double LeastPart = 1e-8;

    // What projecting a combination of columns can leave of it by rounding, as a share of their lengths.
    private const double ProjectionRounding = 8 * Vectors.Epsilon;

    private const int MaxRowsOfWitness = 100;
    private const int MaxRemembered = 1000;

    // Any set that holds one of these costs rank too.
    private readonly ConcurrentQueue<int[]> remembered = new();

    /// <summary>Whether the rows hold a set that has been seen to cost rank.</summary>
    public bool IsKnown(int[] rows) => remembered.Any(loss => !loss.AsSpan().ContainsAnyExcept(rows));

    /// <summary>The fit without some distinct rows, or null where that costs rank.</summary>
    public LinearFit? RefitWithout(int[] rows)
    {
        bool leavesTooFew = rows.Length == fit.RowCount || (fit.AbsorbedRank == 0 && rows.Length > fit.ResidualDegrees);
        if (leavesTooFew || IsKnown(rows))
            return null;
        if (Witness(rows) is { } involved)
            return Remember(involved);
        var design = fit.FirstStage is null ? fit.Design : fit.Factors.Design;
        var refit = LinearFit.Solve(design.WithoutRows(rows));
        return refit.Factors.Kept.SequenceEqual(fit.Factors.Kept) ? refit : Remember(rows);
    }

    private LinearFit? Remember(int[] rows)
    {
        if (rows.Length <= MaxRowsOfWitness && remembered.Count < MaxRemembered)
            remembered.Enqueue([.. rows]);
        return null;
    }

    /// <summary>
    /// Spares the refit where it is sure to find a column aliased, as without the rows of a rare level. That takes a
    /// combination of columns that vanishes in the other rows, to the refit's own tolerance and by the lengths that the
    /// columns have there. Returns the rows in which it does not vanish, or null where none is found.
    /// </summary>
    private int[]? Witness(int[] rows)
    {
        if (rows.Length > MaxRowsOfWitness || NearlyFitted(rows) is not { } parts)
            return null;
        int[] involved = [.. rows.Take(parts.Length).Where((_, i) => Math.Abs(parts[i]) > LeastPart)];
        var outside = new double[fit.RowCount];
        foreach (int row in involved)
            outside[row] = parts[Array.IndexOf(rows, row)];
        double[] coefficients = fit.Factors.Solve(fit.Factors.Remove(outside));

        double magnitude = 0;
        for (int j = 0; j < coefficients.Length; j++)
        {
            double[] column = fit.Factors.Design.Columns[fit.Factors.Kept[j]];
            double squares = Math.Pow(fit.Factors.Lengths[j], 2);
            double left = squares - involved.Sum(row => Math.Pow(column[row] * fit.Factors.RootWeight(row), 2));
            if (left > DoubtfulShare * squares)
                magnitude += Math.Abs(coefficients[j]) * Math.Sqrt(left);
            else if (column.Count(value => value != 0) == involved.Count(row => column[row] != 0))
                return involved;
        }

        double remainder = Vectors.Norm(outside) + (ProjectionRounding * fit.Factors.Magnitude(coefficients));
        return remainder < QrFactors.AliasTolerance * magnitude ? involved : null;
    }

    /// <summary>
    /// A combination of the first rows' indicators that the columns all but span, from the first small pivot of I − H.
    /// </summary>
    private double[]? NearlyFitted(int[] rows)
    {
        var effects = fit.Factors.Absorbed;
        double[][] points = Array.ConvertAll(rows, fit.RowOfQ);
        double[][] lower = Triangle.Zero(rows.Length);
        for (int i = 0; i < rows.Length; i++)
        {
            var line = lower[i].AsSpan(0, i);
            for (int k = 0; k < i; k++)
                line[k] = -Vectors.Dot(points[i], points[k]) - (effects?.Entry(rows[i], rows[k]) ?? 0);
            Cholesky.Forward(lower, line);
            double free = effects?.Complement[rows[i]] ?? 1;
            double pivot = free - Vectors.SumOfSquares(points[i]) - Vectors.SumOfSquares(line);
            if (pivot <= DoubtfulShare * free)
            {
                Cholesky.Backward(lower, line);
                Vectors.Scale(line, -1);
                return [.. line, 1];
            }

            lower[i][i] = Math.Sqrt(pivot);
        }

        return null;
    }
}
