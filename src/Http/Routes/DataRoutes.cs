using Influence.Client;
using Influence.Contracts.Datasets;
using Influence.Contracts.Grains;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Influence.Http.Routes;

internal sealed record Upload(string Data);

internal static class DataRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var data = api.MapGroup("").WithTags("Data");
        data.MapPost("/uploads", UploadAsync)
            .Describe("upload", "Store a file, and get the reference for a job's \"data\"")
            .WithBody(Body.File);
        data.MapPost("/columns", PreviewAsync)
            .Describe("getColumns", "The columns of a job's data as its options read them; it needs no formula")
            .WithBody(Body.Job);
        data.MapGet("/data", ListAsync).Describe("listData", "The named datasets");
        data.MapPut("/data/{name}", PutAsync)
            .Describe("putData", "Store a file as the newest version of store:NAME")
            .WithBody(Body.File);
        data.MapDelete("/data/{name}", DeleteAsync).Describe("deleteData", "Delete a name").FindsByName();
    }

    private static async Task<Upload> UploadAsync(HttpRequest request, InfluenceClient client, HttpSettings settings) =>
        new(await Bodies.UploadAsync(request, client, settings));

    private static async Task<TableInfo> PreviewAsync(
        HttpRequest request,
        InfluenceClient client,
        CancellationToken cancellation
    ) => await client.PreviewAsync(await Bodies.ReadJobAsync(request), cancellation);

    private static Task<IReadOnlyList<DatasetInfo>> ListAsync(InfluenceClient client, CancellationToken cancellation) =>
        client.Datasets.ListAsync(cancellation);

    private static async Task<DatasetInfo> PutAsync(
        string name,
        HttpRequest request,
        InfluenceClient client,
        HttpSettings settings,
        CancellationToken cancellation
    ) => await client.Datasets.PutAsync(name, await Bodies.UploadAsync(request, client, settings), cancellation);

    private static Task<NoContent> DeleteAsync(string name, InfluenceClient client, CancellationToken cancellation) =>
        client.Datasets.DeleteAsync(name, cancellation).ThenNoContentAsync();
}
