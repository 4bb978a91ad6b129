using System.ComponentModel;
using System.Net;
using Influence.Client;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;
using Influence.Http.Guarding;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace Influence.Http.Routes;

internal sealed record JobReference(string Id);

internal static class JobRoutes
{
    private const int UsualPage = 100;
    private const double LongestWait = 5;

    // A report holds users' text. The sandbox gives it an origin of its own, from which neither the routes nor the
    // page's token can be reached.
    private const string ReportPolicy = "sandbox allow-scripts; frame-ancestors 'self'";

    public static void Map(IEndpointRouteBuilder api)
    {
        var jobs = api.MapGroup("/jobs").WithTags("Jobs");
        jobs.MapPost("", SubmitAsync).Describe("submitJob", "Submit a job file").WithBody(Body.Job);
        jobs.MapGet("", ListAsync).Describe("listJobs", "A page of jobs, newest first, as of their last checkpoints");
        jobs.MapGet("/{id}", StatusAsync).Describe("getJob", "A job's status").FindsByName();
        jobs.MapPost("/{id}/cancel", CancelAsync).Describe("cancelJob", "Stop a job at a checkpoint").FindsByName();
        jobs.MapPost("/{id}/resume", ResumeAsync)
            .Describe("resumeJob", "Go on with a cancelled or failed job")
            .FindsByName();
        jobs.MapDelete("/{id}", DeleteAsync).Describe("deleteJob", "Stop a job and delete its report").FindsByName();
        jobs.MapGet("/{id}/files/{name}", DownloadAsync)
            .Describe("getFile", "One of the files that a job's status lists")
            .Produces<Stream>(contentType: "application/octet-stream")
            .WithMetadata(Credentials.TakesPass)
            .FindsByName();
    }

    private static async Task<JobReference> SubmitAsync(
        HttpRequest request,
        [FromHeader(Name = "Idempotency-Key")]
        [Description("The same key with the same job returns the first job")]
            string? key,
        InfluenceClient client,
        CancellationToken cancellation
    ) => new((await client.SubmitAsync(await Bodies.ReadJobAsync(request), key, cancellation)).Id);

    private static Task<JobPage> ListAsync(
        [FromQuery, Description("How many jobs, up to 1000; 100 by default")] int? limit,
        [FromQuery, Description("The \"next\" of the page before")] string? before,
        InfluenceClient client,
        CancellationToken cancellation
    ) =>
        limit is < 1 or > JobPage.MaxSize
            ? throw new Refusal(HttpStatusCode.BadRequest, $"\"limit\" must be from 1 to {JobPage.MaxSize}.")
            : client.GetJobPageAsync(limit ?? UsualPage, before, cancellation);

    private static Task<JobStatus> StatusAsync(
        string id,
        [FromQuery, Description("Seconds to wait for the job to end before answering; more than 5 count as 5")]
            double? wait,
        InfluenceClient client,
        CancellationToken cancellation
    )
    {
        double seconds = wait > 0 ? Math.Min(wait.Value, LongestWait) : 0;
        return client.GetJob(id).AwaitEndAsync(TimeSpan.FromSeconds(seconds), cancellation);
    }

    private static Task<JobStatus> CancelAsync(string id, InfluenceClient client, CancellationToken cancellation) =>
        client.GetJob(id).CancelAsync(cancellation);

    private static async Task<JobStatus> ResumeAsync(string id, InfluenceClient client, CancellationToken cancellation)
    {
        var job = client.GetJob(id);
        await job.ResumeAsync(cancellation);
        return await job.GetStatusAsync(cancellation);
    }

    private static Task<NoContent> DeleteAsync(string id, InfluenceClient client, CancellationToken cancellation) =>
        client.GetJob(id).DeleteAsync(cancellation).ThenNoContentAsync();

    private static Task DownloadAsync(
        string id,
        string name,
        HttpResponse response,
        InfluenceClient client,
        CancellationToken cancellation
    )
    {
        response.ContentType = MediaTypes.Of(name);
        if (name == ReportFiles.Page)
            response.Headers.ContentSecurityPolicy = ReportPolicy;
        else if (name is not (ReportFiles.Result or ReportFiles.Summary))
            response.Headers.ContentDisposition = "attachment";
        return client.GetJob(id).DownloadAsync(name, response.Body, cancellation);
    }
}
