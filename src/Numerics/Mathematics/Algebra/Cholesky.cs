namespace Influence.Numerics.Algebra;

/// <summary>
/// A = L L′. Math.NET's routines depend on the provider that a host has loaded; these are built on
/// <see cref="Vectors"/> and give the same bits everywhere. The static methods work in place on the rows of L.
/// </summary>
/// <param name="Lower">The rows of L: row j has j + 1 entries.</param>
internal sealed record Cholesky(double[][] Lower)
{
    private const double RoundingShare = 1e-13;
    private const int RowsWorthACheck = 100;

    public double LogDeterminant => 2 * Lower.Sum(row => Math.Log(row[^1]));

    /// <summary>Factors the lower triangle given; null unless it is positive definite beyond rounding.</summary>
    /// <param name="size">The number of rows.</param>
    /// <param name="entry">The entry in a row and a column, on or below the diagonal.</param>
    /// <param name="leastPivot">What a pivot must also exceed, where the matrix has a known scale.</param>
    public static Cholesky? Of(int size, Func<int, int, double> entry, double leastPivot = 0)
    {
        var lower = new double[size][];
        for (int j = 0; j < size; j++)
        {
            AmbientCancellation.Check();
            var row = lower[j] = new double[j + 1];
            for (int k = 0; k <= j; k++)
                row[k] = entry(j, k);
        }

        return TryFactor(lower, RoundingShare, leastPivot, padding: 1) ? new(lower) : null;
    }

    /// <summary>Factors X′WX.</summary>
    public static Cholesky? OfGram(IReadOnlyList<double[]> columns, double[] weights)
    {
        var weighted = new double[weights.Length];
        var gram = new double[columns.Count][];
        for (int j = 0; j < gram.Length; j++)
        {
            AmbientCancellation.Check();
            Array.Clear(weighted);
            Vectors.AddProduct(weighted, weights, columns[j]);
            gram[j] = [.. columns.Take(j + 1).Select(column => Vectors.Dot(weighted, column))];
        }

        return Of(gram.Length, (j, k) => gram[j][k]);
    }

    /// <summary>Replaces a lower triangle by L, or says that a pivot is not positive.</summary>
    public static bool TryFactor(double[][] lower) => TryFactor(lower, leastShare: 0, leastPivot: 0, padding: 0);

    /// <summary>Replaces x by L⁻¹x, for as many rows as x has.</summary>
    public static void Forward(double[][] lower, Span<double> x)
    {
        for (int j = 0; j < x.Length; j++)
            x[j] = (x[j] - Vectors.Dot(x[..j], lower[j])) / lower[j][j];
    }

    /// <summary>Replaces x by L′⁻¹x, for as many rows as x has.</summary>
    public static void Backward(double[][] lower, Span<double> x)
    {
        for (int j = x.Length - 1; j >= 0; j--)
        {
            x[j] /= lower[j][j];
            Vectors.AddScaled(x[..j], -x[j], lower[j]);
        }
    }

    /// <summary>Replaces L by the factor of A + xx′, by rotations that overwrite x.</summary>
    public static void Update(double[][] lower, Span<double> x)
    {
        for (int j = 0; j < x.Length; j++)
        {
            double length = Math.Sqrt((lower[j][j] * lower[j][j]) + (x[j] * x[j]));
            var (cosine, sine) = (lower[j][j] / length, x[j] / length);
            lower[j][j] = length;
            for (int i = j + 1; i < x.Length; i++)
                (lower[i][j], x[i]) = ((cosine * lower[i][j]) + (sine * x[i]), (cosine * x[i]) - (sine * lower[i][j]));
        }
    }

    /// <summary>L⁻¹b, whose squared length is b′A⁻¹b.</summary>
    public double[] Forward(ReadOnlySpan<double> b)
    {
        double[] x = b[..Lower.Length].ToArray();
        Forward(Lower, x);
        return x;
    }

    /// <summary>L′⁻¹b.</summary>
    public double[] Backward(ReadOnlySpan<double> b)
    {
        double[] x = b.ToArray();
        Backward(Lower, x);
        return x;
    }

    public double[] Solve(ReadOnlySpan<double> b) => Backward(Forward(b));

    public double[][] Inverse()
    {
        var inverse = new double[Lower.Length][];
        for (int j = 0; j < inverse.Length; j++)
        {
            AmbientCancellation.Check();
            var column = inverse[j] = new double[inverse.Length];
            column[j] = 1;
            Forward(Lower, column);
            Backward(Lower, column);
        }

        return inverse;
    }

    // The padding is a zero after a row's squares. Vectors sums eight entries at a time, so in every eighth row it
    // decides the last bit of the pivot, and each entry point keeps the order that its published results have.
    private static bool TryFactor(double[][] lower, double leastShare, double leastPivot, int padding)
    {
        for (int j = 0; j < lower.Length; j++)
        {
            if (j >= RowsWorthACheck)
                AmbientCancellation.Check();
            double[] row = lower[j];
            double diagonal = row[j];
            row[j] = 0;
            Forward(lower, row.AsSpan(0, j));
            double pivot = diagonal - Vectors.SumOfSquares(row.AsSpan(0, j + padding));
            if (!(pivot > leastPivot && pivot > leastShare * Math.Abs(diagonal)))
                return false;
            row[j] = Math.Sqrt(pivot);
        }

        return true;
    }
}
