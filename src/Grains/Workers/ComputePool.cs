using System.Collections.Concurrent;

namespace Influence.Grains.Workers;

/// <summary>A fixed set of threads for slices, first come first served. On Orleans' own threads they would make a silo miss its probes.</summary>
internal sealed class ComputePool : IDisposable
{
    private readonly BlockingCollection<Action> queue = [];

    public ComputePool(int threads)
    {
        Threads = threads;
        for (int index = 0; index < threads; index++)
            new Thread(Work) { IsBackground = true, Name = "compute" }.Start();
    }

    public int Threads { get; }

    /// <summary>Runs what cannot be sliced, reading data or writing a report, on a thread of its own so that it holds up no slice.</summary>
    public static Task<T> RunApart<T>(Func<T> work) => Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public Task<T> Run<T>(Func<T> work)
    {
        var task = new Task<T>(work, TaskCreationOptions.RunContinuationsAsynchronously);
        queue.Add(() => task.RunSynchronously(TaskScheduler.Default));
        return task;
    }

    public void Dispose() => queue.CompleteAdding();

    private void Work()
    {
        foreach (var work in queue.GetConsumingEnumerable())
            work();
    }
}
