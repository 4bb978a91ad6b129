using System.CommandLine;
using Influence.Cli.Running;

namespace Influence.Cli.Management;

internal static class JobsCommand
{
    private static readonly Argument<string> Id = new("ID") { Description = "The job's id" };

    public static Command Create() => new("jobs", "Manage submitted jobs.") { Resume() };

    private static Command Resume()
    {
        var command = new Command("resume", "Go on with an interrupted job from its checkpoint.") { Id };
        foreach (var option in JobOutput.Options.Concat(Session.Options))
            command.Options.Add(option);
        command.SetAction(async (parsed, cancellation) =>
        {
            var output = new JobOutput(parsed);
            var session = await Session.StartAsync(parsed, cancellation);
            var job = session.Client.GetJob(parsed.GetRequiredValue(Id));
            await job.ResumeAsync(CancellationToken.None);
            return await output.FollowAsync(session, job, cancellation);
        });
        return command;
    }
}
