using System.Net;

namespace Influence.Http.Guarding;

/// <summary>
/// Keeps other sites' pages from using the server through a visitor's browser. A page that sends a request is given
/// away by its Origin, and one whose own name has been pointed at loopback by the Host.
/// </summary>
internal sealed class BrowserGuard(HttpSettings settings)
{
    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Referrer-Policy"] = "same-origin";

        if (settings.IsOnLoopback && !AnswersTo(request.Host.Host))
            throw Forbidden("The Host is not localhost, a loopback address or a name given by --http-host.");
        if (request.Headers.Origin.Count > 0 && !IsOwn(request.Headers.Origin.ToString(), request))
            throw Forbidden("The Origin is another site, and only this server's own page may use it from a browser.");

        // Images and scripts are fetched with no Origin. Following a link is harmless, since its page reads nothing.
        bool isFromElsewhere = request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"];
        if (isFromElsewhere && request.Headers["Sec-Fetch-Dest"] != "document")
            throw Forbidden("Another site's page may link to this server, but not load anything from it.");
        return next(context);
    }

    private bool AnswersTo(string host) =>
        settings.Hosts.Append("localhost").Contains(host, StringComparer.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>A proxy in front may have taken the TLS off, so an https page counts as ours too.</summary>
    private static bool IsOwn(string origin, HttpRequest request) =>
        origin.Equals($"{request.Scheme}://{request.Host.Value}", StringComparison.OrdinalIgnoreCase)
        || origin.Equals($"https://{request.Host.Value}", StringComparison.OrdinalIgnoreCase);

    private static Refusal Forbidden(string why) => new(HttpStatusCode.Forbidden, why);
}
