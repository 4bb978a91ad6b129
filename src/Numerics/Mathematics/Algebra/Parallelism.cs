using System.Runtime.ExceptionServices;

namespace Influence.Numerics.Algebra;

/// <summary>
/// Spreads a pass over the rows across threads. Chunks have a fixed size and their results are combined in order,
/// so the bits do not depend on the number of threads.
/// </summary>
internal static class Parallelism
{
    /// <summary>
    /// Rows that one thread takes at a time. Data no longer than this never leaves the calling thread.
    /// </summary>
    public const int ChunkRows = 1 << 15;

    /// <summary>Rows of a few dozen columns that stay in cache together.</summary>
    public const int BlockRows = 512;

    /// <summary>The most threads that one pass uses.</summary>
    public static int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>One result for each chunk of rows, in order. The function takes the first row and the count.</summary>
    public static T[] MapChunks<T>(int rows, Func<int, int, T> map) =>
        rows <= ChunkRows
            ? [map(0, rows)]
            : Map(((rows - 1) / ChunkRows) + 1, chunk =>
                map(chunk * ChunkRows, Math.Min(ChunkRows, rows - (chunk * ChunkRows)))
            );

    public static void ForChunks(int rows, Action<int, int> work) => MapChunks(rows, (start, count) =>
        {
            work(start, count);
            return true;
        });

    /// <summary>One result for each index, in order.</summary>
    public static T[] Map<T>(int count, Func<int, T> map)
    {
        var results = new T[count];
        int next = -1;
        Run(count, () =>
        {
            for (int index; (index = Interlocked.Increment(ref next)) < count; )
            {
                AmbientCancellation.Check();
                results[index] = map(index);
            }
        });
        return results;
    }

    /// <summary>Adds up the vectors of sums that the chunks return.</summary>
    public static double[] SumChunks(int rows, Func<int, int, double[]> sum)
    {
        double[][] parts = MapChunks(rows, sum);
        for (int part = 1; part < parts.Length; part++)
            Vectors.AddScaled(parts[0], 1, parts[part]);
        return parts[0];
    }

    /// <summary>A chunk in pieces that stay in cache.</summary>
    public static IEnumerable<(int Start, int Count)> Blocks(int start, int count)
    {
        for (int done = 0; done < count; done += BlockRows)
        {
            AmbientCancellation.Check();
            yield return (start + done, Math.Min(BlockRows, count - done));
        }
    }

    /// <summary>
    /// Prepares numbered pieces in parallel and emits them in order. Each thread holds one buffer, which bounds memory.
    /// </summary>
    public static void InOrder<TBuffer>(
        int pieces,
        Func<TBuffer> create,
        Action<TBuffer, int> prepare,
        Action<TBuffer> emit
    )
    {
        object gate = new();
        int next = -1,
            turn = 0;
        bool failed = false;
        Run(pieces, () =>
        {
            var buffer = create();
            for (int piece; (piece = Interlocked.Increment(ref next)) < pieces; )
            {
                bool emitted = false;
                try
                {
                    prepare(buffer, piece);
                    lock (gate)
                    {
                        while (turn != piece && !failed)
                            Monitor.Wait(gate);
                        if (failed)
                            return;
                    }

                    emit(buffer);
                    emitted = true;
                }
                finally
                {
                    lock (gate)
                    {
                        (turn, failed) = (turn + 1, failed || !emitted);
                        Monitor.PulseAll(gate);
                    }
                }
            }
        });
    }

    // Threads of its own, since a silo whose thread pool is kept busy misses its probes.
    private static void Run(int pieces, Action work)
    {
        ExceptionDispatchInfo? failure = null;
        void Guarded()
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var others = new Thread[Math.Max(0, Math.Min(Threads, pieces) - 1)];
        for (int index = 0; index < others.Length; index++)
            (others[index] = new Thread(Guarded) { IsBackground = true, Name = "rows" }).Start();
        Guarded();
        foreach (var thread in others)
            thread.Join();
        failure?.Throw();
    }
}
