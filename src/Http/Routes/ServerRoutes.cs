using System.Text.Json.Nodes;
using Influence.Client;
using Influence.Contracts;
using Influence.Contracts.Grains;
using Influence.Contracts.Options;
using Influence.Http.Guarding;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Influence.Http.Routes;

/// <summary>What a client must know before it sends anything.</summary>
internal sealed record ServerInfo(string Version, JsonObject JobSchema, long? MaxUploadBytes = null);

internal static class ServerRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var server = api.MapGroup("").WithTags("Server");
        server
            .MapGet("/server", Describe)
            .Describe("getServer", "The version, the largest upload and the job's schema");
        server.MapGet("/silos", SilosAsync).Describe("listSilos", "The active silos, with their versions and load");
        server.MapPost("/pass", GrantPass).ExcludeFromDescription();
        server.MapOpenApi("/openapi.json").AllowAnonymous();
    }

    private static ServerInfo Describe(HttpSettings settings) =>
        new(Release.Version, JobSchema.Build(), settings.UploadBytes);

    private static Task<SiloInfo[]> SilosAsync(InfluenceClient client, CancellationToken cancellation) =>
        client.ListSilosAsync(cancellation);

    private static NoContent GrantPass(HttpContext context, Credentials credentials)
    {
        credentials.GrantPass(context);
        return TypedResults.NoContent();
    }
}
