using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Influence.Contracts;
using Influence.Contracts.Transport;
using Influence.Grains;
using Influence.Grains.Storage;
using Influence.Numerics.Algebra;
using Influence.Silo.Operations;
using Influence.Silo.Stores;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.GrainDirectory;
using Orleans.Runtime.Hosting;

namespace Influence.Silo.Hosting;

/// <summary>
/// A silo that serves clients: alone on a folder, or with all the others on the same Azure container.
/// </summary>
internal static class ServiceSilo
{
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(25);

    /// <summary>
    /// Serves until <paramref name="stop"/> is cancelled, then hands its work back and leaves the cluster. What
    /// <paramref name="openFront"/> starts, such as an HTTP server, runs only while the silo does.
    /// </summary>
    public static async Task RunAsync(
        IBlobStore store,
        SiloSettings settings,
        Func<IServiceProvider, Task<IAsyncDisposable>>? openFront,
        CancellationToken stop
    )
    {
        using var claim = (store as FolderStore)?.ClaimForSilo();
        if (!settings.IsClosed)
        {
            RequireFree(settings.Listen, settings.SiloPort, "--silo-port");
            RequireFree(settings.Listen, settings.GatewayPort, "--gateway-port");
            RequireFree(settings.Listen, settings.HealthPort, "--health-port");
        }

        var builder = BareHost.CreateBuilder();
        builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = StopPatience);
        builder.AddObservability(settings);
        builder.UseOrleans(silo => Configure(silo, store, settings));
        using var host = builder.Build();
        using var health = settings.HealthPort is { } port
            ? new HealthEndpoints(new IPEndPoint(settings.Listen, port), host.Services.GetRequiredService<Keeper>())
            : null;
        await host.StartAsync(stop);
        try
        {
            await using var front = openFront is null ? null : await openFront(host.Services);
            if (!settings.IsClosed)
                Observability.Announce(host.Services, settings);
            var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
            using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, stopping);
            await Task.Delay(Timeout.Infinite, either.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding);
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
    }

    /// <summary>Adds what a silo needs to look after jobs and schedules with no client present.</summary>
    public static ISiloBuilder AddKeeper(this ISiloBuilder silo) =>
        silo.ConfigureServices(services =>
        {
            AlarmGrain.Register(services);
            services.AddSingleton<Chores>();
            services.AddSingleton<Keeper>();
            services.AddSingleton<ILifecycleParticipant<ISiloLifecycle>>(provider =>
                provider.GetRequiredService<Keeper>()
            );
        });

    private static void Configure(ISiloBuilder silo, IBlobStore store, SiloSettings settings)
    {
        if (store is AzureStore { Account: var account } azure)
        {
            silo.AddGrainDirectory(GrainDirectoryAttribute.DEFAULT_GRAIN_DIRECTORY, (_, _) =>
                new StoreDirectory(azure)
            );
            var tables = account.CreateTableClient();
            silo.UseAzureStorageClustering(options =>
                (options.TableServiceClient, options.TableName) = (tables, account.TableName("Silos"))
            );
            silo.UseAzureTableReminderService(options =>
                (options.TableServiceClient, options.TableName) = (tables, account.TableName("Reminders"))
            );
        }
        else
        {
            // The keeper sets the reminders again from the stored schedules at every start.
            silo.UseDevelopmentClustering(new IPEndPoint(Advertised(settings) ?? IPAddress.Loopback, settings.SiloPort))
                .UseInMemoryReminderService();
        }

        silo.Configure<ClusterOptions>(options => options.ClusterId = options.ServiceId = BareHost.ClusterId);
        silo.Configure<EndpointOptions>(options =>
        {
            if ((Advertised(settings) ?? (store is FolderStore ? IPAddress.Loopback : null)) is { } advertised)
                options.AdvertisedIPAddress = advertised;
            (options.SiloPort, options.SiloListeningEndpoint) = (
                settings.SiloPort,
                new IPEndPoint(settings.Listen, settings.SiloPort)
            );
            (options.GatewayPort, options.GatewayListeningEndpoint) = (
                settings.GatewayPort,
                new IPEndPoint(settings.Listen, settings.GatewayPort)
            );
        });

        // After every silo has died, a new one cannot join until their entries have gone stale. The probes keep their
        // defaults, which bear load.
        silo.Configure<ClusterMembershipOptions>(options =>
            (options.IAmAliveTablePublishTimeout, options.TableRefreshTimeout) = (
                TimeSpan.FromSeconds(5),
                TimeSpan.FromSeconds(10)
            )
        );
        if (settings.IsClosed)
            NoListener.ReplaceSockets(silo.Services);
        if (settings.Tls is { } identity)
            silo.UseTls(options => RequireMutualTls(options, identity)).Services.AddSingleton(identity);
        Parallelism.Threads = settings.Threads;
        silo.AddInfluence(store, new SiloRole(settings.Threads, settings.Limits)).AddKeeper();
    }

    /// <summary>Null leaves Orleans to pick one of the machine's addresses.</summary>
    private static IPAddress? Advertised(SiloSettings settings) =>
        settings.Advertise ?? (settings.ListensEverywhere ? null : settings.Listen);

    private static void RequireMutualTls(TlsOptions options, TlsIdentity identity)
    {
        options.LocalCertificate = identity.Certificate;
        options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        options.RemoteCertificateValidation = (peer, chain, _) => identity.Trusts(peer, chain);
        var presented = identity.CreateContext();
        options.OnAuthenticateAsClient = (_, handshake) =>
            TlsIdentity.Present(presented, (SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions);
        options.OnAuthenticateAsServer = (_, handshake) =>
            TlsIdentity.Present(presented, (SslServerAuthenticationOptions)handshake.SslServerAuthenticationOptions);
    }

    /// <summary>Orleans would report a taken port as a page of stack traces.</summary>
    private static void RequireFree(IPAddress address, int? wanted, string option)
    {
        if (wanted is not { } port)
            return;
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, port));
        }
        catch (SocketException error)
        {
            throw new InfluenceException(
                FailureKind.BadInput,
                $"Cannot listen on {new IPEndPoint(address, port)}: {error.Message}. Change --listen or {option}."
            );
        }
    }
}
