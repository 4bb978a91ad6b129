namespace Influence.Numerics.Subsets;

internal static class Largest
{
    /// <summary>
    /// The indexes with the largest values, largest first, in one pass. Ties go to the earlier, and NaN is left out.
    /// </summary>
    public static int[] Of(int length, int count, Func<int, double> value)
    {
        if (count == 0)
            return [];
        PriorityQueue<int, (double Value, int Earliness)> leaders = new();
        double least = double.NegativeInfinity;
        for (int index = 0; index < length; index++)
        {
            double candidate = value(index);
            if (!(candidate > least))
                continue;
            leaders.Enqueue(index, (candidate, -index));
            if (leaders.Count > count)
                leaders.Dequeue();
            if (leaders.Count == count && leaders.TryPeek(out _, out var last))
                least = last.Value;
        }

        var indexes = new int[leaders.Count];
        for (int place = indexes.Length - 1; place >= 0; place--)
            indexes[place] = leaders.Dequeue();
        return indexes;
    }
}
