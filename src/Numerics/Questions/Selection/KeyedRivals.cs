using Influence.Numerics.Searching;

namespace Influence.Numerics.Selection;

/// <summary>
/// The best rival of the chosen model under one condition: a term forced the other way, or a unit gone.
/// </summary>
/// <param name="Key">The term or the unit.</param>
/// <param name="Model">The rival, ranked by its score.</param>
internal sealed record KeyedRival(int Key, Ranked Model);

/// <summary>What a search for rivals has found.</summary>
/// <param name="Chosen">The terms of the chosen model; null where that is not proved, and there is no search.</param>
/// <param name="Best">By rising key.</param>
/// <param name="HasUnfitted">Whether a fit that mattered did not converge, which spoils the proof.</param>
internal sealed record KeyedRivals(int[]? Chosen, KeyedRival[] Best, bool HasUnfitted)
{
    public static readonly KeyedRivals Empty = new(null, [], false);

    public static KeyedRivals Merge(KeyedRivals left, KeyedRivals right)
    {
        var ordered = left.Best.Concat(right.Best).OrderBy(one => one.Key).ThenBy(one => one.Model, Ranked.Order);
        return new(
            left.Chosen ?? right.Chosen,
            [.. ordered.DistinctBy(one => one.Key)],
            left.HasUnfitted || right.HasUnfitted
        );
    }

    public Ranked? Of(int key) => Array.Find(Best, one => one.Key == key)?.Model;
}
