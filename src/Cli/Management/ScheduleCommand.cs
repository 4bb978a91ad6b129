using System.CommandLine;
using Influence.Cli.Running;
using Influence.Cli.Terminal;
using Influence.Contracts.Jobs;
using Influence.Contracts.Schedules;
using Influence.Reports.Text;

namespace Influence.Cli.Management;

internal static class ScheduleCommand
{
    private static readonly Argument<string> Name = new("NAME") { Description = "The schedule's name" };
    private static readonly Option<string> Cron = new("--cron")
    {
        HelpName = "EXPR",
        Description = "When to run, such as \"30 2 * * MON-FRI\"",
        Required = true,
    };
    private static readonly Option<string> TimeZone = new("--time-zone")
    {
        HelpName = "ZONE",
        Description = "The zone of those times, such as Europe/Paris [default: UTC]",
    };
    private static readonly Option<string> Job = new("--job")
    {
        HelpName = "JOB.json",
        Description = "A job file whose data is store:NAME, as --print-job writes",
        Required = true,
    };
    private static readonly Option<int?> KeepRuns = HostingOptions.Integer(
        "--keep-runs",
        "N",
        "Delete the jobs of all but the latest N runs [default: keep them all]"
    );

    public static Command Create() =>
        new("schedule", "Manage jobs that silos run at set times.")
        {
            Session.Command(
                "add",
                "Create a schedule, or replace its times and job.",
                [Name],
                [Cron, TimeZone, Job, KeepRuns, JobOutput.Json],
                AddAsync
            ),
            Session.Command(
                "list",
                "List the schedules, with what changed in the last run of each.",
                [],
                [JobOutput.Json],
                async (parsed, session, cancellation) =>
                {
                    var schedules = await session.Client.Schedules.ListAsync(cancellation);
                    Listing.Print(parsed, schedules, Rows(schedules));
                }
            ),
            Session.Command(
                "show",
                "List a schedule's latest runs, with what changed in each.",
                [Name],
                [JobOutput.Json],
                ShowAsync
            ),
            Session.CommandOf("run", "Run a schedule now.", [Name], JobOutput.StartOptions, RunAsync),
            Session.Command(
                "remove",
                "Remove a schedule. Its jobs stay.",
                [Name],
                [],
                (parsed, session, cancellation) =>
                    session.Client.Schedules.RemoveAsync(parsed.GetRequiredValue(Name), cancellation)
            ),
        };

    private static async Task AddAsync(ParseResult parsed, Session session, CancellationToken cancellation)
    {
        var (name, cron) = (parsed.GetRequiredValue(Name), parsed.GetRequiredValue(Cron));
        var (spec, zone) = (UserFiles.ReadJob(parsed.GetRequiredValue(Job)), parsed.GetValue(TimeZone) ?? "UTC");
        var schedule = parsed.GetValue(KeepRuns) is { } keep
            ? await session.Client.Schedules.AddKeepingAsync(name, cron, spec, keep, zone, cancellation)
            : await session.Client.Schedules.AddAsync(name, cron, spec, zone, cancellation);
        Listing.Print(parsed, schedule, Rows([schedule]));
        if (schedule.Warning is { } warning)
            Messages.Warn(warning);
        if (Session.IsEmbedded(parsed))
            Messages.Note("note: A schedule fires only while \"influence silo\" or \"serve\" runs on its store.");
    }

    private static async Task ShowAsync(ParseResult parsed, Session session, CancellationToken cancellation)
    {
        var schedule = await session.Client.Schedules.GetAsync(parsed.GetRequiredValue(Name), cancellation);
        static string?[] RunRow(ScheduleRun run) =>
            [run.JobId, Listing.Time(run.Due), Listing.State(run.State), Outcome(run)];
        Listing.Print(
            parsed,
            schedule,
            [
                ["JOB", "DUE", "STATE", "OUTCOME"],
                .. schedule.Runs.Select(RunRow),
            ]
        );
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        string name = parsed.GetRequiredValue(Name);
        var output = new JobOutput(parsed);
        var session = await Session.StartAsync(parsed, cancellation);
        var job = await session.Client.Schedules.RunAsync(name, CancellationToken.None);
        int exitCode = await output.FollowAsync(session, job, cancellation);
        if (exitCode != ExitCodes.Done || output.IsDetached)
            return exitCode;
        string outcome = (await session.Client.Schedules.GetAsync(name, cancellation))
            .Runs.Where(run => run.JobId == job.Id)
            .Select(Outcome)
            .FirstOrDefault()
            ?? "";
        (parsed.GetValue(JobOutput.Json) ? Console.Error : Console.Out).WriteLine(
            $"\nSince the last run: {TerminalText.Clean(outcome)}"
        );
        return exitCode;
    }

    private static string? Outcome(ScheduleRun run) =>
        run.Error
        ?? run.Changes?.Summary
        ?? (run.State == JobState.Succeeded ? "There is no earlier run to compare with." : null);

    private static IEnumerable<string?[]> Rows(IEnumerable<ScheduleInfo> schedules) =>
        [
            ["NAME", "CRON", "ZONE", "NEXT", "LAST JOB", "STATE", "OUTCOME"],
            .. schedules.Select(Row),
        ];

    private static string?[] Row(ScheduleInfo schedule)
    {
        string?[] lastRun = schedule.Runs is [var last, ..]
            ? [last.JobId, Listing.State(last.State), Outcome(last)]
            : new string?[3];
        return [schedule.Name, schedule.Cron, schedule.TimeZone, Listing.Time(schedule.Next), .. lastRun];
    }
}
