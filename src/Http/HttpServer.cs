using System.Net;
using System.Net.Sockets;
using Influence.Client;
using Influence.Client.Connecting;
using Influence.Contracts;
using Influence.Contracts.Serialization;
using Influence.Contracts.Transport;
using Influence.Http.Guarding;
using Influence.Http.Routes;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Influence.Http;

/// <summary>The page and the routes, in a host of their own beside a silo, which they reach through the SDK.</summary>
internal sealed class HttpServer : IAsyncDisposable
{
    /// <summary>How long a request waits out an outage before it is answered with 503.</summary>
    private static readonly TimeSpan RetryFor = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(2);

    private readonly WebApplication app;

    private HttpServer(WebApplication app) => this.app = app;

    public string Address => $"{app.Urls.First()}/";

    /// <summary>Starts serving, given the services of a silo that runs.</summary>
    public static async Task<HttpServer> StartAsync(IServiceProvider silo, HttpSettings settings)
    {
        var app = Build(silo, settings);
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is SocketException or IOException { InnerException: AddressInUseException })
        {
            await app.DisposeAsync();
            if (settings is { PortOption: null, Endpoint.Port: > 0 })
                return await StartAsync(
                    silo,
                    settings with
                    {
                        Endpoint = new IPEndPoint(settings.Endpoint.Address, 0),
                    }
                );
            throw new InfluenceException(
                FailureKind.BadInput,
                $"Cannot listen on {settings.Endpoint}: {error.GetBaseException().Message}. "
                    + $"Change {settings.PortOption ?? "the address"}."
            );
        }

        var server = new HttpServer(app);
        if (settings.Server != settings.Clients && settings.Server?.ExpiryWarning(DateTimeOffset.UtcNow) is { } warning)
            app.Logger.Expiring(warning);
        app.Logger.Serving(server.Address, settings.AsksForCredentials);
        return server;
    }

    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(StopPatience);
        await app.StopAsync(patience.Token);
        await app.DisposeAsync();
    }

    private static WebApplication Build(IServiceProvider silo, HttpSettings settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new() { ApplicationName = "Influence.Http", ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Logging.ForwardTo(silo.GetRequiredService<ILoggerFactory>());
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = JobJson.LongestJob;
                kestrel.Listen(settings.Endpoint, listener => Handshake.Configure(listener, settings));
            });
        var credentials = new Credentials(settings);
        builder
            .Services.AddSingleton<IHostLifetime, BareHost>()
            .AddSingleton(new InfluenceClient(Connection.To(silo.GetRequiredService<IGrainFactory>(), RetryFor)))
            .AddSingleton(settings)
            .AddSingleton(credentials)
            .AddRouting()
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json => StatusJson.Configure(json.SerializerOptions))
            .AddOpenApi(ApiDocument.Configure);

        var app = builder.Build();
        app.Use(Problems.AnswerAsync);
        app.Use(new BrowserGuard(settings).CheckAsync);
        app.UseRouting();
        app.Use(credentials.CheckAsync);
        app.Use(Queries.CheckAsync);
        PageRoutes.Map(app);
        var api = app.MapGroup("/v1");
        JobRoutes.Map(api);
        DataRoutes.Map(api);
        ScheduleRoutes.Map(api);
        ServerRoutes.Map(api);
        return app;
    }
}
