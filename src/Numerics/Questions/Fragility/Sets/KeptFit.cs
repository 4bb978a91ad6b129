using System.Runtime.CompilerServices;
using Influence.Numerics.Algebra;
using Influence.Numerics.Fitting;

namespace Influence.Numerics.Fragility.Sets;

/// <summary>
/// The fit to the rows that are kept, as a search removes and restores them at O(np) each. For every row, kept or not,
/// it has the residual, the coefficient's sensitivity and the leverage. It only nominates sets, and for one thread.
/// </summary>
internal sealed class KeptFit
{
    // How far a run of updates can drift, as a share of what is updated.
    private const double Drift = 1e-8;

    // A removal that leaves less of some direction is left to the searches that refit.
    private const double LeastPivot = RankLoss.DoubtfulShare;

    private readonly Focus focus;
    private readonly RowSpace space;
    private readonly double[] residuals,
        sensitivities,
        leverages,
        hat;

    // By level: the weight that is kept, and the removed rows' Σωq.
    private readonly double[] keptWeights;
    private readonly Dictionary<int, double[]> removedSums = [];

    // The inverse of the kept rows' Σqq′, with each q less its level's mean.
    private double[][] inverse = [];
    private double estimate,
        variance,
        rss;

    public KeptFit(Focus focus)
    {
        (this.focus, space) = (focus, focus.Space);
        double[] Rows() => new double[space.RowCount];
        (residuals, sensitivities, leverages, hat) = (Rows(), Rows(), Rows(), Rows());
        IsRemoved = new bool[space.RowCount];
        keptWeights = new double[space.Weights.Length];
        Reset();
    }

    public bool[] IsRemoved { get; }

    public int Count { get; private set; }

    /// <summary>Roughly the operations of one <see cref="Toggle"/> and a pass over the margins.</summary>
    public double ToggleCost => (space.RowCount * (space.Width + 24.0)) + (2.0 * space.Width * space.Width);

    public int[] Removed => [.. Enumerable.Range(0, IsRemoved.Length).Where(row => IsRemoved[row])];

    /// <summary>How far the conclusion is from falling.</summary>
    public double Margin => estimate - (focus.Problem.CriticalFactor(Count) * Math.Sqrt(rss * variance));

    /// <summary>Whether it has fallen by more than the updates can have drifted.</summary>
    public bool Overturns =>
        Margin < -((Drift * (focus.Estimate + variance)) + (2 * focus.Noise * Math.Sqrt(variance)));

    /// <summary>√(Σy²/Σx²) in the kept rows over that in all, with both given the other columns.</summary>
    public double ScaleRatio =>
        Math.Sqrt(((rss * variance) + (estimate * estimate)) / (1 + (focus.Estimate * focus.Estimate)));

    /// <summary>Roughly the operations of <see cref="Load"/>.</summary>
    public double LoadCost(int count) => (3 * ToggleCost) + ((count + (2.0 * space.Width)) * space.Width * space.Width);

    /// <summary>Writes the margin that toggling each row of one kind would leave. Other rows get infinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Margins(bool ofRemoved, double[] margins, bool toFirstOrder = false)
    {
        double sign = ofRemoved ? -1 : 1,
            criticalFactor = focus.Problem.CriticalFactor(Count),
            growth = toFirstOrder ? 0 : sign;
        for (int row = 0; row < margins.Length; row++)
        {
            if (IsRemoved[row] != ofRemoved || 1 - (sign * leverages[row]) < LeastPivot)
            {
                margins[row] = double.PositiveInfinity;
                continue;
            }

            double scale = sign / (1 - (growth * leverages[row])),
                residual = residuals[row],
                sensitivity = sensitivities[row];
            margins[row] = estimate - (scale * sensitivity * residual);
            if (criticalFactor > 0)
            {
                double product =
                    (rss - (scale * residual * residual)) * (variance + (scale * sensitivity * sensitivity));
                margins[row] -= criticalFactor * Math.Sqrt(Math.Abs(product));
            }
        }
    }

    /// <summary>Removes a row or restores it. A row that cannot go is left, and is not offered again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Toggle(int row)
    {
        int level = space.Levels[row];
        double sign = IsRemoved[row] ? -1 : 1,
            root = space.Roots[row],
            share = root / keptWeights[level];
        double[] point = space.Point(row);
        if (removedSums.TryGetValue(level, out double[]? removed))
            Vectors.AddScaled(point, share, removed);
        double[] applied = Apply(point);
        leverages[row] = Vectors.Dot(point, applied) + (root * share);
        double pivot = 1 - (sign * leverages[row]);
        if (!(pivot >= LeastPivot))
            return false;

        ExpandWithinLevels(applied, hat);
        if (!space.CanBeEmptied(level))
        {
            foreach (int member in space.Members[level])
                hat[member] += share * space.Roots[member];
        }

        double scale = sign / pivot,
            residual = residuals[row],
            sensitivity = sensitivities[row];
        Vectors.AddScaled(residuals, scale * residual, hat);
        Vectors.AddScaled(sensitivities, scale * sensitivity, hat);
        for (int other = 0; other < hat.Length; other++)
            leverages[other] += scale * hat[other] * hat[other];
        for (int j = 0; j < inverse.Length; j++)
            Vectors.AddScaled(inverse[j], scale * applied[j], applied);
        estimate -= scale * sensitivity * residual;
        variance += scale * sensitivity * sensitivity;
        rss = Math.Max(0, rss - (scale * residual * residual));
        Mark(row);
        return true;
    }

    /// <summary>
    /// Fits afresh without a set. Leverages cost O(np²), so unless asked they stay those of the full fit, which only
    /// blurs <see cref="Margins"/>. False where the set costs rank, and the fit is then the full one.
    /// </summary>
    public bool Load(IReadOnlyList<int> rows, bool withLeverages)
    {
        Reset();
        foreach (int row in rows)
            Mark(row);
        if (rows.Count > focus.Problem.LargestSize || Factor(rows) is not { } factor)
        {
            Reset();
            return false;
        }

        inverse = factor.Inverse();
        double[] scores = Array.ConvertAll(focus.Direction, _ => 0.0);
        focus.Residuals.CopyTo(residuals, 0);
        Demean(residuals);
        foreach (int row in rows)
            Vectors.AddScaled(scores, -residuals[row], space.Point(row));
        double[] move = Apply(scores),
            applied = Apply(focus.Direction);
        ExpandWithinLevels(move, hat);
        Vectors.AddScaled(residuals, -1, hat);
        ExpandWithinLevels(applied, sensitivities);
        estimate += Vectors.Dot(focus.Direction, move);
        variance = Vectors.Dot(focus.Direction, applied);
        rss = 0;
        for (int row = 0; row < residuals.Length; row++)
            rss += IsRemoved[row] ? 0 : residuals[row] * residuals[row];
        if (withLeverages)
            SumLeverages(factor);
        return true;
    }

    private void Reset()
    {
        Array.Clear(IsRemoved);
        removedSums.Clear();
        space.Weights.CopyTo(keptWeights, 0);
        focus.Residuals.CopyTo(residuals, 0);
        focus.Column.CopyTo(sensitivities, 0);
        for (int row = 0; row < leverages.Length; row++)
            leverages[row] = space.Squares[row] + LeverageInLevel(row);
        inverse = [.. focus.Direction.Select((_, j) => Algebra.Columns.Unit(space.Width, j))];
        (Count, estimate, variance, rss) = (0, focus.Estimate, 1, 1);
    }

    private double LeverageInLevel(int row) => space.Weight(row) / keptWeights[space.Levels[row]];

    private void Mark(int row)
    {
        int level = space.Levels[row],
            sign = IsRemoved[row] ? -1 : 1;
        (IsRemoved[row], Count) = (sign > 0, Count + sign);
        keptWeights[level] -= sign * space.Weight(row);
        if (space.CanBeEmptied(level))
            return;
        if (!removedSums.TryGetValue(level, out double[]? sum))
            removedSums[level] = sum = new double[space.Width];
        Vectors.AddScaled(sum, sign * space.Roots[row], space.Point(row));
    }

    private Cholesky? Factor(IReadOnlyList<int> rows)
    {
        if (removedSums.Keys.Any(level => keptWeights[level] < LeastPivot * space.Weights[level]))
            return null;
        double[] Lost(double[] column, int j) =>
            [
                .. rows.Select(row => column[row]),
                .. removedSums.Select(level => level.Value[j] / Math.Sqrt(keptWeights[level.Key])),
            ];
        double[][] lost = [.. space.Q.Select(Lost)];
        return Cholesky.Of(space.Width, (j, k) => (j == k ? 1 : 0) - Vectors.Dot(lost[j], lost[k]), LeastPivot);
    }

    private void SumLeverages(Cholesky factor)
    {
        for (int row = 0; row < leverages.Length; row++)
            leverages[row] = LeverageInLevel(row);
        for (int j = 0; j < space.Width; j++)
        {
            ExpandWithinLevels(factor.Backward(Algebra.Columns.Unit(space.Width, j)), hat);
            Vectors.AddProduct(leverages, hat, hat);
        }
    }

    private double[] Apply(double[] vector) => Array.ConvertAll(inverse, line => Vectors.Dot(line, vector));

    private void ExpandWithinLevels(double[] coordinates, double[] target)
    {
        space.Expand(coordinates, target);
        Demean(target);
    }

    /// <summary>Takes the kept rows' mean out of each level. It is zero in those that have lost no row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Demean(double[] column)
    {
        double[] roots = space.Roots;
        foreach (int level in removedSums.Keys)
        {
            double sum = 0;
            foreach (int row in space.Members[level])
                sum += IsRemoved[row] ? 0 : roots[row] * column[row];
            double mean = sum / keptWeights[level];
            foreach (int row in space.Members[level])
                column[row] -= roots[row] * mean;
        }
    }
}
