using Influence.Numerics.Deletion;
using Influence.Numerics.Searching;

namespace Influence.Numerics.Tests.Reference;

internal static class SlicedRunner
{
    /// <summary>
    /// Runs a search as a cluster might: in short slices of random length, taken in random order by two instances that
    /// sometimes have stale bounds, with some slices lost and repeated, and merged on either side.
    /// </summary>
    public static TState Run<TPart, TState>(Func<ISearch<TPart, TState>> create, Random random, TState start = default)
    {
        ISearch<TPart, TState>[] silos = [create(), create()];
        start ??= silos[0].Empty;
        return Continue(silos, random, new(start, silos[0].Split(start)), int.MaxValue).State;
    }

    /// <summary>The same from some outstanding parts. A limit on the slices stands for a time limit.</summary>
    public static Outcome<TPart, TState> Continue<TPart, TState>(
        ISearch<TPart, TState>[] silos,
        Random random,
        Outcome<TPart, TState> start,
        int slices
    )
    {
        var state = start.State;
        List<TPart> pending = [.. start.Remaining];
        while (pending.Count > 0 && slices-- > 0)
        {
            int index = random.Next(pending.Count);
            var known = silos[0].Share(random.Next(4) == 0 ? start.State : state);
            var slice = silos[random.Next(2)].Run(pending[index], known, SliceClock.AfterReadings(random.Next(6)));
            if (random.Next(10) == 0)
                continue;
            pending.RemoveAt(index);
            pending.AddRange(slice.Remaining);
            state = random.Next(2) == 0 ? silos[0].Merge(state, slice.Found) : silos[0].Merge(slice.Found, state);
        }

        return new(state, pending);
    }

    /// <summary>Runs a deletion search so, and joins its pieces.</summary>
    public static T[] WithoutEachRow<T>(Func<IPerRowWork<T>> create, Random random)
    {
        Dictionary<long, byte[]> pieces = [];
        DeletionSearch<T> Search() => new(create(), (piece, bytes) => pieces[piece] = bytes);
        long done = Run(Search, random, 0L);
        var results = Search().Join(piece => new MemoryStream(pieces[piece]), [], default);
        Assert.Equal(results.Length, done);
        return results;
    }
}
