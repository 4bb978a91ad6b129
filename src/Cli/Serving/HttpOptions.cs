using System.CommandLine;
using System.Net;
using Influence.Cli.Running;
using Influence.Contracts;
using Influence.Contracts.Transport;
using Influence.Http;
using Influence.Silo.Hosting;

namespace Influence.Cli.Serving;

/// <summary>The options with which a silo also serves HTTP.</summary>
internal static class HttpOptions
{
    private static readonly Option<int?> Port = HostingOptions.Port(
        "--http-port",
        "Serve the page and the HTTP API on this port. INFLUENCE_TOKEN sets the bearer token that they ask for"
    );
    private static readonly Option<string> Listen = new("--http-listen")
    {
        HelpName = "ADDRESS",
        Description = "The IP address for HTTP; any but loopback needs TLS and credentials [default: that of --listen]",
    };
    private static readonly Option<string> Certificate = new("--http-certificate")
    {
        HelpName = "PEM",
        Description = "The certificate for HTTPS, followed by any intermediates [default: --tls-certificate]",
    };
    private static readonly Option<string> Key = new("--http-key")
    {
        HelpName = "PEM",
        Description = "Its private key, unless the certificate's file holds that too",
    };

    private static readonly Option<string[]> Hosts = new("--http-host")
    {
        HelpName = "NAME",
        Description = "On loopback, also answer to this host name, as a proxy sends it; repeat for more",
    };

    public static Option[] All => [Port, Listen, Hosts, Certificate, Key];

    /// <summary>What starts the server beside the silo, or null where none is asked for.</summary>
    public static Func<IServiceProvider, Task<IAsyncDisposable>>? FrontOf(ParseResult parsed, SiloSettings silo)
    {
        if (parsed.GetValue(Port) is { } port)
            return FrontOf(parsed, silo, port);
        return HostingOptions.Given(parsed, All) is { } idle
            ? throw Bad($"{idle.Name} applies only with {Port.Name}.")
            : null;
    }

    private static Func<IServiceProvider, Task<IAsyncDisposable>> FrontOf(
        ParseResult parsed,
        SiloSettings silo,
        int port
    )
    {
        if (port == silo.SiloPort || port == silo.GatewayPort || port == silo.HealthPort)
            throw Bad($"{Port.Name} must differ from the silo's other ports.");
        var settings = new HttpSettings(new IPEndPoint(HostingOptions.AddressOf(parsed, Listen) ?? silo.Listen, port))
        {
            Server = (parsed.GetValue(Certificate), parsed.GetValue(Key)) switch
            {
                (null, null) => silo.Tls,
                ({ } certificate, var key) => TlsIdentity.Load(certificate, key, authority: null),
                _ => throw Bad($"{Key.Name} needs {Certificate.Name}."),
            },
            Clients = silo.Tls,
            Tokens = HttpSettings.TokensOfEnvironment(),
            Hosts = parsed.GetValue(Hosts) ?? [],
            Insecure = silo.Insecure,
            UploadMegabytes = silo.Limits.UploadMegabytes,
            PortOption = Port.Name,
        };
        settings.Validate();
        return async services => await HttpServer.StartAsync(services, settings);
    }

    private static InfluenceException Bad(string message) => new(FailureKind.BadInput, message);
}
