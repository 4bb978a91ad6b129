using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility.Bounds;

/// <summary>A range of the other coefficients.</summary>
/// <param name="Centre">Its middle.</param>
/// <param name="Reach">Half of each side.</param>
/// <param name="Bound">No smaller set whose θ lies here overturns the conclusion.</param>
/// <param name="Dual">A φ that suited the box from which it was cut.</param>
/// <param name="Weight">Its share of the work.</param>
internal sealed record Box(double[] Centre, double[] Reach, int Bound, double[] Dual, double Weight);

/// <param name="Start">What was known before.</param>
/// <param name="ScaleRatio">That of the <see cref="CrossProduct"/>; 0 where there is nothing to search.</param>
/// <param name="Least">Of the boxes that dividing cannot improve, the one with the least bound.</param>
internal sealed record BoxState(Bracket Start, double ScaleRatio, Box? Least);

/// <summary>
/// With at most two other coefficients, branch and bound on their values θ (Freund and Hopkins 2023). For fixed rows
/// the <see cref="SquaresContest"/> is convex in θ, so its tangent at a box's centre lies below it and is least at a
/// corner. Each corner may have a φ of its own, as the sum is concave in φ. The tangent's error is the square of the
/// box's side, so the bound soon reaches the fewest fractional removals, which lie within a few rows of the answer.
/// </summary>
internal sealed class BoxSearch(FragilityProblem problem) : ISearch<Box, BoxState>
{
    public const int MaxOthers = 2;

    private const double SmallestSide = 1e-9;
    private const double NearlyZero = 1e-10;

    private readonly Lock building = new();
    private (int Upper, double ScaleRatio, SquaresContest Contest)? built;

    public BoxState Empty => new(Bracket.Unknown, 0, null);

    public static bool Suits(FragilityProblem problem) => problem.Fit is { Rank: <= MaxOthers + 1, AbsorbedRank: 0 };

    /// <summary>The box with the least bound, of those that are settled or left, unless all are ruled out.</summary>
    public static Box? Weakest(Outcome<Box, BoxState> outcome) =>
        outcome.Remaining.Aggregate(outcome.State.Least, Lesser);

    public IReadOnlyList<Box> Split(BoxState start)
    {
        if (start.ScaleRatio == 0)
            return [];
        var contest = ContestOf(start);
        var origin = new double[contest.Columns.Length];
        double radius = contest.Radius();
        return [new(origin, Array.ConvertAll(origin, _ => radius), start.Start.Lower, origin, 1)];
    }

    public double Weigh(Box part) => part.Weight;

    public Slice<Box, BoxState> Run(Box part, BoxState known, SliceClock clock)
    {
        var removal = new FractionalRemoval(ContestOf(known));
        int upper = known.Start.Upper(problem);
        var least = known.Least;
        PriorityQueue<Box, (int Bound, double Side)> open = new([(part, (0, 0))]);

        // A box that ties with the least is still searched, so that which one wins does not depend on the order.
        bool Matters(Box box) => box.Bound < upper && !(box.Bound > least?.Bound);
        do
        {
            var box = open.Dequeue();
            if (!Matters(box))
                continue;
            (box, double[] fitted) = Bounded(box, removal, upper);
            if (!Matters(box))
                continue;
            if (Settled(box, fitted, removal) is { } settled)
                least = Lesser(least, settled);
            else
                open.EnqueueRange(Halves(box), (box.Bound, -box.Reach.Sum()));
        } while (open.Count > 0 && !clock.IsOver);

        var left = open.UnorderedItems.Where(item => Matters(item.Element)).OrderByDescending(item => item.Priority);
        return new(Empty with { Least = least }, [.. left.Select(item => item.Element)], removal.Steps);
    }

    public BoxState Merge(BoxState left, BoxState right) =>
        new(
            left.Start.Merge(right.Start),
            Math.Max(left.ScaleRatio, right.ScaleRatio),
            Lesser(left.Least, right.Least)
        );

    public SquaresContest ContestOf(BoxState state)
    {
        int upper = state.Start.Upper(problem);
        lock (building)
        {
            if ((built?.Upper, built?.ScaleRatio) != (upper, state.ScaleRatio))
                built = (upper, state.ScaleRatio, new(problem.PlainFocus, upper - 1, state.ScaleRatio));
            return built!.Value.Contest;
        }
    }

    private static Box? Lesser(Box? one, Box? other)
    {
        if (one is null || other is null)
            return one ?? other;
        int order = one.Bound != other.Bound ? one.Bound - other.Bound : one.Centre.SequenceCompareTo(other.Centre);
        return order <= 0 ? one : other;
    }

    /// <summary>The box with its own bound, and the θ that best fits the solution at its weakest corner.</summary>
    private static (Box Box, double[] Fitted) Bounded(Box box, FractionalRemoval removal, int upper)
    {
        var (bound, fitted) = (upper, box.Centre);
        removal.Dual = box.Dual;
        for (int corner = 0; corner < 1 << box.Centre.Length && bound > box.Bound; corner++)
        {
            double Coordinate(double centre, int j) =>
                centre + (((corner >> j) & 1) == 0 ? box.Reach[j] : -box.Reach[j]);
            if (
                removal.Count([.. box.Centre.Select(Coordinate)], box.Centre, box.Bound, bound) is var count
                && count < bound
            )
                (bound, fitted) = (count, removal.Refit());
        }

        return (box with { Bound = bound, Dual = removal.Dual }, fitted);
    }

    /// <summary>
    /// Dividing is of no use once some θ attains the box's bound, and the box is then moved there. Copies of one row
    /// attain it along a whole line, which no centre would meet.
    /// </summary>
    private static Box? Settled(Box box, double[] fitted, FractionalRemoval removal)
    {
        bool Attains(double[] theta) => removal.Count(theta, theta, box.Bound, box.Bound + 1, NearlyZero) == box.Bound;
        if (Attains(fitted))
            return box with { Centre = fitted };
        return box.Reach.Sum() <= SmallestSide * (1 + box.Centre.Sum(Math.Abs)) || Attains(box.Centre) ? box : null;
    }

    private static IEnumerable<Box> Halves(Box box)
    {
        int longest = Array.IndexOf(box.Reach, box.Reach.Max());
        foreach (int side in (int[])[-1, 1])
        {
            var (centre, reach) = (box.Centre.ToArray(), box.Reach.ToArray());
            centre[longest] += side * (reach[longest] /= 2);
            yield return box with
            {
                Centre = centre,
                Reach = reach,
                Weight = box.Weight / 2,
            };
        }
    }
}
