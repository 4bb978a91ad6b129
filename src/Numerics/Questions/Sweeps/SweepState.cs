using Influence.Numerics.Searching;

namespace Influence.Numerics.Sweeps;

/// <summary>What a sweep has found. Inferior models are not counted: they are all the rest.</summary>
/// <param name="AcceptableBySize">Acceptable models by number of columns.</param>
/// <param name="Top">The acceptable models with the lowest gamma.</param>
/// <param name="Smallest">The acceptable model with the fewest columns, and among those the lowest gamma.</param>
/// <param name="Contenders">Models among which is the best with all rows and the best without each set.</param>
internal sealed record SweepState(long[] AcceptableBySize, Ranked[] Top, Ranked? Smallest, int[][] Contenders)
{
    public static readonly SweepState Empty = new([], [], null, []);

    public static SweepState Merge(SweepState left, SweepState right, int top)
    {
        var counts = new long[Math.Max(left.AcceptableBySize.Length, right.AcceptableBySize.Length)];
        for (int columns = 0; columns < counts.Length; columns++)
            counts[columns] =
                left.AcceptableBySize.ElementAtOrDefault(columns) + right.AcceptableBySize.ElementAtOrDefault(columns);
        int order = left.FewestColumns().CompareTo(right.FewestColumns());
        var smallest =
            order < 0 ? left.Smallest
            : order > 0 ? right.Smallest
            : new[] { left.Smallest, right.Smallest }.OfType<Ranked>().Min(Ranked.Order);
        return new(
            counts,
            Ranked.Best([.. left.Top, .. right.Top], top),
            smallest,
            [.. left.Contenders.Union(right.Contenders, IndexesComparer.Instance)]
        );
    }

    private int FewestColumns() =>
        Smallest is null ? int.MaxValue : Array.FindIndex(AcceptableBySize, count => count > 0);
}
