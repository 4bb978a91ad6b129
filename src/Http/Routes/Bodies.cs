using System.Net;
using Influence.Client;
using Influence.Contracts.Datasets;
using Influence.Contracts.Jobs;
using Influence.Contracts.Serialization;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Influence.Http.Routes;

/// <summary>The bodies of requests. Their media types are not asked for, since curl calls every body a form.</summary>
internal static class Bodies
{
    public static async Task<JobSpec> ReadJobAsync(HttpRequest request)
    {
        if (request.ContentLength > JobJson.LongestJob)
            throw new Refusal(HttpStatusCode.RequestEntityTooLarge, JobJson.TooLong().Message);
        using var reader = new StreamReader(request.Body);
        return JobJson.Read(await reader.ReadToEndAsync(request.HttpContext.RequestAborted));
    }

    /// <summary>Streams the body to the store, by way of a temporary file, and returns its reference.</summary>
    public static async Task<string> UploadAsync(HttpRequest request, InfluenceClient client, HttpSettings settings)
    {
        const string Advice = "The body must be the file itself, as with: curl --data-binary @FILE";
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new Refusal(HttpStatusCode.UnsupportedMediaType, $"This is a form. {Advice}");
        var features = request.HttpContext.Features;
        if (!features.GetRequiredFeature<IHttpRequestBodyDetectionFeature>().CanHaveBody)
            throw new Refusal(HttpStatusCode.BadRequest, $"Nothing was sent. {Advice}");

        // Kestrel counts the framing of chunks too, so such a body gets some room, and the silo judges its true size.
        long? most = request.ContentLength is null
            ? settings.UploadBytes + (settings.UploadBytes / 16)
            : settings.UploadBytes;
        features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = most;
        try
        {
            return await client.UploadAsync(request.Body, request.HttpContext.RequestAborted);
        }
        catch (Exception error) when (settings.UploadMegabytes is { } limit && IsOver(limit, error))
        {
            throw new Refusal(HttpStatusCode.RequestEntityTooLarge, UploadLimit.Exceeded(limit).Message);
        }
    }

    public static async Task<NoContent> ThenNoContentAsync(this Task change)
    {
        await change;
        return TypedResults.NoContent();
    }

    private static bool IsOver(int megabytes, Exception error) =>
        error is BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge }
        || error.Message == UploadLimit.Exceeded(megabytes).Message;
}
