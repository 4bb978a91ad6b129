using System.Text.Json.Nodes;
using Influence.Contracts;
using Influence.Contracts.Options;
using Influence.Contracts.Serialization;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using Microsoft.OpenApi.Reader;

namespace Influence.Http.Routes;

/// <summary>What a route reads as its body.</summary>
internal enum Body
{
    Job,
    File,
}

/// <summary>Adds to openapi.json what cannot be told from the routes' signatures.</summary>
internal static class ApiDocument
{
    private const string JobName = "Job";
    private const string TokenName = "token";

    public static RouteHandlerBuilder Describe(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    public static RouteHandlerBuilder WithBody(this RouteHandlerBuilder route, Body body) => route.WithMetadata(body);

    public static void Configure(OpenApiOptions options) =>
        options.AddOperationTransformer(CompleteAsync).AddDocumentTransformer(CompleteAsync);

    private static async Task CompleteAsync(
        OpenApiOperation operation,
        OpenApiOperationTransformerContext context,
        CancellationToken cancellation
    )
    {
        var document = context.Document!;
        foreach (var body in context.Description.ActionDescriptor.EndpointMetadata.OfType<Body>())
        {
            var content =
                body == Body.Job
                    ? Content("application/json", new OpenApiSchemaReference(JobName, document))
                    : Content("application/octet-stream", new OpenApiSchemaReference(nameof(Stream), document));
            operation.RequestBody = new OpenApiRequestBody { Required = true, Content = content };
        }

        document.AddComponent(
            nameof(Problem),
            await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancellation)
        );
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "What went wrong, and whose fault it is",
            Content = Content(Problem.MediaType, new OpenApiSchemaReference(nameof(Problem), document)),
        };
    }

    private static Task CompleteAsync(
        OpenApiDocument document,
        OpenApiDocumentTransformerContext context,
        CancellationToken cancellation
    )
    {
        document.Info = new OpenApiInfo { Title = "Influence", Version = Release.Version };

        // The library would turn a "const" that is a number into text.
        var job = JobSchema.Build();
        job["properties"]!["formatVersion"] = new JsonObject { ["enum"] = new JsonArray(FormatVersions.Current) };
        document.AddComponent(
            JobName,
            OpenApiModelFactory.Parse<OpenApiSchema>(
                job.ToJsonString(),
                OpenApiSpecVersion.OpenApi3_1,
                document,
                out _,
                OpenApiConstants.Json
            )
        );
        var token = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" };
        document.AddComponent(TokenName, token);

        // The empty requirement stands for a server that asks for none, or for a client certificate.
        document.Security = [new() { [new OpenApiSecuritySchemeReference(TokenName, document)] = [] }, []];
        return Task.CompletedTask;
    }

    private static Dictionary<string, OpenApiMediaType> Content(string type, IOpenApiSchema schema) =>
        new() { [type] = new OpenApiMediaType { Schema = schema } };
}
