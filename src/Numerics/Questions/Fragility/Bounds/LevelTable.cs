using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Bounds;

/// <summary>
/// What the move of one level's mean can add to each of <see cref="LevelBound"/>'s sums, by the number of rows T that
/// the level loses. With ω the roots of the weights and K the weight that is kept, those are (Σωa)(Σωb)/K, ‖Σωz‖|Σωm|/K
/// and ‖Σωz‖²/K. Each sum over T is minus the sum over the rest, so whichever has fewer rows bounds it.
/// </summary>
internal sealed record LevelTable(double[] Fall, double[] Push, double[] Loss)
{
    // More than the rounding in a sum of weights, as a share of it, or in an eigenvalue of at most 1.
    private const double Rounding = 1e-12;

    // Above this a level's largest eigenvalue is bounded by its trace.
    private const double MaxOperationsPerRow = 2000;

    public int MaxRemoved => Fall.Length - 1;

    public static LevelTable Of(LevelBound bound, int level, int largest)
    {
        var space = bound.Focus.Space;
        int[] rows = space.Members[level];
        int most = Math.Min(largest, rows.Length - (space.CanBeEmptied(level) ? 0 : 1));
        var table = new LevelTable(new double[most + 1], new double[most + 1], new double[most + 1]);
        if (space.CanBeEmptied(level) || most == 0)
            return table;

        double[] Top(Func<int, double> value) =>
            Quickselect.RunningTop(
                Array.ConvertAll(rows, row => value(row)),
                rows.Length <= 2 * most ? rows.Length : most
            );
        (double[] Up, double[] Down) Ends(double[] values) =>
            (Top(row => space.Roots[row] * values[row]), Top(row => -space.Roots[row] * values[row]));
        var (left, right, mix) = (Ends(bound.Product.Left), Ends(bound.Product.Right), Ends(bound.Mix));
        double[] heaviest = Top(space.Weight),
            lightest = Top(row => -space.Weight(row)),
            lengths = Top(row => space.Roots[row] * Math.Sqrt(bound.Leverage[row]));
        double total = space.Weights[level],
            eigenvalue = LargestEigenvalue(bound, rows);
        for (int count = 1; count <= most; count++)
        {
            double kept = Math.Max((total * (1 - Rounding)) - heaviest[count], -lightest[1]);
            double halfway = Math.Min(Math.Max(total / 2, -lightest[count]), heaviest[count]);
            double length = Math.Min(
                Math.Min(lengths[count], lengths[Math.Min(rows.Length - count, count)]),
                Math.Sqrt(eigenvalue * halfway * ((total * (1 + Rounding)) - halfway) / total)
            );
            double mixed = Math.Max(mix.Up[count], mix.Down[count]),
                product = Math.Max(left.Up[count] * right.Up[count], left.Down[count] * right.Down[count]);
            table.Fall[count] = Math.Min(product, mixed * mixed / 4) / kept;
            table.Push[count] = length * mixed / kept;
            table.Loss[count] = length * length / kept;
        }

        return table;
    }

    /// <summary>At least that of the level's Σzz′: the 8th root of the sum of its eigenvalues' 8th powers.</summary>
    private static double LargestEigenvalue(LevelBound bound, int[] rows)
    {
        var (focus, width) = (bound.Focus, bound.Focus.Space.Width);
        double trace = Math.Min(1, rows.Sum(row => bound.Leverage[row]));
        if ((double)Math.Min(rows.Length, width) * width > MaxOperationsPerRow || rows.Length > Parallelism.ChunkRows)
            return trace;
        double[][] vectors = Array.ConvertAll(rows, focus.OtherPoint);
        if (width < rows.Length)
            vectors = [.. Enumerable.Range(0, width).Select(j => Array.ConvertAll(vectors, point => point[j]))];
        static double[][] Gram(double[][] all) =>
            Array.ConvertAll(all, one => Array.ConvertAll(all, other => Vectors.Dot(one, other)));
        double eighth = Gram(Gram(Gram(vectors))).Sum(line => Vectors.SumOfSquares(line));
        return Math.Min(trace, Math.Sqrt(Math.Sqrt(Math.Sqrt(eighth))) + Rounding);
    }
}
