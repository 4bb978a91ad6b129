using System.Net;
using Influence.Contracts;
using Influence.Contracts.Transport;

namespace Influence.Http;

/// <summary>Where the server listens, and whom it serves.</summary>
internal sealed record HttpSettings(IPEndPoint Endpoint)
{
    // Not an option, since a command line can be read by every user of the machine.
    public const string TokenVariable = "INFLUENCE_TOKEN";

    private const int ShortestToken = 16;

    /// <summary>The option that chose the port. Without one, any free port will do if that is taken.</summary>
    public string? PortOption { get; init; }

    /// <summary>The certificate for HTTPS, if any.</summary>
    public TlsIdentity? Server { get; init; }

    /// <summary>Whose authorities vouch for client certificates, if any do.</summary>
    public TlsIdentity? Clients { get; init; }

    /// <summary>The bearer tokens that are taken. There are two while one replaces the other.</summary>
    public IReadOnlyList<string> Tokens { get; init; } = [];

    /// <summary>The names by which a proxy reaches it on loopback.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public bool Insecure { get; init; }

    public int? UploadMegabytes { get; init; }

    public long? UploadBytes => (long?)UploadMegabytes << 20;

    public bool IsOnLoopback => IPAddress.IsLoopback(Endpoint.Address);

    public bool AsksForCredentials => Tokens.Count > 0 || Clients is not null;

    public static string[] TokensOfEnvironment() =>
        Environment
            .GetEnvironmentVariable(TokenVariable)
            ?.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries)
        ?? [];

    public void Validate()
    {
        if (Tokens.Any(token => token.Length < ShortestToken || token.AsSpan().ContainsAnyExceptInRange('!', '~')))
            throw Bad(
                $"A token in {TokenVariable} must be at least {ShortestToken} letters, digits and signs of ASCII. "
                    + "Make one with: openssl rand -hex 24"
            );
        if (Server is { MayBeServer: false })
            throw Bad("The extended key usage of the certificate for HTTPS lacks serverAuth.");
        if (Hosts.FirstOrDefault(host => Uri.CheckHostName(host) == UriHostNameType.Unknown) is { } odd)
            throw Bad($"--http-host takes a bare name such as silo.example, not \"{odd}\".");
        if (Hosts.Count > 0 && !AsksForCredentials && !Insecure)
            throw Bad($"A proxy lets others in, so --http-host needs a token in {TokenVariable}, or --insecure.");
        if (IsOnLoopback || Insecure)
            return;
        string exposed = $"Serving HTTP on {Endpoint.Address} lets anyone who reaches it read and delete data.";
        if (Server is null)
            throw Bad($"{exposed} Give --http-certificate for TLS and a token in {TokenVariable}, or --insecure.");
        if (!AsksForCredentials)
            throw Bad(
                $"{exposed} Put a token in {TokenVariable}, give --tls-authority for client certificates, "
                    + "or --insecure."
            );
    }

    private static InfluenceException Bad(string message) => new(FailureKind.BadInput, message);
}
