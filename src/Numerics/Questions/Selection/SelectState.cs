using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>
/// The models that hold all of <paramref name="Fixed"/> and any of <paramref name="Free"/>, and their share of the
/// work.
/// </summary>
internal sealed record Subtree(int[] Fixed, int[] Free, double Share);

/// <summary>
/// What a search for the best subsets has found. Each array is by number of columns, and may be empty.
/// </summary>
/// <param name="BySize">The best models, ranked by loss.</param>
/// <param name="Ceilings">
/// Losses above which models are not looked for. They are fixed when a search starts.
/// </param>
/// <param name="Floors">Losses that no model is below.</param>
internal sealed record SelectState(Ranked[][] BySize, double[] Ceilings, double[] Floors)
{
    public static readonly SelectState Empty = new([], [], []);

    public Ranked[] OfSize(int columns) => columns < BySize.Length ? BySize[columns] : [];

    public static SelectState Merge(SelectState left, SelectState right, int top) =>
        new(
            [
                .. Enumerable
                    .Range(0, Math.Max(left.BySize.Length, right.BySize.Length))
                    .Select(columns =>
                        right.OfSize(columns).Length == 0
                            ? left.OfSize(columns)
                            : Ranked.Best([.. left.OfSize(columns), .. right.OfSize(columns)], top)
                    ),
            ],
            left.Ceilings.Length > 0 ? left.Ceilings : right.Ceilings,
            [
                .. Enumerable
                    .Range(0, Math.Max(left.Floors.Length, right.Floors.Length))
                    .Select(columns =>
                        Math.Max(left.Floors.ElementAtOrDefault(columns), right.Floors.ElementAtOrDefault(columns))
                    ),
            ]
        );
}
