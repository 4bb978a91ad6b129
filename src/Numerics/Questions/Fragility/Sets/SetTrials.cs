using Influence.Numerics.Algebra;
using Influence.Numerics.Fragility.Bounds;
using Influence.Numerics.Searching;
using Influence.Numerics.Subsets;

namespace Influence.Numerics.Fragility.Sets;

/// <summary>The greedy search's bracket, from which every trial starts, and the best that any has found.</summary>
internal sealed record TrialState(Bracket Start, Bracket Best);

/// <summary>
/// Seeded attempts at a smaller set than the greedy one, each ended by a <see cref="LocalSearch"/>. They start from
/// part of that set, from a cluster of rows whose removal frees a direction, or from a rounded fractional solution.
/// </summary>
/// <param name="problem">The conclusion.</param>
/// <param name="count">The number of trials.</param>
/// <param name="operations">What each may spend.</param>
internal sealed class SetTrials(FragilityProblem problem, int count, double operations) : RangeSearch<TrialState>(count)
{
    // The fractional problem takes the cube of this.
    private const int MaxFractionalColumns = 50;
    private const int MaxAlternations = 8;
    private const int Kicks = 4;

    public override TrialState Empty => new(Bracket.Unknown, Bracket.Unknown);

    /// <summary>Solves for the rows and for θ in turn, from a θ, and returns the rows that go more than half.</summary>
    public static int[] Round(SquaresContest contest, double[] theta, int alternations)
    {
        var shares = new double[contest.Raising.Length];
        var removal = new FractionalRemoval(contest) { Shares = shares };
        for (int round = 0, last = int.MaxValue; round < alternations; round++)
        {
            int needed = removal.Count(theta, theta, 0, shares.Length + 1);
            if (needed >= last)
                break;
            (last, theta) = (needed, removal.Refit());
        }

        return Largest.Of(shares.Length, shares.Count(share => share > 0.5), row => shares[row]);
    }

    public override IReadOnlyList<IndexRange> Split(TrialState start) =>
        start.Start.IsClosed(problem) ? [] : base.Split(start);

    public override TrialState Merge(TrialState left, TrialState right) =>
        new(left.Start.Merge(right.Start), left.Best.Merge(right.Best));

    public override TrialState Share(TrialState state) => Empty with { Start = state.Start };

    /// <summary>One trial, which depends on nothing but its number and the start.</summary>
    public Bracket Try(int number, Bracket start)
    {
        var (random, found) = (new Random(number), Bracket.Unknown);
        if (!problem.Spaces.Any())
            return found;
        var search = new LocalSearch(problem.Focus, rows => found = found.With(rows));
        int upper = start.Upper(problem);
        var effort = new Effort(operations / 8, operations / 8) { MaxSize = upper + (upper / 3) + 5 };
        if (number == 0)
        {
            search.From([], effort with { Growing = operations, ToFirstOrder = true });
            return found;
        }

        int[] cluster = Cluster(random, random.Next(1, upper + 1));
        int alternations = (int)Math.Min(MaxAlternations, operations / FractionalCost(upper));
        bool rounds = number % 3 == 1 && alternations > 0;
        search.From(
            rounds ? Rounded(cluster, upper, alternations)
                : number % 3 == 2 ? cluster
                : Kick(random, start.Rows ?? []),
            effort
        );
        for (int kick = 0; kick < Kicks && found.Rows is { } best && best.Length <= upper + 1; kick++)
            search.From(Kick(random, best), effort);
        return found;
    }

    protected override TrialState Run(IEnumerable<long> indexes, TrialState known) =>
        Empty with
        {
            Best = indexes.Aggregate(Bracket.Unknown, (best, number) => best.Merge(Try((int)number, known.Start))),
        };

    private double FractionalCost(int size)
    {
        double width = problem.Fit.Rank;
        return problem.Fit.AbsorbedRank > 0 || width > MaxFractionalColumns
            ? double.PositiveInfinity
            : 30 * ((problem.Fit.RowCount * (width + 20)) + (width * width * (size + (5 * width))));
    }

    /// <summary>Starts from the θ of the rows outside a cluster.</summary>
    private int[] Rounded(int[] cluster, int upper, int alternations)
    {
        var contest = new SquaresContest(problem.PlainFocus, upper - 1, scaleRatio: 1);
        double[] weights = [.. contest.Raising.Select(_ => 1.0)];
        Array.ForEach(cluster, row => weights[row] = 1e-6);
        double[] weighted = [.. contest.Raising.Zip(weights, (value, weight) => value * weight)];
        double[] products = Array.ConvertAll(contest.Columns, column => Vectors.Dot(column, weighted));
        return Round(contest, Cholesky.OfGram(contest.Columns, weights)?.Solve(products) ?? products, alternations);
    }

    /// <summary>Most of a set, less some rows at random or some that lie together, and with a small cluster.</summary>
    private int[] Kick(Random random, int[] set)
    {
        double share = 0.1 + (0.5 * random.NextDouble());
        int[] restored =
            random.Next(2) == 0
                ? Array.FindAll(set, _ => random.NextDouble() < share)
                : Cluster(random, (int)(share * set.Length));
        return [.. set.Except(restored).Union(Cluster(random, random.Next(1 + (int)(share * set.Length))))];
    }

    /// <summary>
    /// The rows that lie furthest along one row's direction, which is drawn by leverage or by effect.
    /// </summary>
    private int[] Cluster(Random random, int size)
    {
        var (focus, space) = (problem.Focus, problem.Focus.Space);
        bool byEffect = random.Next(2) == 0;
        double Appeal(int row) => byEffect ? focus.Column[row] * focus.Residuals[row] : space.Squares[row];
        int centre = Enumerable.Range(0, 1 << random.Next(8)).Select(_ => random.Next(space.RowCount)).MaxBy(Appeal);
        var along = new double[space.RowCount];
        space.Expand(space.Point(centre), along);
        double ofResiduals = random.Next(2) * focus.Residuals[centre];
        Vectors.AddScaled(along, ofResiduals, focus.Residuals);
        bool bothEnds = random.Next(2) == 0;
        return Largest.Of(along.Length, size, row => bothEnds ? Math.Abs(along[row]) : along[row]);
    }
}
