using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace Influence.Silo.Hosting;

/// <summary>
/// Stands in for the sockets of a silo that has no peers and no gateway. Orleans asks for no credentials, so even a
/// port on loopback would let the machine's other users call its grains.
/// </summary>
internal sealed class NoListener(EndPoint address) : IConnectionListener
{
    private readonly TaskCompletionSource<ConnectionContext?> unbound = new();

    public EndPoint EndPoint => address;

    public static void ReplaceSockets(IServiceCollection services)
    {
        foreach (
            var sockets in services.Where(added => added.ServiceType == typeof(IConnectionListenerFactory)).ToArray()
        )
            services.AddKeyedSingleton<IConnectionListenerFactory>(sockets.ServiceKey, new Factory());
    }

    public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) =>
        new(unbound.Task);

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        unbound.TrySetResult(null);
        return ValueTask.CompletedTask;
    }

    private sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        ) => new(new NoListener(endpoint));
    }
}
