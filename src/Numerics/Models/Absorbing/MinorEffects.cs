using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// The projection onto the effects other than the one with most levels, once that major effect is taken out. With z a
/// row's vector in their <see cref="MinorCells"/>, S = Σwzz′ is small and dense, and is factored.
/// </summary>
internal sealed class MinorEffects
{
    // S⁻ times the means is kept for every major level where that takes no more than this many numbers.
    private const long MaxSolvedMeans = 1 << 22;

    private readonly Grouping major;
    private readonly MinorTerm[] terms;
    private readonly SingularGram gram;
    private readonly Lazy<double[][]> solvedMeans;
    private readonly MinorCells layout;

    // The layout's arrays, which the loops below read for every row.
    private readonly int[] firstCell;
    private readonly int[] levelOf;
    private readonly int[][] cells;
    private readonly double[][] means;
    private readonly double[][] slopes;

    public MinorEffects(MinorCells layout)
    {
        (this.layout, major, terms) = (layout, layout.Major, layout.Terms);
        (firstCell, levelOf, cells) = (layout.FirstCell, layout.LevelOf, layout.OfRows);
        (means, slopes) = (layout.Means, layout.Slopes);

        // Slopes can explain a column wholly, and then all that is left of it is rounding.
        gram = new(layout.SumProducts(), layout.HasSlopes ? layout.SquaredLengths() : null);
        solvedMeans = new(() => Columns.Tabulate(means.Length * major.Count, SolveMeans));
    }

    public int LevelCount => layout.LevelCount;

    /// <summary>The parameters that these effects add to the major one.</summary>
    public int Rank => gram.Rank;

    /// <summary>Whether the rank is sure to be right, since dummies can have no higher one.</summary>
    public bool HasMostRank => !layout.HasSlopes && Rank == LevelCount - terms.Length;

    /// <summary>The lower triangle of S⁻.</summary>
    public double[][] Inverse => gram.Inverse;

    /// <summary>By how much the weight of a level can exceed its pivot in S, and so magnify rounding.</summary>
    public double Cancellation() => layout.SquaredLengths().Select((total, level) => total / gram.Pivot(level)).Max();

    /// <summary>Columns that are independent, and span these effects together with the major one.</summary>
    public IEnumerable<double[]> IndependentColumns()
    {
        double[] ColumnOf(int level)
        {
            var column = new double[major.Codes.Length];
            foreach (var (term, cell) in terms.Zip(cells))
            {
                for (int row = 0; row < cell.Length; row++)
                    column[row] += cell[row] >= 0 && levelOf[cell[row]] == level ? term.At(row) : 0;
            }

            return column;
        }

        return Enumerable.Range(0, LevelCount).Where(level => double.IsFinite(gram.Pivot(level))).Select(ColumnOf);
    }

    /// <summary>The minor levels that vary within a major level.</summary>
    public ReadOnlySpan<int> LevelsIn(int majorLevel) =>
        levelOf.AsSpan(firstCell[majorLevel]..firstCell[majorLevel + 1]);

    /// <summary>Writes a row's z, with an entry for each of the levels in its major level.</summary>
    public void Demeaned(int row, Span<double> z)
    {
        int first = firstCell[major.Codes[row]];
        z.Clear();
        for (int shape = 0; shape < means.Length; shape++)
            Vectors.AddScaled(z, -Shape(shape, row), means[shape].AsSpan(first));
        for (int t = 0; t < terms.Length; t++)
        {
            if (cells[t][row] >= 0)
                z[cells[t][row] - first] += terms[t].At(row);
        }
    }

    /// <summary>
    /// Takes these effects out of a weighted column from which the major effect is gone. That one's slopes must then be
    /// taken out again.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(double[] column, double[]? roots)
    {
        var effects = new double[LevelCount];
        for (int t = 0; t < terms.Length; t++)
        {
            var (cell, term) = (cells[t], terms[t]);
            for (int row = 0; row < column.Length; row++)
            {
                if (cell[row] >= 0)
                    effects[levelOf[cell[row]]] +=
                        term.At(row) * (roots is null ? column[row] : roots[row] * column[row]);
            }
        }

        gram.Solve(effects);
        var ofLevels = new double[major.Count];
        for (int level = 0; level < ofLevels.Length; level++)
            ofLevels[level] = MeanIn(level, 0, effects);
        int[] codes = major.Codes;
        for (int row = 0; row < column.Length; row++)
            column[row] -= (roots is null ? 1 : roots[row]) * (SumAt(row, effects) - ofLevels[codes[row]]);
    }

    /// <summary>For each row z′S⁻z, and the size of the terms that cancel in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForSquares(Action<int, double, double> take)
    {
        double[][] inverse = Inverse,
            solved = Array.ConvertAll(means, _ => new double[LevelCount]),
            products = Triangle.Zero(means.Length);
        for (int level = 0; level < major.Count; level++)
        {
            AmbientCancellation.Check();
            for (int shape = 0; shape < means.Length; shape++)
            {
                foreach (int minor in LevelsIn(level))
                    solved[shape][minor] = SolvedMean(level, shape, minor);
                for (int other = 0; other <= shape; other++)
                    products[shape][other] = MeanIn(level, other, solved[shape]);
            }

            foreach (int row in major.RowsOf(level))
            {
                var (ofValues, crossed, ofMeans) = (OfValues(inverse, row, row), 0.0, 0.0);
                for (int shape = 0; shape < means.Length; shape++)
                {
                    crossed += Shape(shape, row) * SumAt(row, solved[shape]);
                    for (int other = 0; other < means.Length; other++)
                        ofMeans += Shape(shape, row) * Shape(other, row) * products.At(shape, other);
                }

                take(row, ofValues - (2 * crossed) + ofMeans, ofValues + ofMeans);
            }
        }
    }

    /// <summary>z′S⁻z for two rows.</summary>
    public double Product(int row, int other)
    {
        double[][]? kept = (long)means.Length * major.Count * LevelCount <= MaxSolvedMeans ? solvedMeans.Value : null;

        // An entry of S⁻ times what a row's major level fits of it.
        double Solved(int of, int minor)
        {
            double entry = 0;
            for (int shape = 0, level = major.Codes[of]; shape < means.Length; shape++)
                entry +=
                    Shape(shape, of) * (kept?[(shape * major.Count) + level][minor] ?? SolvedMean(level, shape, minor));
            return entry;
        }

        double sum = OfValues(Inverse, row, other);
        for (int t = 0; t < terms.Length; t++)
        {
            sum -= cells[t][row] < 0 ? 0 : terms[t].At(row) * Solved(other, levelOf[cells[t][row]]);
            sum -= cells[t][other] < 0 ? 0 : terms[t].At(other) * Solved(row, levelOf[cells[t][other]]);
        }

        for (int cell = firstCell[major.Codes[row]]; cell < firstCell[major.Codes[row] + 1]; cell++)
        {
            double fitted = 0;
            for (int shape = 0; shape < means.Length; shape++)
                fitted += Shape(shape, row) * means[shape][cell];
            sum += fitted * Solved(other, levelOf[cell]);
        }

        return sum;
    }

    private double Shape(int shape, int row) => shape == 0 ? 1 : slopes[shape - 1][row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumAt(int row, double[] byLevel)
    {
        double sum = 0;
        for (int t = 0; t < terms.Length; t++)
            sum += cells[t][row] is >= 0 and int cell ? terms[t].At(row) * byLevel[levelOf[cell]] : 0;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MeanIn(int majorLevel, int shape, double[] byLevel)
    {
        var (sum, ofCells) = (0.0, means[shape]);
        for (int cell = firstCell[majorLevel]; cell < firstCell[majorLevel + 1]; cell++)
            sum += ofCells[cell] * byLevel[levelOf[cell]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfValues(double[][] inverse, int row, int other)
    {
        double sum = 0;
        for (int t = 0; t < terms.Length; t++)
        {
            for (int u = 0; u < terms.Length; u++)
            {
                if (cells[t][row] is >= 0 and int first && cells[u][other] is >= 0 and int second)
                    sum += terms[t].At(row) * terms[u].At(other) * inverse.At(levelOf[first], levelOf[second]);
            }
        }

        return sum;
    }

    /// <summary>One entry of S⁻ times a major level's means.</summary>
    private double SolvedMean(int majorLevel, int shape, int minor)
    {
        var (sum, inverse, ofCells) = (0.0, Inverse, means[shape]);
        for (int cell = firstCell[majorLevel]; cell < firstCell[majorLevel + 1]; cell++)
            sum += ofCells[cell] * inverse.At(minor, levelOf[cell]);
        return sum;
    }

    private double[] SolveMeans(int place) =>
        Columns.Tabulate(LevelCount, minor => SolvedMean(place % major.Count, place / major.Count, minor));
}
