using Influence.Numerics.Algebra;

namespace Influence.Numerics.Selection.Gram;

/// <summary>A subtree whose free columns are independent and well conditioned.</summary>
/// <param name="Model">The fixed columns' fit.</param>
/// <param name="Block">The fit with all the free columns too.</param>
/// <param name="Terms">The term of each free column.</param>
/// <param name="Columns">The free columns.</param>
/// <param name="Most">The most of them that a model of interest holds.</param>
/// <param name="Error">A bound on the rounding error in any sum of squares computed from cross-products.</param>
/// <param name="Share">The subtree's share of the work.</param>
internal sealed record GramStart(
    Projection Model,
    FreeBlock Block,
    int[] Terms,
    int[] Columns,
    int Most,
    double Error,
    double Share
);

/// <summary>Branch and bound on cross-products, which only nominates. One instance serves one thread.</summary>
internal abstract class GramSearch
{
    /// <summary>
    /// Branching by drop cost alone overlooks collinear columns, which are cheap to drop singly and yet matter.
    /// </summary>
    public const double GainWeight = 0.3;

    public static GramSearch Create(ModelSpace space) =>
        space.Width switch
        {
            LaneWidth.Bits512 => new GroupSearch<Lanes512>(space),
            LaneWidth.Bits256 => new GroupSearch<Lanes256>(space),
            LaneWidth.Bits128 => new GroupSearch<Lanes128>(space),
            _ => new GroupSearch<OneLane>(space),
        };

    public abstract void Run(GramStart start, SelectWalk walk);
}
