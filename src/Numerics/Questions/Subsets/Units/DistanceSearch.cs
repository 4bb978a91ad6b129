using System.Collections.Concurrent;
using Influence.Numerics.Generalised;
using Influence.Numerics.Generalised.Kernels;
using Influence.Numerics.Models;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Subsets.Units;

/// <summary>What a search for sets by likelihood distance has found. Sets are rising units.</summary>
/// <param name="Top">Ranked by their distance, with its sign changed.</param>
/// <param name="RankDeficient">The minimal sets whose deletion costs rank, ranked by size.</param>
/// <param name="Separating">Those whose deletion leaves the other rows separated.</param>
/// <param name="Unfitted">Those without which the fit does not converge. One spoils the proof.</param>
internal sealed record DistantSets(Ranked[] Top, Ranked[] RankDeficient, Ranked[] Separating, Ranked[] Unfitted);

/// <summary>
/// The sets of one size whose deletion moves the estimate furthest, by the rise in the deviance of all rows. Each set
/// is ruled out by <see cref="DistanceBound"/> or by a fast refit, or else is judged by a plain one.
/// </summary>
internal sealed class DistanceSearch(
    Glm glm,
    FastRefits fast,
    DistanceBound bound,
    int size,
    int top,
    bool isExhaustive
) : ISearch<UnitBranch, DistantSets>
{
    // A fast refit's distance is trusted to this share, and this much besides.
    private const double Margin = 1e-4;

    private readonly UnitWalk walk = new(bound.Units.Count, size);
    private readonly ConcurrentDictionary<int[], FitStatus> failures = new(IndexesComparer.Instance);

    public DistantSets Empty => new([], [], [], []);

    public IReadOnlyList<UnitBranch> Split(DistantSets start) => [walk.Root];

    public double Weigh(UnitBranch part) => walk.Weigh(part);

    public Slice<UnitBranch, DistantSets> Run(UnitBranch part, DistantSets known, SliceClock clock)
    {
        var judge = new Judge(this, bound, size, isExhaustive, new(top, known.Top));
        var (remaining, visited) = walk.Run(part, judge, clock);
        Ranked[] Failing(FitStatus status) =>
            Ranked.Best(judge.Failed.Where(one => one.Status == status).Select(one => one.Set), top);
        DistantSets found = new(
            [.. judge.Best.Entries.Except(known.Top)],
            Failing(FitStatus.RankDeficient),
            Failing(FitStatus.Separated),
            Failing(FitStatus.NotConverged)
        );
        return new(found, remaining, visited);
    }

    public DistantSets Merge(DistantSets left, DistantSets right)
    {
        Ranked[] Best(Func<DistantSets, Ranked[]> list) => Ranked.Best([.. list(left), .. list(right)], top);
        return new(Best(x => x.Top), Best(x => x.RankDeficient), Best(x => x.Separating), Best(x => x.Unfitted));
    }

    /// <summary>A plain refit without some units, with Cook's distance.</summary>
    public Refit Without(int[] units)
    {
        int[] rows = bound.Units.RowsOf(units);
        return rows.Length == glm.RowCount ? Refit.Failed(FitStatus.RankDeficient) : glm.WithCook(glm.Afresh(rows));
    }

    private double? FastDistance(int[] units) =>
        fast.Without(bound.Units.RowsOf(units), (fitter, refit) => fitter.DevianceAt(refit) - glm.Fit.Deviance);

    private FitStatus StatusWithout(int[] units)
    {
        if (failures.TryGetValue(units, out var status))
            return status;
        if (units.Length == 0 || FastDistance(units) is not null)
            return FitStatus.Converged;
        status = Without(units).Status;
        return status == FitStatus.Converged ? status : failures[units] = status;
    }

    /// <summary>Once rank is lost or rows are separated, deleting more cannot mend it.</summary>
    private static bool IsLasting(FitStatus status) => status is FitStatus.RankDeficient or FitStatus.Separated;

    private bool HoldsLastingFailure(int[] units) =>
        units.Any(unit => IsLasting(StatusWithout(Array.FindAll(units, other => other != unit))));

    private bool HoldsKnownFailure(int[] units) =>
        units.Length > 1 && !failures.IsEmpty && units.Any(unit => IsLasting(failures.GetValueOrDefault([unit])));

    private sealed class Judge(
        DistanceSearch search,
        DistanceBound bound,
        int size,
        bool isExhaustive,
        Leaderboard best
    ) : IUnitJudge
    {
        public Leaderboard Best => best;

        public List<(Ranked Set, FitStatus Status)> Failed { get; } = [];

        private double Least => isExhaustive ? double.NegativeInfinity : -best.Cutoff;

        public bool RulesOut(ReadOnlySpan<int> chosen, int next) =>
            bound.Of(chosen, size - chosen.Length, next) < Least;

        public bool Visit(ReadOnlySpan<int> chosen)
        {
            // A finite bound also shows that the other rows have an estimate.
            if (bound.Of(chosen, 0, 0) < (chosen.Length < size ? double.PositiveInfinity : Least))
                return true;
            int[] units = bound.UnitsAt(chosen);
            if (search.HoldsKnownFailure(units))
                return false;
            double? distance = search.FastDistance(units);
            if (distance is { } near && (chosen.Length < size || near + (Margin * (near + 1)) < Least))
                return true;
            if (distance is null && search.HoldsLastingFailure(units))
                return false;
            var refit = search.Without(units);
            if (!refit.HasFailed && chosen.Length == size)
                best.Offer(new(units, -refit.Distance));
            if (IsLasting(refit.Status) || (refit.HasFailed && chosen.Length == size))
                Failed.Add((new(units, units.Length), refit.Status));
            return !IsLasting(refit.Status);
        }
    }
}
