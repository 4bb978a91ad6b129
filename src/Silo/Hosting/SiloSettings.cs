using System.Net;
using Influence.Contracts;
using Influence.Contracts.Transport;
using Influence.Grains;

namespace Influence.Silo.Hosting;

/// <summary>How a silo that serves clients is set up.</summary>
internal sealed record SiloSettings(int Threads, ServiceLimits Limits)
{
    public const int DefaultSiloPort = 11111;
    public const int DefaultGatewayPort = 30000;

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>The address at which other silos reach this one, where it is not <see cref="Listen"/>.</summary>
    public IPAddress? Advertise { get; init; }

    public int SiloPort { get; init; } = DefaultSiloPort;

    public int GatewayPort { get; init; } = DefaultGatewayPort;

    public int? HealthPort { get; init; }

    /// <summary>Whether it opens no port for silos or clients, so that only its own process can reach it.</summary>
    public bool IsClosed { get; init; }

    public TlsIdentity? Tls { get; init; }

    public bool Insecure { get; init; }

    public bool JsonLogs { get; init; }

    public bool ListensEverywhere => Listen.Equals(IPAddress.Any) || Listen.Equals(IPAddress.IPv6Any);

    public void Validate()
    {
        if (Tls is null && !Insecure && !IPAddress.IsLoopback(Listen))
            throw Bad(
                $"Listening on {Listen} lets anyone who reaches it read and delete data. "
                    + "Give --tls-certificate and --tls-authority for mutual TLS, or --insecure."
            );
        if (Tls is not null && Insecure)
            throw Bad("--insecure and the TLS options contradict each other. Give one or the other.");
        if (Tls is { TrustsItself: false })
            throw Bad(
                "The silo's certificate has expired or was not issued by --tls-authority, "
                    + "so its peers would refuse it. "
                    + "Any intermediate certificates go after it in its file."
            );
        if (Tls is { MayBeServer: false } or { MayBeClient: false })
            throw Bad(
                "Silos connect to each other, so a silo's certificate must serve both ends. "
                    + $"Its extended key usage lacks {(Tls.MayBeServer ? "clientAuth" : "serverAuth")}."
            );
        if (SiloPort == GatewayPort || HealthPort == SiloPort || HealthPort == GatewayPort)
            throw Bad("--silo-port, --gateway-port and --health-port must differ.");
    }

    private static InfluenceException Bad(string message) => new(FailureKind.BadInput, message);
}
