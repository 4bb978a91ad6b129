using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Selection;

/// <summary>
/// The free columns and the response, made orthogonal to a model's columns by modified Gram-Schmidt. Each vector is
/// followed by its coefficients on those columns, which give the full fit's test for aliasing, and R⁻¹.
/// </summary>
internal sealed class Projection
{
    private readonly Design design;
    private readonly double[] lengths;
    private readonly double[] spreads;
    private readonly double[]?[] columns;
    private readonly double[] response;
    private readonly int[] basis;
    private readonly int rows;

    public Projection(ModelSpace space)
    {
        design = space.Compact;
        rows = design.RowCount;
        int first = space.HasIntercept ? 1 : 0;
        lengths = Array.ConvertAll(design.Columns, column => Vectors.Norm(column));
        spreads = [.. design.Columns.Append(design.Response).Select(column => Vectors.Norm(column.AsSpan(first)))];
        (columns, response, basis) = (new double[]?[design.Columns.Length], new double[2 * rows], new int[rows]);
    }

    /// <summary>The model's rank.</summary>
    public int Size { get; private set; }

    public double Rss => Vectors.SumOfSquares(Residuals);

    public ReadOnlySpan<double> Residuals => response.AsSpan(0, rows);

    /// <summary>A bound on the rounding error in the residuals' length.</summary>
    public double Noise => 8 * rows * Vectors.Epsilon * (spreads[^1] + Magnitude(response, spreads));

    public ReadOnlySpan<double> Remainder(int column) => Column(column).AsSpan(0, rows);

    /// <summary>A bound on the rounding error in a free column's remainder, as a share of its length.</summary>
    public double RelativeNoise(int column) =>
        8
        * rows
        * Vectors.Epsilon
        * (spreads[column] + Magnitude(Column(column), spreads))
        / Vectors.Norm(Remainder(column));

    /// <summary>Starts from the empty model, with all columns free.</summary>
    public void Reset()
    {
        Size = 0;
        design.Response.CopyTo(response, 0);
        response.AsSpan(rows).Clear();
        for (int column = 0; column < columns.Length; column++)
        {
            design.Columns[column].CopyTo(Column(column), 0);
            Column(column).AsSpan(rows).Clear();
        }
    }

    public void CopyFrom(Projection other, ReadOnlySpan<int> free)
    {
        Size = other.Size;
        other.basis.CopyTo(basis, 0);
        other.response.CopyTo(response, 0);
        foreach (int column in free)
            other.Column(column).CopyTo(Column(column), 0);
    }

    public bool IsAliased(int column) =>
        Size == rows - 1
        || Vectors.Norm(Remainder(column))
            <= QrFactors.AliasTolerance * (lengths[column] + Magnitude(Column(column), lengths));

    /// <summary>
    /// Adds a column that is not aliased, and takes it out of the response and the columns that stay free.
    /// </summary>
    private void Add(int column, ReadOnlySpan<int> stillFree)
    {
        var direction = Column(column).AsSpan(0, rows + Size + 1);
        direction[^1] = 1;
        Vectors.Scale(direction, 1 / Vectors.Norm(direction[..rows]));
        basis[Size++] = column;
        foreach (int other in stillFree)
            Vectors.AddScaled(
                Column(other).AsSpan(0, direction.Length),
                -Vectors.Dot(direction[..rows], Column(other)),
                direction
            );
        Vectors.AddScaled(response.AsSpan(0, direction.Length), -Vectors.Dot(direction[..rows], response), direction);
    }

    /// <summary>Adds in turn each of the columns that is not aliased by then, and returns those.</summary>
    public int[] AddAll(int[] added, int[] stillFree)
    {
        int first = Size;
        int[] all = [.. added, .. stillFree];
        for (int index = 0; index < added.Length; index++)
        {
            if (!IsAliased(all[index]))
                Add(all[index], all.AsSpan(index + 1));
        }

        return basis[first..Size];
    }

    /// <summary>The coefficient of the column added in this place.</summary>
    public double Estimate(int place) => -response[rows + place];

    /// <summary>
    /// That column's row of R⁻¹, over the places from <paramref name="first"/>, all of which this instance added.
    /// </summary>
    public double[] InverseRow(int place, int first)
    {
        var row = new double[Size - first];
        for (int later = place; later < Size; later++)
            row[later - first] = Column(basis[later])[rows + place];
        return row;
    }

    private double[] Column(int column) => columns[column] ??= new double[2 * rows];

    private double Magnitude(double[] vector, double[] sizes)
    {
        double sum = 0;
        for (int place = 0; place < Size; place++)
            sum += Math.Abs(vector[rows + place]) * sizes[basis[place]];
        return sum;
    }
}
