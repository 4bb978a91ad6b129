using Influence.Numerics.Algebra;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// The covariance (I − H)Φ(I − H) of a fit's weighted residuals, where its errors are independent with variances Φ.
/// It is never formed. With m an orthonormal basis of a major level, and X the other columns, so that H = Σmm′ + XKX′,
/// it is Φ + ΣuMu′ + FNF′. A row has few entries in u and F, and the metrics M and N are small.
/// <list type="bullet">
/// <item>For Φ = I: u = m, M = −I, F = X and N = −K.</item>
/// <item>
/// Otherwise u = [m, Φm] and F = [X, (I − Σmm′)ΦX]. M is [m′Φm, −I; −I, 0], and N is [KX′ΦXK, −K; −K, 0].
/// </item>
/// </list>
/// </summary>
internal sealed class ResidualCovariance
{
    private readonly IReadOnlyList<double[]> columns;
    private readonly int minorCount;

    // With variances: for each major level m′Φm beside m′ΦX, and KX′ΦXK.
    private readonly double[][][] levelProducts = [];
    private readonly double[][] corner = [];

    /// <param name="effects">The absorbed effects.</param>
    /// <param name="q">Orthonormal columns, orthogonal to those.</param>
    /// <param name="variances">Φ; null for the identity.</param>
    public ResidualCovariance(EffectSpace? effects, IReadOnlyList<double[]> q, double[]? variances)
    {
        (Effects, Variances, columns) = (effects, variances, [.. effects?.WrittenOut ?? [], .. q]);
        minorCount = effects?.Minor?.LevelCount ?? 0;
        if (variances is not null)
            (levelProducts, corner) = SumProducts(variances);
    }

    public EffectSpace? Effects { get; }

    public double[]? Variances { get; }

    /// <summary>The number of columns of F.</summary>
    public int Width => Copies * WidthOfX;

    /// <summary>The number of columns of u.</summary>
    public int LevelWidth => Copies * Shapes;

    private int Copies => Variances is null ? 1 : 2;

    private int Shapes => Effects?.MajorWidth ?? 0;

    private int WidthOfX => minorCount + columns.Count;

    /// <summary>A row's major level. Without effects all rows are of one, which has no basis.</summary>
    public int LevelOf(int row) => Effects?.Major.Codes[row] ?? 0;

    /// <summary>The columns of F that are not zero in a major level.</summary>
    public int[] ColumnsIn(int level)
    {
        int[] own = [.. MinorLevelsIn(level), .. Enumerable.Range(minorCount, columns.Count)];
        return Variances is null ? own : [.. own, .. own.Select(column => WidthOfX + column)];
    }

    /// <summary>Writes a row of u, and of F in the columns of its level.</summary>
    public void Describe(int row, Span<double> u, Span<double> f)
    {
        var x = f[..(f.Length / Copies)];
        DescribePlainly(row, u[..Shapes], x);
        if (Variances is null)
            return;
        u[Shapes..].Clear();
        f[x.Length..].Clear();
        Vectors.AddScaled(u[Shapes..], Variances[row], u);
        Vectors.AddScaled(f[x.Length..], Variances[row], x);
        for (int shape = 0; shape < Shapes; shape++)
            Vectors.AddScaled(f[x.Length..], -u[shape], levelProducts[LevelOf(row)][shape].AsSpan(Shapes));
    }

    /// <summary>An entry of N.</summary>
    public double Metric(int j, int k) =>
        Variances is null ? -Inverse(j, k)
        : Math.Max(j, k) < WidthOfX ? corner[j][k]
        : Math.Min(j, k) < WidthOfX ? -Inverse(j % WidthOfX, k % WidthOfX)
        : 0;

    /// <summary>Writes a level's M times a vector.</summary>
    public void TimesLevelMetric(int level, ReadOnlySpan<double> u, Span<double> product)
    {
        for (int shape = 0; shape < Shapes; shape++)
        {
            product[LevelWidth - Shapes + shape] = -u[shape];
            if (Variances is not null)
                product[shape] = Vectors.Dot(u[..Shapes], levelProducts[level][shape]) - u[Shapes + shape];
        }
    }

    private ReadOnlySpan<int> MinorLevelsIn(int level) => Effects?.Minor is { } minor ? minor.LevelsIn(level) : [];

    /// <summary>An entry of K.</summary>
    private double Inverse(int j, int k) =>
        Math.Max(j, k) < minorCount ? Effects!.Minor!.Inverse.At(j, k)
        : j == k ? 1
        : 0;

    private void DescribePlainly(int row, Span<double> m, Span<double> x)
    {
        var minor = x[..^columns.Count];
        Effects?.MajorBasis(row, m);
        Effects?.Minor?.Demeaned(row, minor);
        Vectors.Scale(minor, Effects?.Root(row) ?? 1);
        for (int j = 0; j < columns.Count; j++)
            x[minor.Length + j] = columns[j][row];
    }

    private (double[][][] OfLevels, double[][] Corner) SumProducts(double[] variances)
    {
        double[][] whole = Columns.Tabulate(WidthOfX, _ => new double[WidthOfX]);
        double[][] OfLevel(int level)
        {
            AmbientCancellation.Check();
            int[] places = ColumnsIn(level)[..(MinorLevelsIn(level).Length + columns.Count)];
            var values = new double[Shapes + places.Length];
            double[][] sums = Triangle.Zero(values.Length);
            foreach (
                int row in Effects is null ? [.. Enumerable.Range(0, variances.Length)] : Effects.Major.RowsOf(level)
            )
            {
                DescribePlainly(row, values.AsSpan(0, Shapes), values.AsSpan(Shapes));
                sums.AddSquare(variances[row], values);
            }

            for (int j = 0; j < places.Length; j++)
            {
                for (int k = 0; k < places.Length; k++)
                    whole[places[j]][places[k]] += sums.At(Shapes + j, Shapes + k);
            }

            return Columns.Tabulate(Shapes, shape => Columns.Tabulate(values.Length, j => sums.At(shape, j)));
        }

        double[][][] ofLevels = Columns.Tabulate(Effects?.Major.Count ?? 1, OfLevel);
        double[] TimesInverse(double[] line) =>
            minorCount == 0
                ? line
                : [.. Effects!.Minor!.Inverse.SymmetricTimes(line.AsSpan(0, minorCount)), .. line[minorCount..]];
        double[][] half = Parallelism.Map(WidthOfX, j => TimesInverse(whole[j]));
        return (ofLevels, Parallelism.Map(WidthOfX, j => TimesInverse(half.Row(j))));
    }
}
