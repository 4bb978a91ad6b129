using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Fragility;

/// <summary>
/// A model's span as the levels of one factor and an orthonormal basis of the rest. A level costs a mean and no column,
/// and a bound can treat it by itself. The last level holds the rows that no level fits: its weight is infinite, so
/// that nothing is taken from them, and it alone may be emptied.
/// </summary>
internal sealed class RowSpace
{
    private readonly List<double[]> columns = [];

    /// <param name="fit">The model.</param>
    /// <param name="levels">Each row's level, which is <paramref name="count"/> for none.</param>
    /// <param name="count">The number of levels.</param>
    private RowSpace(LinearFit fit, int[] levels, int count)
    {
        Levels = levels;
        Roots = [.. Enumerable.Range(0, fit.RowCount).Select(fit.Factors.RootWeight)];
        var sizes = new int[count + 1];
        Weights = new double[count + 1];
        for (int row = 0; row < levels.Length; row++)
            (sizes[levels[row]], Weights[levels[row]]) = (sizes[levels[row]] + 1, Weights[levels[row]] + Weight(row));
        Weights[count] = double.PositiveInfinity;
        Members = Array.ConvertAll(sizes, size => new int[size]);
        for (int row = levels.Length - 1; row >= 0; row--)
            Members[levels[row]][--sizes[levels[row]]] = row;
    }

    public int RowCount => Levels.Length;

    public int[] Levels { get; }

    /// <summary>The rows of each level.</summary>
    public int[][] Members { get; }

    /// <summary>The total weight of each level.</summary>
    public double[] Weights { get; }

    /// <summary>The root of each row's weight.</summary>
    public double[] Roots { get; }

    public IReadOnlyList<double[]> Q => columns;

    public int Width => columns.Count;

    /// <summary>The squared length of each row of <see cref="Q"/>.</summary>
    public double[] Squares => field ??= SumSquares();

    /// <summary>The model with no level set apart.</summary>
    public static RowSpace Plain(LinearFit fit)
    {
        var space = new RowSpace(fit, new int[fit.RowCount], 0);
        space.columns.AddRange(fit.Q);
        return space;
    }

    /// <summary>The model as some levels and other columns, or null where rounding hides its rank.</summary>
    /// <param name="fit">The model.</param>
    /// <param name="levels">Each row's level, which is <paramref name="count"/> for none.</param>
    /// <param name="count">The number of levels.</param>
    /// <param name="others">
    /// Weighted columns that span the model together with the levels. They are overwritten.
    /// </param>
    public static RowSpace? Around(LinearFit fit, int[] levels, int count, IEnumerable<double[]> others)
    {
        const double NewDirection = 1e-7;
        var (space, basis) = (new RowSpace(fit, levels, count), new OrthonormalBasis());
        foreach (double[] column in others)
        {
            double length = Vectors.Norm(column);
            for (int pass = 0; pass < 2; pass++)
            {
                space.Demean(column);
                basis.Remove(column);
            }

            if (Vectors.Norm(column) is var left && left > NewDirection * length)
                basis.Append(column, left);
        }

        space.columns.AddRange(basis.Columns);
        return count + space.Width == fit.ParameterCount ? space : null;
    }

    public double Weight(int row) => Roots[row] * Roots[row];

    public bool CanBeEmptied(int level) => level == Members.Length - 1;

    public double[] Point(int row)
    {
        var point = new double[Width];
        for (int j = 0; j < point.Length; j++)
            point[j] = columns[j][row];
        return point;
    }

    /// <summary>Writes Q times a vector.</summary>
    public void Expand(double[] coordinates, double[] target)
    {
        Array.Clear(target);
        foreach (var (start, count) in Parallelism.Blocks(0, RowCount))
            Vectors.AddCombination(target.AsSpan(start, count), coordinates, columns, start);
    }

    private void Demean(double[] column)
    {
        var sums = new double[Weights.Length];
        for (int row = 0; row < column.Length; row++)
            sums[Levels[row]] += Roots[row] * column[row];
        for (int row = 0; row < column.Length; row++)
            column[row] -= Roots[row] * sums[Levels[row]] / Weights[Levels[row]];
    }

    private double[] SumSquares()
    {
        var squares = new double[RowCount];
        foreach (double[] column in columns)
            Vectors.AddProduct(squares, column, column);
        return squares;
    }
}
