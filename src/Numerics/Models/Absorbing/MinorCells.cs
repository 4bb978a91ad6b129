using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// The sparse form of the minor effects' columns. A row's values in them, less what its major level fits of them, are a
/// vector z. It is zero outside the minor levels that vary within that major level, so only those are listed, each as a
/// cell. A major level fits by its shapes: the constant, and then each of its slopes.
/// </summary>
internal sealed class MinorCells
{
    private readonly double[] majorWeights;
    private readonly double[]? weights;

    public MinorCells(
        Grouping major,
        double[] majorWeights,
        IReadOnlyList<double[]> majorSlopes,
        MinorTerm[] terms,
        double[]? weights
    )
    {
        (Major, Terms, this.majorWeights, this.weights) = (major, terms, majorWeights, weights);
        Slopes = [.. majorSlopes.Select(slope => slope.Select((x, row) => x / Math.Sqrt(Weight(row))).ToArray())];
        LevelCount = terms.Sum(term => term.Levels.Count);
        FirstCell = new int[major.Count + 1];
        OfRows = [.. terms.Select(_ => new int[major.Codes.Length])];
        (LevelOf, double[] ofConstant) = ListCells(NumberLevels());
        Means = [ofConstant, .. Slopes.Select(CoefficientsOn)];
    }

    public Grouping Major { get; }

    public MinorTerm[] Terms { get; }

    public int LevelCount { get; }

    /// <summary>Where each major level's cells start, and the last one's end.</summary>
    public int[] FirstCell { get; }

    /// <summary>Each cell's minor level.</summary>
    public int[] LevelOf { get; }

    /// <summary>For each term and row, its cell; −1 where the term is constant within the row's major level.</summary>
    public int[][] OfRows { get; }

    /// <summary>For each shape and cell, its coefficient in the cell's column. The constant's is the mean.</summary>
    public double[][] Means { get; }

    /// <summary>For each shape after the constant, its unweighted value in each row.</summary>
    public double[][] Slopes { get; }

    public bool HasSlopes => Slopes.Length > 0 || Array.Exists(Terms, term => term.Values is not null);

    public double[] SquaredLengths()
    {
        var totals = new double[LevelCount];
        foreach (var (cell, squares) in SquaresByCell().Index())
            totals[LevelOf[cell]] += squares;
        return totals;
    }

    /// <summary>Σwzz′, as the products of the columns themselves less those of what the major levels fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] SumProducts()
    {
        double[][] sums = Triangle.Zero(LevelCount);
        void Add(int cell, int other, double value) =>
            sums[Math.Max(LevelOf[cell], LevelOf[other])][Math.Min(LevelOf[cell], LevelOf[other])] += value;
        double[]? squares = HasSlopes ? SquaresByCell() : null;
        for (int level = 0; level < Major.Count; level++)
        {
            AmbientCancellation.Check();
            for (int shape = 0; shape < Means.Length; shape++)
            {
                for (int cell = FirstCell[level]; cell < FirstCell[level + 1]; cell++)
                {
                    double mean = Means[shape][cell];
                    double weight = shape == 0 ? majorWeights[level] * mean : mean;

                    // A dummy's squares add up to its weight.
                    Add(
                        cell,
                        cell,
                        squares is null ? weight * (1 - mean) : (shape == 0 ? squares[cell] : 0) - (weight * mean)
                    );
                    for (int other = FirstCell[level]; other < cell; other++)
                        Add(cell, other, -weight * Means[shape][other]);
                }
            }
        }

        for (int t = 1; t < Terms.Length; t++)
        {
            for (int u = 0; u < t; u++)
            {
                for (int row = 0; row < Major.Codes.Length; row++)
                {
                    if (OfRows[t][row] >= 0 && OfRows[u][row] >= 0)
                        Add(OfRows[t][row], OfRows[u][row], Weight(row) * Terms[t].At(row) * Terms[u].At(row));
                }
            }
        }

        return sums;
    }

    private double Weight(int row) => weights is null ? 1 : weights[row];

    private double[] SquaresByCell() => SumByCell((term, row) => Weight(row) * term.At(row) * term.At(row));

    /// <summary>For each cell, the sum of a function of its term and each of its rows.</summary>
    private double[] SumByCell(Func<MinorTerm, int, double> value)
    {
        var sums = new double[LevelOf.Length];
        foreach (var (term, cell) in Terms.Zip(OfRows))
        {
            for (int row = 0; row < cell.Length; row++)
            {
                if (cell[row] >= 0)
                    sums[cell[row]] += value(term, row);
            }
        }

        return sums;
    }

    private double[] CoefficientsOn(double[] slope) =>
        SumByCell((term, row) => Weight(row) * slope[row] * term.At(row));

    /// <summary>
    /// Numbers each term's levels, all together, by rising weight. The level that a dependence leaves out is then its
    /// heaviest, beside which the rounding of the others is small.
    /// </summary>
    private int[][] NumberLevels()
    {
        int[][] numbers = [.. Terms.Select(term => new int[term.Levels.Count])];
        var levels = Terms.SelectMany(
            (term, t) => term.Levels.Sums(weights).Select((weight, level) => (Term: t, Level: level, Weight: weight))
        );
        foreach (var (number, level) in levels.OrderBy(level => level.Weight).Index())
            numbers[level.Term][level.Level] = number;
        return numbers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Levels, double[] Means) ListCells(int[][] numbers)
    {
        List<int> levels = [];
        List<double> sums = [];
        var latestCell = new int[LevelCount];
        Array.Fill(latestCell, -1);
        for (int majorLevel = 0; majorLevel < Major.Count; majorLevel++)
        {
            var rows = Major.RowsOf(majorLevel);
            for (int t = 0; t < Terms.Length; t++)
            {
                bool varies = Terms[t].Values is not null || Terms[t].Levels.VariesAmong(rows);
                foreach (int row in rows)
                {
                    int level = numbers[t][Terms[t].Levels.Codes[row]];
                    if (varies && latestCell[level] < FirstCell[majorLevel])
                    {
                        latestCell[level] = levels.Count;
                        levels.Add(level);
                        sums.Add(0);
                    }

                    OfRows[t][row] = varies ? latestCell[level] : -1;
                    if (varies)
                        sums[latestCell[level]] += Weight(row) * Terms[t].At(row);
                }
            }

            FirstCell[majorLevel + 1] = levels.Count;
            for (int cell = FirstCell[majorLevel]; cell < levels.Count; cell++)
                sums[cell] /= majorWeights[majorLevel];
        }

        return ([.. levels], [.. sums]);
    }
}
