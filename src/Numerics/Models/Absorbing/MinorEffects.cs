using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Absorbing;

/// <summary>
/// The effects other than the one with most levels, once that major effect is taken out. A row's dummies less their
/// means in its major level are a vector z. It is zero outside the minor levels that vary within that major level, so
/// only those are listed, each as a cell. S = Σwzz′ is small and dense, and is factored.
/// </summary>
internal sealed class MinorEffects
{
    // S⁻ times the means is kept for every major level where that takes no more than this many numbers.
    private const long MaxSolvedMeans = 1 << 22;

    private readonly Grouping major;
    private readonly double[]? weights;
    private readonly int[] firstCell;
    private readonly int[] levelOf;
    private readonly double[] shareOf;
    private readonly SingularGram gram;
    private readonly Lazy<double[][]> solvedMeans;

    // For each effect and row, the row's cell; −1 where the effect is constant within the row's major level.
    private readonly int[][] cells;

    public MinorEffects(Grouping major, double[] majorWeights, Grouping[] effects, double[]? weights)
    {
        (this.major, this.weights) = (major, weights);
        LevelCount = effects.Sum(effect => effect.Count);
        firstCell = new int[major.Count + 1];
        cells = [.. effects.Select(effect => new int[effect.Codes.Length])];
        (levelOf, shareOf) = ListCells(effects, NumberLevels(effects), majorWeights);
        gram = new(SumProducts(majorWeights));
        solvedMeans = new(() => [.. Enumerable.Range(0, major.Count).Select(SolveMeans)]);
    }

    public int LevelCount { get; }

    /// <summary>The parameters that these effects add to the major one.</summary>
    public int Rank => gram.Rank;

    /// <summary>The lower triangle of S⁻.</summary>
    public double[][] Inverse => gram.Inverse;

    /// <summary>By how much the weight of a level can exceed its pivot in S, and so magnify rounding.</summary>
    public double Cancellation()
    {
        var totals = new double[LevelCount];
        foreach (int[] cell in cells)
        {
            for (int row = 0; row < cell.Length; row++)
            {
                if (cell[row] >= 0)
                    totals[levelOf[cell[row]]] += Weight(row);
            }
        }

        return totals.Select((total, level) => total / gram.Pivot(level)).Max();
    }

    /// <summary>Dummies that are independent, and span these effects together with the major one.</summary>
    public IEnumerable<double[]> IndependentDummies()
    {
        double[] Dummy(int level) =>
            [
                .. major.Codes.Select(
                    (_, row) => cells.Any(cell => cell[row] >= 0 && levelOf[cell[row]] == level) ? 1.0 : 0
                ),
            ];
        return Enumerable.Range(0, LevelCount).Where(level => double.IsFinite(gram.Pivot(level))).Select(Dummy);
    }

    /// <summary>The minor levels that vary within a major level.</summary>
    public ReadOnlySpan<int> LevelsIn(int majorLevel) => levelOf.AsSpan(CellsIn(majorLevel));

    /// <summary>Writes a row's z, with an entry for each of the levels in its major level.</summary>
    public void Demeaned(int row, Span<double> z)
    {
        int first = firstCell[major.Codes[row]];
        for (int i = 0; i < z.Length; i++)
            z[i] = -shareOf[first + i];
        foreach (int[] cell in cells)
        {
            if (cell[row] >= 0)
                z[cell[row] - first] += 1;
        }
    }

    /// <summary>Takes these effects out of a weighted column from which the major effect is gone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(double[] column, double[]? roots)
    {
        var effects = new double[LevelCount];
        foreach (int[] cell in cells)
        {
            for (int row = 0; row < column.Length; row++)
            {
                if (cell[row] >= 0)
                    effects[levelOf[cell[row]]] += roots is null ? column[row] : roots[row] * column[row];
            }
        }

        gram.Solve(effects);
        var means = new double[major.Count];
        for (int level = 0; level < means.Length; level++)
            means[level] = MeanIn(level, effects);
        int[] codes = major.Codes;
        for (int row = 0; row < column.Length; row++)
            column[row] -= (roots is null ? 1 : roots[row]) * (SumAt(row, effects) - means[codes[row]]);
    }

    /// <summary>For each row z′S⁻z, and the size of the terms that cancel in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ForSquares(Action<int, double, double> take)
    {
        var (inverse, solved) = (Inverse, new double[LevelCount]);
        for (int level = 0; level < major.Count; level++)
        {
            AmbientCancellation.Check();
            foreach (int minor in LevelsIn(level))
                solved[minor] = SolvedMean(level, minor);
            double ofMeans = MeanIn(level, solved);
            foreach (int row in major.RowsOf(level))
            {
                double ofDummies = OfDummies(inverse, row, row);
                take(row, ofDummies - (2 * SumAt(row, solved)) + ofMeans, ofDummies + ofMeans);
            }
        }
    }

    /// <summary>z′S⁻z for two rows.</summary>
    public double Product(int row, int other)
    {
        var (level, otherLevel) = (major.Codes[row], major.Codes[other]);
        double[][]? kept = (long)major.Count * LevelCount <= MaxSolvedMeans ? solvedMeans.Value : null;
        double Solved(int majorLevel, int minor) => kept?[majorLevel][minor] ?? SolvedMean(majorLevel, minor);
        double sum = OfDummies(Inverse, row, other);
        foreach (int[] cell in cells)
        {
            sum -= cell[row] < 0 ? 0 : Solved(otherLevel, levelOf[cell[row]]);
            sum -= cell[other] < 0 ? 0 : Solved(level, levelOf[cell[other]]);
        }

        for (int cell = firstCell[level]; cell < firstCell[level + 1]; cell++)
            sum += shareOf[cell] * Solved(otherLevel, levelOf[cell]);
        return sum;
    }

    private Range CellsIn(int majorLevel) => firstCell[majorLevel]..firstCell[majorLevel + 1];

    private double Weight(int row) => weights is null ? 1 : weights[row];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SumAt(int row, double[] byLevel)
    {
        double sum = 0;
        foreach (int[] cell in cells)
            sum += cell[row] < 0 ? 0 : byLevel[levelOf[cell[row]]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MeanIn(int majorLevel, double[] byLevel)
    {
        double sum = 0;
        for (int cell = firstCell[majorLevel]; cell < firstCell[majorLevel + 1]; cell++)
            sum += shareOf[cell] * byLevel[levelOf[cell]];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double OfDummies(double[][] inverse, int row, int other)
    {
        double sum = 0;
        foreach (int[] cell in cells)
        {
            foreach (int[] second in cells)
                sum += cell[row] < 0 || second[other] < 0 ? 0 : inverse.At(levelOf[cell[row]], levelOf[second[other]]);
        }

        return sum;
    }

    /// <summary>One entry of S⁻ times a major level's means.</summary>
    private double SolvedMean(int majorLevel, int minor)
    {
        double[][] inverse = Inverse;
        double sum = 0;
        for (int cell = firstCell[majorLevel]; cell < firstCell[majorLevel + 1]; cell++)
            sum += shareOf[cell] * inverse.At(minor, levelOf[cell]);
        return sum;
    }

    private double[] SolveMeans(int majorLevel) =>
        [.. Enumerable.Range(0, LevelCount).Select(minor => SolvedMean(majorLevel, minor))];

    /// <summary>
    /// Numbers each effect's levels, all together, by rising weight. The level that a dependence leaves out is then its
    /// heaviest, beside which the rounding of the others is small.
    /// </summary>
    private int[][] NumberLevels(Grouping[] effects)
    {
        int[][] numbers = [.. effects.Select(effect => new int[effect.Count])];
        var levels = effects.SelectMany(
            (effect, e) => effect.Sums(weights).Select((weight, level) => (Effect: e, Level: level, Weight: weight))
        );
        foreach (var (number, level) in levels.OrderBy(level => level.Weight).Index())
            numbers[level.Effect][level.Level] = number;
        return numbers;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int[] Levels, double[] Shares) ListCells(Grouping[] effects, int[][] numbers, double[] majorWeights)
    {
        List<int> levels = [];
        List<double> shares = [];
        var latestCell = new int[LevelCount];
        Array.Fill(latestCell, -1);
        for (int majorLevel = 0; majorLevel < major.Count; majorLevel++)
        {
            var rows = major.RowsOf(majorLevel);
            for (int e = 0; e < effects.Length; e++)
            {
                bool varies = effects[e].VariesAmong(rows);
                foreach (int row in rows)
                {
                    int level = numbers[e][effects[e].Codes[row]];
                    if (varies && latestCell[level] < firstCell[majorLevel])
                    {
                        latestCell[level] = levels.Count;
                        levels.Add(level);
                        shares.Add(0);
                    }

                    cells[e][row] = varies ? latestCell[level] : -1;
                    if (varies)
                        shares[latestCell[level]] += Weight(row);
                }
            }

            firstCell[majorLevel + 1] = levels.Count;
            for (int cell = firstCell[majorLevel]; cell < levels.Count; cell++)
                shares[cell] /= majorWeights[majorLevel];
        }

        return ([.. levels], [.. shares]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[][] SumProducts(double[] majorWeights)
    {
        double[][] sums = Triangle.Zero(LevelCount);
        void Add(int cell, int other, double value) =>
            sums[Math.Max(levelOf[cell], levelOf[other])][Math.Min(levelOf[cell], levelOf[other])] += value;
        for (int level = 0; level < major.Count; level++)
        {
            AmbientCancellation.Check();
            for (int cell = firstCell[level]; cell < firstCell[level + 1]; cell++)
            {
                double weight = majorWeights[level] * shareOf[cell];
                Add(cell, cell, weight * (1 - shareOf[cell]));
                for (int other = firstCell[level]; other < cell; other++)
                    Add(cell, other, -weight * shareOf[other]);
            }
        }

        for (int e = 1; e < cells.Length; e++)
        {
            foreach (int[] earlier in cells.AsSpan(0, e))
            {
                for (int row = 0; row < earlier.Length; row++)
                {
                    if (cells[e][row] >= 0 && earlier[row] >= 0)
                        Add(cells[e][row], earlier[row], Weight(row));
                }
            }
        }

        return sums;
    }
}
