namespace Influence.Http.Routes;

/// <summary>
/// The page's own files. They hold no data, and need no credentials so that the page can ask for them.
/// </summary>
internal static class PageRoutes
{
    private const string Home = "index.html";

    // Trusted types with no policy make the browser refuse any text that is assigned as markup.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; frame-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    public static void Map(IEndpointRouteBuilder app)
    {
        foreach (string name in typeof(PageRoutes).Assembly.GetManifestResourceNames())
        {
            app.MapMethods(name == Home ? "/" : $"/{name}", ["GET", "HEAD"], context =>
                    SendAsync(context.Response, name)
                )
                .AllowAnonymous()
                .ExcludeFromDescription();
        }
    }

    private static async Task SendAsync(HttpResponse response, string name)
    {
        response.ContentType = MediaTypes.Of(name);
        response.Headers.ContentSecurityPolicy = Policy;
        await using var file = typeof(PageRoutes).Assembly.GetManifestResourceStream(name)!;
        await file.CopyToAsync(response.Body);
    }
}
