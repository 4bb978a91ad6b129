using System.ComponentModel;
using Influence.Client;
using Influence.Contracts.Schedules;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Influence.Http.Routes;

internal static class ScheduleRoutes
{
    public static void Map(IEndpointRouteBuilder api)
    {
        var schedules = api.MapGroup("/schedules").WithTags("Schedules");
        schedules.MapGet("", ListAsync).Describe("listSchedules", "The schedules, with what changed in each run");
        schedules.MapGet("/{name}", GetAsync).Describe("getSchedule", "One schedule").FindsByName();
        schedules
            .MapPut("/{name}", PutAsync)
            .Describe("putSchedule", "Create or replace a schedule for a job on store:NAME")
            .WithBody(Body.Job);
        schedules.MapPost("/{name}/run", RunAsync).Describe("runSchedule", "Run a schedule now").FindsByName();
        schedules.MapDelete("/{name}", RemoveAsync).Describe("deleteSchedule", "Remove a schedule").FindsByName();
    }

    private static Task<IReadOnlyList<ScheduleInfo>> ListAsync(
        InfluenceClient client,
        CancellationToken cancellation
    ) => client.Schedules.ListAsync(cancellation);

    private static Task<ScheduleInfo> GetAsync(string name, InfluenceClient client, CancellationToken cancellation) =>
        client.Schedules.GetAsync(name, cancellation);

    private static async Task<ScheduleInfo> PutAsync(
        string name,
        [FromQuery, Description("Five fields, six with the second first, or a word such as @daily")] string cron,
        [FromQuery, Description("How many runs keep their jobs; all by default")] int? keepRuns,
        HttpRequest request,
        InfluenceClient client,
        CancellationToken cancellation,
        [FromQuery, Description("The zone in which the times are read")] string timeZone = "UTC"
    )
    {
        var spec = await Bodies.ReadJobAsync(request);
        return await (
            keepRuns is { } kept
                ? client.Schedules.AddKeepingAsync(name, cron, spec, kept, timeZone, cancellation)
                : client.Schedules.AddAsync(name, cron, spec, timeZone, cancellation)
        );
    }

    private static async Task<JobReference> RunAsync(
        string name,
        InfluenceClient client,
        CancellationToken cancellation
    ) => new((await client.Schedules.RunAsync(name, cancellation)).Id);

    private static Task<NoContent> RemoveAsync(string name, InfluenceClient client, CancellationToken cancellation) =>
        client.Schedules.RemoveAsync(name, cancellation).ThenNoContentAsync();
}
