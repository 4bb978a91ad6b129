using Influence.Numerics.Algebra;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Subsets.Stepwise;

/// <summary>The set with which a search that proves nothing ends.</summary>
internal sealed record Guess(string Method, Ranked Set);

/// <summary>
/// The stepwise searches of Belsley, Kuh and Welsch (1980), and the clustering of the hat matrix. Each stepwise search
/// starts from the rows that stand out alone, and then takes the rows that stand out most without the current set,
/// until the set repeats.
/// </summary>
internal sealed class StepwiseSearches
{
    /// <summary>
    /// In a larger table only this many rows are candidates: half by leverage in [X y], half by Cook's distance.
    /// </summary>
    public const int PoolSize = 2000;

    private const int MaxSteps = 20;

    private readonly SubsetProblem problem;
    private readonly RowGeometry geometry;
    private readonly int[] pool;
    private readonly double[][] points,
        centred;

    public StepwiseSearches(SubsetProblem problem)
    {
        (this.problem, geometry) = (problem, problem.Geometry);
        var deletions = geometry.Fit.Deletions;
        int rows = geometry.Fit.RowCount;
        int[] Leaders(Func<int, double> value) =>
            Largest.Of(rows, rows <= PoolSize ? rows : PoolSize / 2, row =>
                deletions.Complement[row] > 0 && problem.IsEligible(row) ? value(row) : double.NaN
            );
        pool =
        [
            .. Leaders(row => deletions.Leverage[row] + (geometry.UnitResidual(row) * geometry.UnitResidual(row)))
                .Union(Leaders(row => deletions.Leverage[row] * deletions.Predicted[row] * deletions.Predicted[row])),
        ];
        Array.Sort(pool);
        points = Array.ConvertAll(pool, geometry.Point);
        centred = Array.ConvertAll(pool, geometry.Centred);
    }

    /// <summary>
    /// The searches run while there is time. The first may overrun a little, so that there is a set to report.
    /// </summary>
    public (Guess[] Found, bool IsComplete) Run(SliceClock clock)
    {
        if (pool.Length < problem.Settings.Size)
            return ([], true);
        List<Guess> found = [];
        void Add(string method, Ranked? set)
        {
            if (set is not null)
                found.Add(new(method, set));
        }

        bool isComplete = clock.TryRunWithGrace(() => Add("deletion", ByDeletion()));
        isComplete &= clock.TryRun(() =>
        {
            Add("derivative", ByDerivative());
            Add("mahalanobis", Iterate(i => Vectors.SumOfSquares(centred[i]), Distances));
            Add("clustering", ByClusters());
        });
        return ([.. found], isComplete);
    }

    private Ranked? ByDeletion() =>
        Iterate(
            i => Math.Abs(geometry.Fit.Deletions.Leverage[pool[i]] * geometry.Fit.Deletions.Predicted[pool[i]]),
            set => Moves(new SetFit(geometry, set).Shift)
        );

    private Ranked? ByDerivative() =>
        Iterate(
            i => Math.Abs(geometry.Fit.Deletions.Leverage[pool[i]] * geometry.Residual(pool[i])),
            set => Moves(new SetFit(geometry, set).Gradient)
        );

    private Ranked? ByClusters()
    {
        var clusters = HatClusters.Grow(Array.ConvertAll(pool, geometry.Augmented), problem.Settings.Size);
        return clusters.Select(cluster => problem.Rank(RowsOf(cluster))).OfType<Ranked>().Min(Ranked.Order);
    }

    private int[] RowsOf(IEnumerable<int> members) => [.. members.Select(i => pool[i]).Order()];

    private Ranked? Iterate(Func<int, double>? standing, Func<int[], Func<int, double>?> standingWithout)
    {
        List<int[]> visited = [];
        while (standing is not null && visited.Count < MaxSteps)
        {
            if (Leading(standing) is not { } set || visited.Contains(set, IndexesComparer.Instance))
                break;
            visited.Add(set);
            standing = standingWithout(set);
        }

        return visited is [.., var last] ? problem.Rank(last) : null;
    }

    private int[]? Leading(Func<int, double> standing) =>
        RowsOf(Largest.Of(pool.Length, problem.Settings.Size, standing)) is var set
        && set.Length == problem.Settings.Size
        && !problem.Excludes(set)
            ? set
            : problem.FirstSet(Largest.Of(pool.Length, pool.Length, standing).Select(i => pool[i]));

    /// <summary>How far each fitted value moves: exactly (2.62), or to first order (2.74).</summary>
    private Func<int, double> Moves(double[] shift) => i => Math.Abs(Vectors.Dot(points[i], shift));

    /// <summary>Each row's distance by the mean and covariance of the rows outside the set (2.78).</summary>
    private Func<int, double>? Distances(int[] set)
    {
        int others = geometry.Fit.RowCount - set.Length;
        double[][] members = Array.ConvertAll(set, geometry.Centred);
        double[] sum = RowGeometry.Sum(set.Select(geometry.Centred));
        var scatter = new double[sum.Length][];
        for (int j = 0; j < sum.Length; j++)
        {
            (scatter[j] = new double[j + 1])[j] = 1;
            Vectors.AddScaled(scatter[j], -sum[j] / others, sum);
            foreach (double[] member in members)
                Vectors.AddScaled(scatter[j], -member[j], member);
        }

        var offset = new double[sum.Length];
        double Distance(int i)
        {
            AmbientCancellation.Check();
            Vectors.SetSum(offset, centred[i], 1.0 / others, sum);
            Cholesky.Forward(scatter, offset);
            return Vectors.SumOfSquares(offset);
        }

        return Cholesky.TryFactor(scatter) ? Distance : null;
    }
}
