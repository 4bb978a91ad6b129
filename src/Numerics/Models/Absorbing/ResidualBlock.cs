using Influence.Numerics.Algebra;

namespace Influence.Numerics.Absorbing;

/// <summary>A vector a over some rows, as a <see cref="ResidualCovariance"/> sees it.</summary>
/// <param name="Levels">The major levels of the rows.</param>
/// <param name="OfLevels">u′a for each of those, end to end.</param>
/// <param name="Columns">The columns of F that are not zero in the rows.</param>
/// <param name="OfColumns">F′a in those.</param>
internal sealed record Projections(int[] Levels, double[] OfLevels, int[] Columns, double[] OfColumns);

/// <summary>The block of a <see cref="ResidualCovariance"/> among some rows, for products with vectors.</summary>
internal sealed class ResidualBlock
{
    private readonly ResidualCovariance whole;
    private readonly Run[] runs;
    private readonly int[] levels;
    private readonly int[] columns;
    private readonly double[][] metric;

    public ResidualBlock(ResidualCovariance whole, int[] rows)
    {
        this.whole = whole;
        int[][] byLevel = [.. rows.GroupBy(whole.LevelOf).Select(level => level.ToArray())];
        Rows = [.. byLevel.SelectMany(level => level)];
        levels = Array.ConvertAll(byLevel, level => whole.LevelOf(level[0]));
        columns = [.. levels.SelectMany(whole.ColumnsIn).Distinct().Order()];
        metric = Columns.Tabulate(columns.Length, j =>
            Columns.Tabulate(j + 1, k => whole.Metric(columns[j], columns[k]))
        );
        int start = 0;
        runs = Array.ConvertAll(byLevel, level => RunOf(level, (start += level.Length) - level.Length));
    }

    /// <summary>The rows, in the order of a vector's entries.</summary>
    public int[] Rows { get; }

    public Projections Project(double[] vector)
    {
        int width = whole.LevelWidth;
        var (ofLevels, ofColumns) = (new double[runs.Length * width], new double[columns.Length]);
        for (int place = 0; place < runs.Length; place++)
        {
            var run = runs[place];
            var own = vector.AsSpan(run.Start, run.Count);
            for (int j = 0; j < width; j++)
                ofLevels[(place * width) + j] = Vectors.Dot(own, run.Column(j));
            for (int j = 0; j < run.Places.Length; j++)
                ofColumns[run.Places[j]] += Vectors.Dot(own, run.Column(width + j));
        }

        return new(levels, ofLevels, columns, ofColumns);
    }

    public double[] Times(double[] vector)
    {
        int width = whole.LevelWidth;
        var (_, ofLevels, _, ofColumns) = Project(vector);
        double[] amounts = metric.SymmetricTimes(ofColumns),
            ofLevel = new double[width],
            product = [.. vector];
        for (int i = 0; whole.Variances is { } variances && i < product.Length; i++)
            product[i] *= variances[Rows[i]];
        for (int place = 0; place < runs.Length; place++)
        {
            var run = runs[place];
            var own = product.AsSpan(run.Start, run.Count);
            whole.TimesLevelMetric(levels[place], ofLevels.AsSpan(place * width, width), ofLevel);
            for (int j = 0; j < width; j++)
                Vectors.AddScaled(own, ofLevel[j], run.Column(j));
            for (int j = 0; j < run.Places.Length; j++)
                Vectors.AddScaled(own, amounts[run.Places[j]], run.Column(width + j));
        }

        return product;
    }

    private Run RunOf(int[] rows, int start)
    {
        int[] places = Array.ConvertAll(whole.ColumnsIn(whole.LevelOf(rows[0])), column =>
            Array.BinarySearch(columns, column)
        );
        var line = new double[whole.LevelWidth + places.Length];
        var values = new double[line.Length * rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            whole.Describe(rows[i], line.AsSpan(0, whole.LevelWidth), line.AsSpan(whole.LevelWidth));
            for (int j = 0; j < line.Length; j++)
                values[(j * rows.Length) + i] = line[j];
        }

        return new(start, rows.Length, places, values);
    }

    /// <summary>The rows of one major level: their columns of u and then of F, and where the latter belong.</summary>
    private sealed record Run(int Start, int Count, int[] Places, double[] Values)
    {
        public ReadOnlySpan<double> Column(int j) => Values.AsSpan(j * Count, Count);
    }
}
