using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Influence.Cli.Tests.Harness;

/// <summary>
/// A certificate authority, a root or one under a root, that writes NAME.pem and NAME.key to a folder.
/// </summary>
internal sealed class Authority : IDisposable
{
    private static readonly DateTimeOffset Now = DateTimeOffset.UtcNow;

    private readonly ECDsa key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
    private readonly TemporaryFolder folder;
    private readonly X509Certificate2 certificate;
    private readonly bool isRoot;

    public Authority(TemporaryFolder folder, string name, Authority root = null)
    {
        (this.folder, isRoot) = (folder, root is null);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        certificate = isRoot
            ? request.CreateSelfSigned(Now.AddDays(-9), Now.AddDays(100))
            : root.Sign(request, days: 100).CopyWithPrivateKey(key);
        File.WriteAllText(folder[$"{name}.pem"], certificate.ExportCertificatePem());
    }

    /// <summary>
    /// Returns the path of the certificate, which is followed by this authority's unless that is a root.
    /// </summary>
    public string Issue(string name, int days = 1, string use = null)
    {
        using var own = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", own, HashAlgorithmName.SHA256);
        if (use is not null)
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(use)], critical: false));
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var leaf = Sign(request, days);
        File.WriteAllLines(
            folder[$"{name}.pem"],
            [leaf.ExportCertificatePem(), isRoot ? "" : certificate.ExportCertificatePem()]
        );
        File.WriteAllText(folder[$"{name}.key"], own.ExportPkcs8PrivateKeyPem());
        return folder[$"{name}.pem"];
    }

    public void Dispose()
    {
        certificate.Dispose();
        key.Dispose();
    }

    private X509Certificate2 Sign(CertificateRequest request, int days) =>
        request.Create(certificate, Now.AddDays(-9), Now.AddDays(days), Guid.NewGuid().ToByteArray());
}
