using System.Globalization;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;

namespace Influence.Http.Guarding;

/// <summary>
/// Asks every request for a bearer token or a client certificate, where the server has either. A link cannot carry a
/// token, so the page gets a pass in a cookie. Browsers show cookies to every port of a host, and so a pass is not the
/// token: it expires, and only reads the reports of jobs whose ids are known.
/// </summary>
internal sealed class Credentials(HttpSettings settings)
{
    private const string Scheme = "Bearer ";

    private static readonly TimeSpan PassLifetime = TimeSpan.FromHours(12);

    /// <summary>Marks the route that a pass opens.</summary>
    public static object TakesPass { get; } = new();

    public Task CheckAsync(HttpContext context, RequestDelegate next)
    {
        var route = context.GetEndpoint()?.Metadata ?? EndpointMetadataCollection.Empty;
        bool isAllowed =
            !settings.AsksForCredentials
            || route.GetMetadata<IAllowAnonymous>() is not null
            || context.Connection.ClientCertificate is not null
            || HasToken(context.Request)
            || (route.Contains(TakesPass) && HasPass(context.Request));
        if (isAllowed)
            return next(context);
        if (settings.Tokens.Count > 0)
            context.Response.Headers.WWWAuthenticate = Scheme.Trim();
        throw new Refusal(HttpStatusCode.Unauthorized, WhatIsLacking(context.Request));
    }

    public void GrantPass(HttpContext context)
    {
        if (settings.Tokens is not [var token, ..])
            return;
        long end = (DateTimeOffset.UtcNow + PassLifetime).ToUnixTimeSeconds();
        context.Response.Cookies.Append(
            CookieName(context.Request),
            Pass(token, end),
            new CookieOptions
            {
                Path = "/v1/jobs",
                HttpOnly = true,
                Secure = context.Request.IsHttps,
                SameSite = SameSiteMode.Strict,
            }
        );
    }

    public static string Pass(string token, long end)
    {
        string time = end.ToString(CultureInfo.InvariantCulture);
        byte[] seal = HMACSHA256.HashData(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes($"reports {time}"));
        return $"{time}.{Convert.ToHexStringLower(seal)}";
    }

    private static string CookieName(HttpRequest request) => $"influence-pass-{request.Host.Port}";

    /// <summary>Comparing hashes takes the same time whatever the length of the secret.</summary>
    private static bool Matches(string given, string secret) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(secret))
        );

    private bool HasToken(HttpRequest request) =>
        request.Headers.Authorization is [{ } header]
        && header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && settings.Tokens.Any(token => Matches(header[Scheme.Length..].Trim(), token));

    private bool HasPass(HttpRequest request) =>
        request.Cookies[CookieName(request)] is { } pass
        && long.TryParse(pass.Split('.')[0], CultureInfo.InvariantCulture, out long end)
        && end > DateTimeOffset.UtcNow.ToUnixTimeSeconds()
        && settings.Tokens.Any(token => Matches(pass, Pass(token, end)));

    private string WhatIsLacking(HttpRequest request) =>
        settings.Tokens.Count == 0 ? "This server needs a client certificate from its authority."
        : request.Headers.Authorization.Count > 0 ? "The token is not one that this server takes."
        : "This server needs a token, in the header \"Authorization: Bearer TOKEN\".";
}
