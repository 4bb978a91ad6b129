using System.Net;
using System.Text.RegularExpressions;
using Influence.Contracts;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Influence.Http;

/// <summary>Problem details (RFC 9457), with the kind of failure that the SDK would report.</summary>
internal sealed record Problem(string Title, int Status, string Detail, FailureKind Kind)
{
    public const string MediaType = "application/problem+json";
}

/// <summary>A request that the server turns down by itself.</summary>
internal sealed class Refusal(HttpStatusCode status, string message) : Exception(message)
{
    public HttpStatusCode Status => status;
}

/// <summary>Makes every failure a <see cref="Problem"/>.</summary>
internal static partial class Problems
{
    private const string RetrySeconds = "5";

    /// <summary>For a route whose only input is a name, so that bad input means that there is no such thing.</summary>
    public static RouteHandlerBuilder FindsByName(this RouteHandlerBuilder route) => route.WithMetadata(new Lookup());

    public static async Task AnswerAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: (404 or 405) and var status })
                throw new Refusal(
                    (HttpStatusCode)status,
                    $"There is no route for {context.Request.Method} {context.Request.Path}. See /v1/openapi.json."
                );
        }
        catch (Exception error)
        {
            // Breaking the connection is the only way to say that half a file is not the whole.
            if (context.Response.HasStarted || context.RequestAborted.IsCancellationRequested)
                context.Abort();
            else
                await WriteAsync(context.Response, Describe(error, context));
        }
    }

    private static Problem Describe(Exception error, HttpContext context)
    {
        var (status, kind) = error switch
        {
            Refusal refusal => (refusal.Status, FailureKind.BadInput),
            BadHttpRequestException bad => ((HttpStatusCode)bad.StatusCode, FailureKind.BadInput),
            InfluenceException known => (StatusOf(known.Kind, context.GetEndpoint()), known.Kind),
            _ => (HttpStatusCode.InternalServerError, FailureKind.System),
        };
        if (kind == FailureKind.System && error is not InfluenceException)
            context
                .RequestServices.GetRequiredService<ILogger<HttpServer>>()
                .RequestFailed(error, context.GetEndpoint()?.DisplayName);

        // ASP.NET Core names a bad parameter with its C# type.
        string detail =
            error is BadHttpRequestException ? TypedName().Replace(error.Message, "parameter \"") : error.Message;
        return new Problem(ReasonPhrases.GetReasonPhrase((int)status), (int)status, detail, kind);
    }

    private static HttpStatusCode StatusOf(FailureKind kind, Endpoint? route) =>
        kind switch
        {
            FailureKind.BadInput when route?.Metadata.GetMetadata<Lookup>() is not null => HttpStatusCode.NotFound,
            FailureKind.BadInput => HttpStatusCode.BadRequest,
            FailureKind.Busy => HttpStatusCode.TooManyRequests,
            FailureKind.Unavailable => HttpStatusCode.ServiceUnavailable,
            _ => HttpStatusCode.InternalServerError,
        };

    private static Task WriteAsync(HttpResponse response, Problem problem)
    {
        response.StatusCode = problem.Status;
        response.Headers.ContentDisposition = default;
        if (problem.Kind is FailureKind.Busy or FailureKind.Unavailable)
            response.Headers.RetryAfter = RetrySeconds;
        return response.WriteAsJsonAsync(problem, options: null, Problem.MediaType);
    }

    [GeneratedRegex("parameter \"[\\w<>]+ ")]
    private static partial Regex TypedName();

    private sealed record Lookup;
}
