using System.Diagnostics;
using Influence.Contracts;
using Influence.Contracts.Transport;

namespace Influence.Client.Connecting;

/// <summary>
/// The way to the grains. All their calls can be repeated, so one that meets a dead gateway, silo or store is sent
/// again.
/// </summary>
internal abstract class Connection(TimeSpan retryFor) : IAsyncDisposable
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private bool disposed;

    public static Connection To(IGrainFactory grains, TimeSpan? retryFor = null) =>
        new Direct(grains, retryFor ?? new InfluenceClientOptions().RetryFor);

    public abstract Task<IGrainFactory> OpenAsync();

    public async Task<T> CallAsync<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            ObjectDisposedException.ThrowIf(disposed, typeof(InfluenceClient));
            try
            {
                return await call(await OpenAsync().WaitAsync(cancellation).ConfigureAwait(false))
                    .WaitAsync(cancellation)
                    .ConfigureAwait(false);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested && Outage.ExplainsCall(error))
            {
                if (Stopwatch.GetElapsedTime(began) >= retryFor)
                    throw error as InfluenceException
                        ?? new InfluenceException(
                            FailureKind.Unavailable,
                            "The cluster has stopped answering. Jobs that it accepted go on when a silo is back."
                        );
                await Task.Delay(Pause, cancellation).ConfigureAwait(false);
            }
        }
    }

    public Task CallAsync(Func<IGrainFactory, Task> call, CancellationToken cancellation) =>
        CallAsync(
            async grains =>
            {
                await call(grains).ConfigureAwait(false);
                return true;
            },
            cancellation
        );

    /// <summary>
    /// A repeated deletion finds nothing and succeeds, so whether there is such a thing is asked first. One that is
    /// damaged can still go.
    /// </summary>
    public async Task DeleteAsync(
        Func<IGrainFactory, Task> find,
        Func<IGrainFactory, Task> delete,
        CancellationToken cancellation
    )
    {
        try
        {
            await CallAsync(find, cancellation).ConfigureAwait(false);
        }
        catch (InfluenceException error) when (error.Kind == FailureKind.System)
        {
            // The deletion reports the fault if it stands in its way too.
        }

        await CallAsync(delete, cancellation).ConfigureAwait(false);
    }

    public virtual ValueTask DisposeAsync()
    {
        disposed = true;
        return ValueTask.CompletedTask;
    }

    /// <summary>Grains in this process, or behind an Orleans client that someone else owns.</summary>
    private sealed class Direct(IGrainFactory grains, TimeSpan retryFor) : Connection(retryFor)
    {
        public override Task<IGrainFactory> OpenAsync() => Task.FromResult(grains);
    }
}
