using System.Numerics;
using Influence.Numerics.Absorbing;
using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fitting;

/// <summary>
/// The QR factorisation of a design's weighted columns, leaving out each column that the earlier ones explain.
/// Absorbed effects are taken out of every column first, so Q is orthogonal to them.
/// </summary>
internal sealed class QrFactors
{
    // A column's length must be within these for its square, and products of such, to be a double.
    private const double LeastLength = 1e-140;
    private const double MostLength = 1e140;

    /// <summary>
    /// A column is aliased when changing the columns by this share of their lengths would make it an exact combination
    /// of the earlier ones. Text with 15 digits is well inside that; NIST's Filip, at about 1e-10, is well outside.
    /// </summary>
    public const double AliasTolerance = 1e-13;

    private readonly Design design;
    private readonly double[]? rootWeights;
    private readonly List<double[]> r = [];
    private readonly List<int> kept = [];
    private readonly List<double> lengths = [];

    public QrFactors(Design design)
    {
        (this.design, Absorbed) = (design, design.EffectSpace);
        rootWeights = design.Weights is null ? null : Array.ConvertAll(design.Weights, Math.Sqrt);
        if (design.HasStandIn)
            Keep(0, new double[design.RowCount], [1], length: 1);
        for (int column = kept.Count; column < design.Columns.Length; column++)
            Add(column);
    }

    public Design Design => design;

    public EffectSpace? Absorbed { get; }

    /// <summary>The parameters that have no column.</summary>
    public int AbsorbedRank => (Absorbed?.Rank ?? 0) - (design.HasStandIn ? 1 : 0);

    public OrthonormalBasis Q { get; } = new();

    /// <summary>The columns of the upper triangle: column j has j + 1 entries.</summary>
    public IReadOnlyList<double[]> R => r;

    /// <summary>The design's columns that are not aliased, in order.</summary>
    public IReadOnlyList<int> Kept => kept;

    /// <summary>The length of each kept column, weighted and not centred.</summary>
    public IReadOnlyList<double> Lengths => lengths;

    public double RootWeight(int row) => rootWeights is null ? 1 : rootWeights[row];

    /// <summary>Weights a column, and splits it into coordinates in Q and the remainder orthogonal to Q.</summary>
    public (double[] Coordinates, double[] Remainder) Split(double[] values)
    {
        var remainder = GC.AllocateUninitializedArray<double>(values.Length);
        if (Absorbed is not null)
        {
            Absorbed.Shift(values, remainder);
            return (Remove(remainder), remainder);
        }

        // Subtracting the mean first is exact where an offset dwarfs the spread, which projecting it away is not.
        double mean = design.HasIntercept && kept.Count > 0 ? Mean(values) : 0;
        Parallelism.ForChunks(values.Length, (start, count) => Center(values, mean, remainder, start, count));
        double[] coordinates = Q.Remove(remainder);
        if (mean != 0)
            coordinates[0] += mean * r[0][0];
        return (coordinates, remainder);
    }

    /// <summary>
    /// Leaves in a weighted column what neither the effects nor Q explain, and returns its coordinates in Q.
    /// </summary>
    public double[] Remove(double[] column)
    {
        Absorbed?.Remove(column);
        double[] coordinates = Q.Remove(column);
        Absorbed?.Remove(column);
        return coordinates;
    }

    /// <summary>The weighted length of a column, measured from an origin.</summary>
    public double LengthOf(double[] values, double origin = 0)
    {
        double[] sums = Parallelism.SumChunks(values.Length, (start, count) =>
        {
            double sum = 0;
            for (int row = start; row < start + count; row++)
                sum +=
                    (design.Weights is { } weights ? weights[row] : 1)
                    * (values[row] - origin)
                    * (values[row] - origin);
            return [sum];
        });
        return Math.Sqrt(sums[0]);
    }

    /// <summary>The same from the parts that <see cref="Split"/> gave, where they are the whole column.</summary>
    public double LengthOf(double[] values, double[] coordinates, double remainder) =>
        Absorbed is null ? double.Hypot(Vectors.Norm(coordinates), remainder) : LengthOf(values);

    /// <summary>Solves R b = coordinates.</summary>
    public double[] Solve(ReadOnlySpan<double> coordinates)
    {
        double[] solution = coordinates.ToArray();
        for (int j = solution.Length - 1; j >= 0; j--)
        {
            solution[j] /= r[j][j];
            Vectors.AddScaled(solution.AsSpan(0, j), -solution[j], r[j]);
        }

        return solution;
    }

    /// <summary>R b: the coordinates in Q of a combination of the kept columns.</summary>
    public double[] Coordinates(double[] coefficients)
    {
        var coordinates = new double[coefficients.Length];
        for (int j = 0; j < coefficients.Length; j++)
            Vectors.AddScaled(coordinates.AsSpan(0, j + 1), coefficients[j], r[j]);
        return coordinates;
    }

    /// <summary>
    /// The rows of R⁻¹. Row j holds the coordinates in Q of the vector whose product with y is coefficient j.
    /// </summary>
    public double[][] InverseRows()
    {
        var rows = new double[r.Count][];
        for (int j = 0; j < rows.Length; j++)
        {
            AmbientCancellation.Check();
            var row = rows[j] = new double[r.Count];
            row[j] = 1 / r[j][j];
            for (int k = j + 1; k < row.Length; k++)
                row[k] = -Vectors.Dot(row.AsSpan(j, k - j), r[k].AsSpan(j)) / r[k][k];
        }

        return rows;
    }

    /// <summary>
    /// The total length of the terms in a combination of the kept columns, by which its rounding error grows.
    /// </summary>
    public double Magnitude(double[] coefficients) =>
        coefficients.Select((value, j) => Math.Abs(value) * lengths[j]).Sum();

    private void Add(int column)
    {
        var (coordinates, remainder) = Split(design.Columns[column]);
        double norm = Vectors.Norm(remainder);
        double length = LengthOf(design.Columns[column], coordinates, norm);
        RequireRange(design.Columns[column], length, $"Column \"{design.ColumnNames[column]}\"");
        bool isFull = kept.Count + AbsorbedRank == design.RowCount;
        if (isFull || norm <= AliasTolerance * (length + Magnitude(Solve(coordinates))))
            return;
        Keep(column, remainder, [.. coordinates, norm], length);
    }

    private void Keep(int column, double[] remainder, double[] coordinates, double length)
    {
        Q.Append(remainder, coordinates[^1]);
        r.Add(coordinates);
        kept.Add(column);
        lengths.Add(length);
    }

    /// <summary>
    /// Refuses values whose squares would overflow or vanish, which would otherwise pass for aliasing or a perfect fit.
    /// </summary>
    public static void RequireRange(double[] values, double length, string what)
    {
        if (!(length < MostLength))
            throw new BadInputException($"{what} has values too large to square. Rescale it.");
        if (length < LeastLength && Array.Exists(values, value => value != 0))
            throw new BadInputException($"{what} has values too small to square. Rescale it.");
    }

    private void Center(double[] values, double mean, double[] target, int start, int count)
    {
        int row = start;
        for (; row + Vector<double>.Count <= start + count; row += Vector<double>.Count)
        {
            var roots = rootWeights is null ? Vector<double>.One : new(rootWeights, row);
            ((new Vector<double>(values, row) - new Vector<double>(mean)) * roots).CopyTo(target, row);
        }

        for (; row < start + count; row++)
            target[row] = (values[row] - mean) * RootWeight(row);
    }

    /// <summary>The weighted mean of a column.</summary>
    public double Mean(double[] values)
    {
        double[] sums = Parallelism.SumChunks(values.Length, (start, count) =>
        {
            double[]? weights = design.Weights;
            double sum = 0,
                total = 0,
                origin = values[0];
            for (int row = start; row < start + count; row++)
            {
                double weight = weights is null ? 1 : weights[row];
                sum += weight * (values[row] - origin);
                total += weight;
            }

            return [sum, total];
        });
        return values[0] + (sums[0] / sums[1]);
    }
}
