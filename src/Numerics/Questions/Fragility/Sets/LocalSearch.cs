using Influence.Numerics.Algebra;

namespace Influence.Numerics.Fragility.Sets;

/// <summary>
/// Finds a set that overturns the conclusion. It removes the row that helps most, refitting after each, and then
/// restores and exchanges rows while the conclusion stays overturned. Its budgets count operations, so the answer does
/// not depend on the machine. Where a row at a time would overrun them, it takes many at once.
/// </summary>
/// <param name="focus">The coefficient.</param>
/// <param name="report">Takes each set, rising, that is smaller than the last.</param>
internal sealed class LocalSearch(Focus focus, Action<int[]> report)
{
    // A smaller fall in the margin may be rounding, and following it could go round for ever.
    private const double LeastGain = 1e-12;

    private const int MaxLateStrides = 14;
    private const int MaxLateRestorings = 3;

    private readonly KeptFit fit = new(focus);
    private readonly double[] margins = new double[focus.Space.RowCount];
    private readonly int[] rows = new int[focus.Space.RowCount];
    private double budget;
    private int reported = int.MaxValue;

    /// <summary>Grows a set from some rows, and shrinks it.</summary>
    /// <param name="start">The rows to remove first.</param>
    /// <param name="effort">What it may spend.</param>
    public void From(int[] start, Effort effort)
    {
        budget = effort.Growing;
        if (start.Length + fit.Count > 0 && !Load(start) && !Load(start[..(start.Length * 9 / 10)]))
            return;
        if (!Grow(Math.Min(effort.MaxSize, focus.Problem.LargestSize), effort.ToFirstOrder))
            return;
        budget = effort.Shrinking;
        Shrink();
    }

    private bool Grow(int maxSize, bool toFirstOrder)
    {
        for (int late = 0; !fit.Overturns; late += budget < 0 ? 1 : 0)
        {
            if (fit.Count >= maxSize || late > MaxLateStrides)
                return false;
            int needed = Math.Max(1, Leading(ofRemoved: false, fit.Margin) + 1);
            double loadCost = fit.LoadCost(fit.Count + needed),
                share = budget > 20 * loadCost ? 0.25
                : budget > 0 ? 0.7
                : 0.7 + (0.05 * late);
            int stride = Math.Min(
                (int)Math.Ceiling(share * needed),
                Math.Min(maxSize - fit.Count, (rows.Length - fit.Count + 3) / 4)
            );
            bool isAffordable = needed * fit.ToggleCost <= budget || stride * fit.ToggleCost <= loadCost;
            if (!isAffordable && Stride(stride))
                continue;
            for (int step = 0; step < (isAffordable ? stride : 1) && !fit.Overturns; step++)
            {
                if (ToggleBest(ofRemoved: false, -1, toFirstOrder) < 0)
                    return false;
            }
        }

        return true;
    }

    /// <summary>Removes the leading rows at once, or half as many where that costs rank.</summary>
    private bool Stride(int count)
    {
        int[] before = fit.Removed;
        if (Load([.. before, .. rows.AsSpan(0, count)]) || Load([.. before, .. rows.AsSpan(0, count / 2)]))
            return true;
        Load(before);
        return false;
    }

    private void Shrink()
    {
        int last = int.MaxValue;
        for (int late = 0; fit.Overturns && late <= MaxLateRestorings; late += budget < 0 ? 1 : 0)
        {
            int[] removed = fit.Removed;
            if (removed.Length < reported)
                Report(removed);
            if (removed.Length <= 1 || removed.Length >= last)
                return;
            last = removed.Length;
            int spare = Leading(ofRemoved: true, -0.9 * fit.Margin);
            if (spare * fit.ToggleCost > fit.LoadCost(fit.Count) && RestoreMany(removed, spare))
                continue;
            ToggleBest(ofRemoved: true, -1);
            while (!fit.Overturns && budget > 0 && Exchange()) { }
        }

        if (fit.Overturns && fit.Count < reported)
            Report(fit.Removed);
    }

    /// <summary>Restores the leading rows at once, or ever fewer, as long as the conclusion stays overturned.</summary>
    private bool RestoreMany(int[] removed, int spare)
    {
        for (int count = spare; count > spare / 8; count /= 2)
        {
            if (Load([.. removed.Except(rows[..count])]) && fit.Overturns)
                return true;
        }

        Load(removed);
        return false;
    }

    private void Report(int[] removed)
    {
        reported = removed.Length;
        report(removed);
    }

    /// <summary>Removes one row and restores another, and says whether that lowered the margin.</summary>
    private bool Exchange()
    {
        double before = fit.Margin;
        int entering = ToggleBest(ofRemoved: false, -1);
        return entering >= 0 && ToggleBest(ofRemoved: true, entering) >= 0 && fit.Margin < before - LeastGain;
    }

    /// <summary>Toggles the row that leaves the least margin, of ties the first, and returns it or −1.</summary>
    private int ToggleBest(bool ofRemoved, int spared, bool toFirstOrder = false)
    {
        budget -= fit.ToggleCost;
        if (!ofRemoved && fit.Count >= focus.Problem.LargestSize)
            return -1;
        fit.Margins(ofRemoved, margins, toFirstOrder);
        if (spared >= 0)
            margins[spared] = double.PositiveInfinity;
        while (true)
        {
            var (best, least) = (-1, double.PositiveInfinity);
            for (int row = 0; row < margins.Length; row++)
            {
                if (margins[row] < least)
                    (best, least) = (row, margins[row] - LeastGain);
            }

            if (best < 0 || fit.Toggle(best))
                return best;
            margins[best] = double.PositiveInfinity;
        }
    }

    /// <summary>
    /// Puts the rows that leave the least margins at the front of <see cref="rows"/>, in order, and returns how many of
    /// them together seem to move the margin by less than a distance.
    /// </summary>
    private int Leading(bool ofRemoved, double distance)
    {
        budget -= 8.0 * rows.Length;
        fit.Margins(ofRemoved, margins);
        for (int row = 0; row < rows.Length; row++)
            rows[row] = row;
        double margin = fit.Margin;
        int most = ofRemoved ? fit.Count : (rows.Length - fit.Count + 3) / 4,
            count = 0;
        for (int sorted = 0; count == sorted && sorted < most; )
        {
            // Twice as many as are needed are put in order, which a stride never passes.
            sorted = Math.Min(most, 8 * Math.Max(8, sorted));
            int end = Quickselect.Smallest(margins, rows, Math.Min(most, 2 * sorted));
            margins.AsSpan(0, end).Sort(rows.AsSpan(0, end));
            double left = distance;
            for (count = 0; count < Math.Min(sorted, end) && (ofRemoved || margins[count] < margin); count++)
            {
                if ((left -= Math.Abs(margins[count] - margin)) < 0)
                    break;
            }
        }

        return count;
    }

    private bool Load(int[] removed)
    {
        double ofLeverages = fit.ToggleCost * focus.Space.Width / 2;
        bool withLeverages = budget > 10 * ofLeverages;
        budget -= fit.LoadCost(removed.Length) + (withLeverages ? ofLeverages : 0);
        return fit.Load(removed, withLeverages);
    }
}

/// <summary>The operations that a <see cref="LocalSearch"/> may spend on each of its halves.</summary>
internal sealed record Effort(double Growing, double Shrinking)
{
    /// <summary>The size at which it gives up.</summary>
    public int MaxSize { get; init; } = int.MaxValue;

    /// <summary>
    /// Whether rows are chosen with no regard to their leverage, as another plain greedy search would.
    /// </summary>
    public bool ToFirstOrder { get; init; }
}
