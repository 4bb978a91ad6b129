using System.Net;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using Influence.Cli.Tests.Harness;
using Influence.Contracts.Transport;
using Influence.Http.Guarding;
using static Influence.Cli.Tests.Harness.HttpSilo;

namespace Influence.Cli.Tests.Http;

public sealed class GuardTests(HttpSilo open) : IClassFixture<HttpSilo>, IDisposable
{
    private const string Token = "first-secret-0123456789";
    private const string NextToken = "second-secret-0123456789";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("Host: site.example", "Host")]
    [InlineData("Host: localhost.site.example:PORT", "Host")]
    [InlineData("Host: 127.0.0.1.site.example", "Host")]
    [InlineData("Origin: https://site.example", "Origin")]
    [InlineData("Origin: http://127.0.0.1:1", "Origin")]
    [InlineData("Origin: http://127.0.0.1:PORT.site.example", "Origin")]
    [InlineData("Origin: null", "Origin")]
    [InlineData("Sec-Fetch-Site: cross-site", "Another site")]
    [InlineData("Sec-Fetch-Site: same-site", "Another site")]
    public async Task Request_of_another_site_is_refused(string header, string mention)
    {
        header = header.Replace("PORT", $"{open.Port}");
        foreach (string route in (string[])["GET /", "GET jobs", "PUT data/planted", "OPTIONS jobs"])
            await IsProblemAsync(
                open.SendAsync(route, "y\n1\n"u8.ToArray(), header),
                HttpStatusCode.Forbidden,
                mention
            );
        Assert.Empty((await open.CallAsync("GET data")).AsArray());
    }

    [Theory]
    [InlineData("Host: localhost:PORT", "Origin: http://localhost:PORT")]
    [InlineData("Host: [::1]:PORT", "Sec-Fetch-Site: same-origin")]
    [InlineData("Host: localhost:9000", "Origin: http://localhost:9000")]
    [InlineData("Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document")]
    public async Task Own_page_a_tunnel_and_a_link_are_served(params string[] headers)
    {
        var page = await open.CallAsync(
            "GET jobs",
            null,
            [.. headers.Select(one => one.Replace("PORT", $"{open.Port}"))]
        );
        Assert.Empty(page["jobs"].AsArray());
    }

    [Theory]
    [InlineData("--http-listen 0.0.0.0", null, "--http-certificate")]
    [InlineData("--http-listen 0.0.0.0", Token, "--http-certificate")]
    [InlineData("--http-listen 0.0.0.0 --http-certificate web.pem --http-key web.key", null, "INFLUENCE_TOKEN")]
    [InlineData("--listen 0.0.0.0", Token, "--insecure")]
    [InlineData("--http-certificate client.pem --http-key client.key", null, "serverAuth")]
    [InlineData("--http-key web.key", null, "--http-certificate")]
    [InlineData("--http-host silo.example", null, "needs a token")]
    [InlineData("--http-host https://silo.example", Token, "bare name")]
    [InlineData("", "too-short", "at least 16")]
    [InlineData("", null, "Change --http-port")]
    public async Task Silo_does_not_start_on_settings_that_are_unsafe_or_cannot_work(
        string options,
        string? token,
        string mention
    )
    {
        using Authority ours = new(folder, "ours");
        ours.Issue("web");
        ours.Issue("client", use: "1.3.6.1.5.5.7.3.2");
        int first = Ports.Next(2);
        string line =
            $"silo --store store --silo-port {first} --gateway-port {first + 1} --http-port {open.Port} {options}";
        using var tool = new Tool(line.Trim().Split(' '), start =>
            (start.WorkingDirectory, start.Environment["INFLUENCE_TOKEN"]) = (folder.Path, token)
        );
        var run = await tool.FinishAsync();
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(mention, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
        if (token is not null)
            Assert.DoesNotContain(token, run.Error);
    }

    [Fact]
    public async Task Insecure_serves_beyond_loopback_under_any_name_but_not_to_other_sites()
    {
        using var silo = new HttpSilo(["--http-listen", "0.0.0.0", "--insecure"]);
        await silo.InitializeAsync();
        await silo.CallAsync("GET jobs", null, "Host: silo.example");
        var foreign = silo.SendAsync("GET jobs", null, "Host: silo.example", "Origin: http://site.example");
        await IsProblemAsync(foreign, HttpStatusCode.Forbidden, "Origin");
    }

    [Fact]
    public async Task Proxy_on_loopback_is_served_under_the_name_given_and_no_other()
    {
        using var silo = new HttpSilo(["--http-host", "silo.example"], Token);
        await silo.InitializeAsync();
        string bearer = $"Authorization: Bearer {Token}";
        await silo.CallAsync("GET jobs", null, "Host: silo.example", "Origin: https://silo.example", bearer);
        await IsProblemAsync(
            silo.SendAsync("GET jobs", null, "Host: site.example", bearer),
            HttpStatusCode.Forbidden,
            "Host"
        );
    }

    [Fact]
    public async Task Every_route_needs_a_token_which_reaches_no_log_at_any_level()
    {
        using var silo = new HttpSilo([], $"{Token} {NextToken}", start =>
        {
            start.Environment["Logging__LogLevel__Microsoft"] = "Trace";
            start.Environment["Logging__LogLevel__Influence"] = "Trace";
        });
        await silo.InitializeAsync();
        var document = await silo.CallAsync("GET openapi.json");
        var routes = document["paths"]
            .AsObject()
            .SelectMany(path => path.Value.AsObject().Select(method => $"{method.Key} {path.Key}"));
        foreach (string route in routes.Concat(["POST pass", $"GET jobs?token={Token}"]))
            await IsProblemAsync(silo.SendAsync(route), HttpStatusCode.Unauthorized, "needs a token");
        foreach (string wrong in (string[])[$"Bearer {Token}0", $"Bearer {Token[..^1]}", $"Basic {Token}", "Bearer"])
            await IsProblemAsync(
                silo.SendAsync("GET jobs", null, $"Authorization: {wrong}"),
                HttpStatusCode.Unauthorized,
                "not one"
            );
        await silo.CallAsync("GET jobs", null, $"Authorization: bearer {NextToken}");

        Assert.Equal(0, await silo.Process.StopAsync());
        Assert.Contains("Credentials needed: True", silo.Process.Log);
        Assert.DoesNotContain("secret", silo.Process.Log);
    }

    [Fact]
    public async Task Pass_reads_reports_and_nothing_else_until_it_expires()
    {
        using var silo = new HttpSilo([], Token);
        await silo.InitializeAsync();
        using var granted = await silo.SendAsync("POST pass", null, $"Authorization: Bearer {Token}");
        string cookie = Assert.Single(granted.Headers.GetValues("Set-Cookie"));
        Assert.DoesNotContain(Token, cookie);
        Assert.Contains("samesite=strict; httponly", cookie);
        string pass = $"Cookie: {cookie.Split(';')[0]}",
            name = pass.Split('=')[0];

        const string Report = "GET jobs/absent/files/report.html";
        await IsProblemAsync(silo.SendAsync(Report, null, pass), HttpStatusCode.NotFound, "no job");
        foreach (string route in (string[])["GET jobs", "GET jobs/absent", "DELETE jobs/absent", "POST pass"])
            await IsProblemAsync(silo.SendAsync(route, null, pass), HttpStatusCode.Unauthorized, "token");
        long now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        foreach (string bad in (string[])[Credentials.Pass(Token, now - 1), Credentials.Pass(NextToken, now + 9999)])
            await IsProblemAsync(silo.SendAsync(Report, null, $"{name}={bad}"), HttpStatusCode.Unauthorized, "token");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Beyond_loopback_TLS_takes_a_token_or_a_certificate_of_the_authority(bool byCertificate)
    {
        using Authority ours = new(folder, "ours"),
            theirs = new(folder, "theirs");
        using Authority people = new(folder, "people", ours);
        string[] own = [ours.Issue("silo"), folder["silo.key"]];
        string[] options = byCertificate
            ? ["--tls-certificate", own[0], "--tls-key", own[1], "--tls-authority", folder["ours.pem"]]
            : ["--http-certificate", own[0], "--http-key", own[1]];
        using var silo = new HttpSilo(["--http-listen", "0.0.0.0", .. options], byCertificate ? null : Token);
        await silo.InitializeAsync();
        string member = people.Issue("member"),
            stranger = theirs.Issue("stranger");

        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(silo, null, null));
        Assert.Equal(byCertificate, await StatusAsync(silo, member, null) == HttpStatusCode.OK);
        Assert.Equal(!byCertificate, await StatusAsync(silo, null, Token) == HttpStatusCode.OK);
        Assert.Equal(byCertificate ? null : HttpStatusCode.Unauthorized, await StatusAsync(silo, stranger, null));
        Assert.NotEqual(HttpStatusCode.OK, await StatusAsync(silo, ours.Issue("web", use: "1.3.6.1.5.5.7.3.1"), null));
        await Assert.ThrowsAsync<HttpRequestException>(() => silo.SendAsync("GET jobs"));
    }

    /// <summary>The status of a request over TLS, or null if the connection is refused.</summary>
    private async Task<HttpStatusCode?> StatusAsync(HttpSilo silo, string certificate, string token)
    {
        var trust = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
        };
        trust.CustomTrustStore.ImportFromPemFile(folder["ours.pem"]);
        var tls = new SslClientAuthenticationOptions { CertificateChainPolicy = trust };
        if (certificate is not null)
            tls.ClientCertificateContext = TlsIdentity
                .Load(certificate, Path.ChangeExtension(certificate, "key"), null)
                .CreateContext();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false, SslOptions = tls });
        client.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
        try
        {
            return (await client.GetAsync($"https://127.0.0.1:{silo.Port}/v1/jobs")).StatusCode;
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }
}
