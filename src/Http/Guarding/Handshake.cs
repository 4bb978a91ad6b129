using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Influence.Http.Guarding;

/// <summary>
/// TLS, in which a client may show no certificate but not a bad one. So a request that has a certificate is trusted.
/// </summary>
internal static class Handshake
{
    public static void Configure(ListenOptions listener, HttpSettings settings)
    {
        if (settings.Server?.CreateContext() is not { } presented)
            return;
        bool IsClient(X509Certificate2 shown, X509Chain? chain) =>
            settings.Clients is { } own && own.Trusts(shown, chain) && (own with { Certificate = shown }).MayBeClient;
        bool Accepts(object sender, X509Certificate? peer, X509Chain? chain, SslPolicyErrors errors) =>
            peer is null || (peer is X509Certificate2 shown && IsClient(shown, chain));
        SslServerAuthenticationOptions Options() =>
            new()
            {
                ServerCertificateContext = presented,
                ClientCertificateRequired = settings.Clients is not null,
                RemoteCertificateValidationCallback = Accepts,

                // A stranger's certificate must not make the server fetch the addresses in it.
                CertificateChainPolicy = new()
                {
                    DisableCertificateDownloads = true,
                    RevocationMode = X509RevocationMode.NoCheck,
                },

                // A resumed session does not send the client's intermediates again.
                AllowTlsResume = false,
            };
        listener.UseHttps(new TlsHandshakeCallbackOptions { OnConnection = _ => new(Options()) });
    }
}
