using System.Globalization;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Influence.Contracts.Transport;

/// <summary>
/// One end of mutual TLS. Silos come and go at any address, so a peer is trusted for who signed it and not for its
/// name. <c>Intermediates</c> lead from the certificate towards an authority, and are sent with it.
/// </summary>
internal sealed record TlsIdentity(
    X509Certificate2 Certificate,
    X509Certificate2Collection Intermediates,
    X509Certificate2Collection Authorities
)
{
    private const string TargetHost = "influence";
    private const string ServerUse = "1.3.6.1.5.5.7.3.1";
    private const string ClientUse = "1.3.6.1.5.5.7.3.2";

    private static readonly TimeSpan Notice = TimeSpan.FromDays(30);

    public bool MayBeServer => MayBeUsedAs(ServerUse);

    public bool MayBeClient => MayBeUsedAs(ClientUse);

    public bool TrustsItself => TrustedPath(Certificate, []) is not null;

    public bool Trusts(X509Certificate2 peer, X509Chain? presented) =>
        TrustedPath(peer, presented?.ChainPolicy.ExtraStore ?? []) is not null;

    /// <summary>What this end presents in a handshake.</summary>
    public SslStreamCertificateContext CreateContext() =>
        SslStreamCertificateContext.Create(Certificate, Intermediates, offline: true);

    public static void Present(SslStreamCertificateContext context, SslClientAuthenticationOptions handshake) =>
        (handshake.TargetHost, handshake.ClientCertificates, handshake.ClientCertificateContext) = (
            TargetHost,
            null,
            context
        );

    public static void Present(SslStreamCertificateContext context, SslServerAuthenticationOptions handshake) =>
        (handshake.ServerCertificateSelectionCallback, handshake.ServerCertificateContext) = (null, context);

    /// <summary>A warning if the certificate, or one that it rests on, has less than 30 days left.</summary>
    public string? ExpiryWarning(DateTimeOffset now)
    {
        var (subject, end) = (TrustedPath(Certificate, []) ?? [Link.Of(Certificate)]).MinBy(link => link.End);
        string when = end.ToString("u", CultureInfo.InvariantCulture);
        return end - now < Notice
            ? $"The certificate \"{subject}\" {(end < now ? "expired" : "expires")} at {when}. "
                + "Peers refuse it after that."
            : null;
    }

    /// <summary>
    /// Reads PEM files. The certificate's may go on with its intermediates, and without <paramref name="key"/> it holds
    /// the key too. Without <paramref name="authority"/> no peer is trusted.
    /// </summary>
    public static TlsIdentity Load(string certificate, string? key, string? authority)
    {
        try
        {
            X509Certificate2Collection authorities = [];
            if (authority is not null)
                authorities.ImportFromPemFile(authority);
            if (authority is not null && authorities.Count == 0)
                throw new CryptographicException($"\"{authority}\" holds no certificate.");

            // Windows cannot use a key that came straight from PEM.
            using var pair = X509Certificate2.CreateFromPemFile(certificate, key);
            X509Certificate2Collection chain = [];
            chain.ImportFromPemFile(certificate);
            chain.RemoveAt(0);
            return new TlsIdentity(
                OperatingSystem.IsWindows()
                    ? X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null)
                    : new X509Certificate2(pair),
                chain,
                authorities
            );
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InfluenceException(
                FailureKind.BadInput,
                $"Cannot read the TLS files, which must be PEM with an unencrypted key: {error.Message}"
            );
        }
    }

    private bool MayBeUsedAs(string use) =>
        Certificate
            .Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .All(listed => listed.EnhancedKeyUsages.Cast<Oid>().Any(allowed => allowed.Value == use));

    /// <summary>
    /// The path from a certificate to one of the authorities, or null where none is sound. An authority need not be a
    /// root, so the one fault allowed is that the chain stops at it or above it.
    /// </summary>
    private Link[]? TrustedPath(X509Certificate2 peer, X509Certificate2Collection presented)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
        chain.ChainPolicy.ExtraStore.AddRange(Intermediates);
        chain.ChainPolicy.ExtraStore.AddRange(presented);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.Build(peer);

        const X509ChainStatusFlags Unrooted = X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.UntrustedRoot;
        bool IsAuthority(X509Certificate2 link) =>
            Authorities.Any(authority => authority.RawDataMemory.Span.SequenceEqual(link.RawDataMemory.Span));
        X509Certificate2[] links = [.. chain.ChainElements.Select(element => element.Certificate)];
        int anchor = Array.FindIndex(links, IsAuthority);
        return anchor >= 0 && chain.ChainStatus.All(fault => (fault.Status & ~Unrooted) == 0)
            ? Array.ConvertAll(links, Link.Of)
            : null;
    }

    private readonly record struct Link(string Subject, DateTimeOffset End)
    {
        public static Link Of(X509Certificate2 certificate) =>
            new(certificate.Subject, certificate.NotAfter.ToUniversalTime());
    }
}
