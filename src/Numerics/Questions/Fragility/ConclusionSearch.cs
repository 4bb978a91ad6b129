using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility.Refitted;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Fragility;

/// <summary>A bracket whose set is of rows or of groups, and whether it is closed.</summary>
internal sealed record Solidity(Bracket Bracket, bool Proved);

/// <summary>How solid one coefficient's conclusions are. Each is null where there is no such conclusion.</summary>
internal sealed record CoefficientSolidity(int Index, Solidity? Sign, Solidity? Significance);

/// <summary>
/// Bounds for the sign and the significance of each coefficient, from a fixed amount of work, so that they are the same
/// on any machine. Where that will not go round, the slopes come first and the last coefficients are not searched.
/// </summary>
internal abstract class ConclusionSearch : RangeSearch<CoefficientSolidity[]>
{
    // Operations: for one conclusion in a small table, and for all conclusions.
    protected const double Usual = 4e7;
    private const double Total = 1.2e10;

    private readonly FragilitySettings settings;
    private readonly int[] order;
    private readonly int searched;

    protected ConclusionSearch(
        Design design,
        IReadOnlyList<Coefficient> coefficients,
        double alpha,
        Grouping? groups,
        double leastCost
    )
        : base(coefficients.Count)
    {
        Coefficients = coefficients;
        settings = new()
        {
            Coefficient = "",
            Alpha = alpha,
            Groups = groups,
        };
        order = [.. Enumerable.Range(0, coefficients.Count).OrderBy(j => design.RoleOf(coefficients[j].Name))];
        searched = (int)Math.Min(coefficients.Count, Total / (2 * leastCost));
        Operations = Math.Min(Total / (2 * Math.Max(searched, 1)), Math.Max(Usual, 10 * leastCost));
    }

    public IReadOnlyList<Coefficient> Coefficients { get; }

    /// <summary>What one conclusion may cost.</summary>
    public double Operations { get; init; }

    public override CoefficientSolidity[] Empty => [];

    public override CoefficientSolidity[] Merge(CoefficientSolidity[] left, CoefficientSolidity[] right) =>
        [.. left, .. right];

    public override CoefficientSolidity[] Share(CoefficientSolidity[] state) => [];

    /// <summary>What is known of a coefficient with no search.</summary>
    public CoefficientSolidity Unsearched(int index)
    {
        var (_, estimate, _, _, pValue) = Coefficients[index];
        var open = new Solidity(new(1, null), Proved: false);
        var significance =
            double.IsNaN(pValue) ? null
            : pValue >= settings.Alpha ? new(new(0, []), Proved: true)
            : open;
        return new(index, estimate == 0 ? null : open, significance);
    }

    protected override CoefficientSolidity[] Run(IEnumerable<long> indexes, CoefficientSolidity[] known) =>
        [.. indexes.Select(place => place < searched ? Examine(order[place]) : Unsearched(order[place]))];

    /// <summary>Searches for the fewest units that overturn one conclusion, given a set that might.</summary>
    protected abstract Solidity Search(int index, FragilitySettings about, int[]? hint);

    protected static double LeastByRefits(double refitCost) => GreedyRefits.FewestRefits * 2 * refitCost;

    private CoefficientSolidity Examine(int index)
    {
        var about = settings with { Coefficient = Coefficients[index].Name };
        var sign = Examine(index, about, hint: null);
        var significance = Unsearched(index).Significance is { Proved: false }
            ? Examine(index, about with { Target = FragilityTarget.Significance }, hint: sign?.Bracket.Rows)
            : Unsearched(index).Significance;
        return new(index, sign, significance);
    }

    /// <param name="index">The coefficient.</param>
    /// <param name="about">The conclusion.</param>
    /// <param name="hint">A set that flips the sign, and so takes the significance if it leaves a test.</param>
    private Solidity? Examine(int index, FragilitySettings about, int[]? hint)
    {
        try
        {
            return Search(index, about, hint);
        }
        catch (BadInputException)
        {
            // The estimate is zero to rounding, or has no test.
            return null;
        }
    }

    /// <summary>
    /// Where there are no bounds: a greedy set, and every set of the least sizes.
    /// </summary>
    protected Solidity ByRefits(Claim claim, int[]? hint, double costOfSet)
    {
        int[]? From(int[] start) =>
            new GreedyRefits(claim, SliceClock.Unlimited, Operations / 4).Find(start)?.Units.Order().ToArray();
        var known = claim
            .ExtremeSets.Prepend([])
            .Aggregate(new Bracket(1, null), (best, start) => best.With(From(start)));
        if (hint?.Length < (known.Rows?.Length ?? int.MaxValue) && claim.Without(hint) is { Overturns: true })
            known = known.With(hint);
        int count = claim.Units.Count;
        bool IsOpen() => known.Lower < (known.Rows?.Length ?? count);
        while (IsOpen() && UnitWalk.Combinations(count, known.Lower) * costOfSet <= Operations / 2)
        {
            var (walk, judge) = (new UnitWalk(count, known.Lower), new FirstToFall(claim, known.Lower));
            walk.Run(walk.Root, judge, SliceClock.Unlimited);
            if (judge is { Found: null, HasFailed: true })
                break;
            known = judge.Found is null ? known.AtLeast(known.Lower + 1) : known.With(judge.Found);
        }

        return new(known.Checked(), !IsOpen());
    }

    private sealed class FirstToFall(Claim claim, int size) : IUnitJudge
    {
        public int[]? Found { get; private set; }

        /// <summary>Whether some refit failed, so that the size is not ruled out.</summary>
        public bool HasFailed { get; private set; }

        public bool RulesOut(ReadOnlySpan<int> chosen, int next) => Found is not null;

        public bool Visit(ReadOnlySpan<int> chosen)
        {
            bool? falls = chosen.Length == size ? claim.FallsWithout(chosen.ToArray()) : false;
            HasFailed |= falls is null;
            if (falls is true)
                Found = chosen.ToArray();
            return true;
        }
    }
}
