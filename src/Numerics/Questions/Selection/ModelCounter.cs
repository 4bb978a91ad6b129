using System.Numerics;

namespace Influence.Numerics.Selection;

/// <summary>
/// Counts, by number of columns, the subsets of terms in which each term comes with those it requires.
/// </summary>
/// <param name="widths">Each term's columns.</param>
/// <param name="requires">For each term, all the terms under it.</param>
internal sealed class ModelCounter(IReadOnlyList<int> widths, IReadOnlyList<IReadOnlyList<int>> requires)
{
    private readonly Dictionary<string, BigInteger[]> counted = [];

    /// <summary>
    /// Entry k is the number of subsets of <paramref name="free"/> with k columns. Other terms are taken as present.
    /// </summary>
    public BigInteger[] Count(IEnumerable<int> free)
    {
        var terms = free.ToHashSet();
        var required = terms.SelectMany(term => requires[term]).Where(terms.Contains).ToHashSet();
        int[] linked = [.. terms.Where(term => required.Contains(term) || requires[term].Any(terms.Contains)).Order()];
        var counts = linked.Length == 0 ? [BigInteger.One] : CountLinked(linked, required);
        return terms.Except(linked).Aggregate(counts, (sum, term) => AddShifted(sum, sum, widths[term]));
    }

    private BigInteger[] CountLinked(int[] terms, HashSet<int> required)
    {
        // Terms that nothing requires are interchangeable, which makes all pairs of k variables O(k²) cases and not
        // 2^k.
        string Signature(int term) =>
            $"{(required.Contains(term) ? term : -1)}/{widths[term]}/"
            + string.Join(',', requires[term].Intersect(terms));
        string key = string.Join(' ', terms.Select(Signature).Order(StringComparer.Ordinal));
        if (counted.TryGetValue(key, out var known))
            return known;

        int lowest = terms[0];
        var without = Count(terms.Skip(1).Where(term => !requires[term].Contains(lowest)));
        return counted[key] = AddShifted(without, Count(terms.Skip(1)), widths[lowest]);
    }

    private static BigInteger[] AddShifted(BigInteger[] counts, BigInteger[] shifted, int shift)
    {
        var sum = new BigInteger[Math.Max(counts.Length, shifted.Length + shift)];
        counts.CopyTo(sum, 0);
        for (int size = 0; size < shifted.Length; size++)
            sum[size + shift] += shifted[size];
        return sum;
    }
}
