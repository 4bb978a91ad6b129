using System.CommandLine;
using System.Text.Json;
using Influence.Cli.Terminal;
using Influence.Client;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Contracts.Results;

namespace Influence.Cli.Running;

/// <summary>Follows a job to its end, then prints its summary and copies its report.</summary>
internal sealed class JobOutput(ParseResult parsed)
{
    private static readonly Option<string> Out = new("--out") { HelpName = "DIR", Description = "Copy the report's files here" };
    private static readonly Option<bool> Json = new("--json") { Description = "Print JSON in place of the summary", Arity = ArgumentArity.Zero };

    private readonly string? folder = parsed.GetValue(Out) is { } path ? Folders.Create(path, Out.Name) : null;

    public static IEnumerable<Option> Options => [Out, Json];

    public async Task<int> FollowAsync(Session session, Job job, CancellationToken cancellation)
    {
        JobStatus status;
        try
        {
            status = await new ProgressDisplay().FollowAsync(job.WatchAsync(cancellation));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            await job.CancelAsync(CancellationToken.None);
            Messages.Note($"Interrupted. To go on from here: {session.ResumeCommand(job)}");
            return ExitCodes.Interrupted;
        }

        Job.ThrowUnlessSucceeded(status);
        using var result = new MemoryStream();
        await job.DownloadAsync(ReportFiles.Result, result, cancellation);
        using (var document = JsonDocument.Parse(result.ToArray()))
        {
            foreach (var warning in document.RootElement.GetProperty("warnings").EnumerateArray())
                Messages.Warn(warning.ToString());
        }

        await using (var output = Console.OpenStandardOutput())
            await job.DownloadAsync(parsed.GetValue(Json) ? ReportFiles.Result : ReportFiles.Summary, output, cancellation);
        if (folder is not null)
            await CopyAsync(job, status.Files, folder, cancellation);
        Messages.Note($"Report: {(folder is null ? session.PageOf(job) : Path.Combine(folder, ReportFiles.Page))}");
        return ExitCodes.Done;
    }

    /// <summary>Fetches every file before any takes its name, so that a failure leaves an earlier report whole.</summary>
    private static async Task CopyAsync(Job job, IReadOnlyList<string> files, string folder, CancellationToken cancellation)
    {
        string Draft(string file) => Path.Combine(folder, $".{Path.GetFileName(file)}.{Environment.ProcessId}.draft");
        try
        {
            foreach (string file in files)
            {
                await using var draft = File.Create(Draft(file));
                await job.DownloadAsync(file, draft, cancellation);
            }

            foreach (string file in files)
                File.Move(Draft(file), Path.Combine(folder, Path.GetFileName(file)), overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InfluenceException(FailureKind.System, $"Cannot copy the report of job {job.Id} to \"{folder}\": {error.Message}");
        }
        finally
        {
            foreach (string draft in files.Select(Draft).Where(File.Exists))
                File.Delete(draft);
        }
    }
}
