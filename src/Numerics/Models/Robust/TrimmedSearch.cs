using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Robust;

/// <summary>
/// A fit and the value of its objective, of which lower is better, with the batch of starts that found it.
/// </summary>
internal sealed record Candidate(double Objective, double[] Parameters, long Batch = 0)
{
    public static readonly Candidate None = new(double.PositiveInfinity, [], long.MaxValue);
}

/// <summary>An estimate that is decided by the rows that agree with it best, a little over half of them.</summary>
internal interface ITrimmedProblem
{
    /// <summary>Well-scaled columns. A start is as many independent rows of them as there are columns.</summary>
    IReadOnlyList<double[]> Basis { get; }

    /// <summary>How many random starts to try.</summary>
    int Starts { get; }

    /// <summary>The same problem on some of its rows.</summary>
    ITrimmedProblem On(int[] rows);

    /// <summary>The parameters that these rows give; null where they give none.</summary>
    double[]? Fit(int[] rows);

    /// <summary>The best fit within so many concentration steps of the parameters.</summary>
    Candidate Improve(double[] parameters, int steps);
}

/// <summary>
/// Rousseeuw and Van Driessen's (1999, 2006) search. Each batch takes two concentration steps from each of its starts,
/// on a sample of the rows where there are many, and carries its best to convergence on all of them. Its seed comes
/// from its number, so any partition gives the same result. Where there are few enough starts, it tries them all.
/// </summary>
internal sealed class TrimmedSearch(ITrimmedProblem problem, int seed) : RangeSearch<Candidate>(BatchCount(problem))
{
    private const int LeastSample = 1500;
    private const int MaxSteps = 200;

    public override Candidate Empty => Candidate.None;

    public override Candidate Merge(Candidate left, Candidate right) =>
        (Ties.Round(left.Objective), left.Batch).CompareTo((Ties.Round(right.Objective), right.Batch)) <= 0
            ? left
            : right;

    public override Candidate Share(Candidate state) => Empty;

    /// <summary>
    /// The seed of a numbered batch. It is mixed, since .NET's streams from neighbouring seeds are correlated.
    /// </summary>
    public static Random RandomFor(int seed, long batch)
    {
        ulong mixed = unchecked((((ulong)(uint)seed << 32) + (ulong)batch + 1) * 0x9E3779B97F4A7C15);
        mixed = unchecked((mixed ^ (mixed >> 31)) * 0xBF58476D1CE4E5B9);
        return new((int)(mixed >> 33));
    }

    protected override Candidate Run(IEnumerable<long> indexes, Candidate known) =>
        indexes.Select(RunBatch).Aggregate(Empty, Merge);

    /// <summary>Fewer where the rows are many, since each batch ends with steps on all of them.</summary>
    private static int BatchCount(ITrimmedProblem problem) => problem.Basis[0].Length > LeastSample ? 10 : 40;

    private static long StartCount(ITrimmedProblem problem) =>
        (long)Math.Min(problem.Starts, Choices(problem.Basis[0].Length, problem.Basis.Count));

    private static double Choices(int count, int size) =>
        count < size
            ? 0
            : Math.Round(Enumerable.Range(1, size).Aggregate(1.0, (product, k) => product * (count - size + k) / k));

    /// <summary>The set with this number in the combinatorial number system.</summary>
    private static int[] SetNumbered(double number, int count, int size)
    {
        var rows = new int[size];
        for (int row = count - 1; size > 0; row--)
        {
            if (Choices(row, size) is var before && before <= number)
                (rows[--size], number) = (row, number - before);
        }

        return rows;
    }

    /// <summary>Random rows, passing over those that add no rank, as most do beside a factor's rare level.</summary>
    private static int[] IndependentRows(IReadOnlyList<double[]> basis, int[] order, Random random)
    {
        var span = new OrthonormalBasis();
        List<int> rows = [];
        for (int place = 0; place < order.Length && rows.Count < basis.Count; place++)
        {
            if (span.Extend(basis.Row(Draw(order, place, random)), 1e-6) > 0)
                rows.Add(order[place]);
        }

        return [.. rows];
    }

    private static int Draw(int[] order, int place, Random random)
    {
        int other = random.Next(place, order.Length);
        (order[place], order[other]) = (order[other], order[place]);
        return order[place];
    }

    private Candidate RunBatch(long batch)
    {
        var random = RandomFor(seed, batch);
        int count = problem.Basis[0].Length,
            size = problem.Basis.Count,
            sampled = Math.Max(LeastSample, 20 * size);
        int[] order = [.. Enumerable.Range(0, count)];
        var sample =
            count <= sampled ? problem : problem.On(Columns.Tabulate(sampled, place => Draw(order, place, random)));
        bool triesAll = Choices(count, size) <= problem.Starts;
        var best = Empty;
        for (long start = batch; start < StartCount(problem); start += BatchCount(problem))
        {
            int[] rows = triesAll ? SetNumbered(start, count, size) : IndependentRows(problem.Basis, order, random);
            if (problem.Fit(rows) is { } parameters)
                best = Merge(best, sample.Improve(parameters, 2) with { Batch = start });
        }

        return best == Empty ? best : problem.Improve(best.Parameters, MaxSteps) with { Batch = batch };
    }
}
