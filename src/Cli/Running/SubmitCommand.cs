using System.CommandLine;
using Influence.Cli.Analyses;
using Influence.Contracts;
using Influence.Contracts.Jobs;
using Influence.Silo.Hosting;

namespace Influence.Cli.Running;

/// <summary>What every analysis command does: turn its options into a job, upload the data, submit, and follow.</summary>
internal static class SubmitCommand
{
    private static readonly Argument<string> Data = new("DATA") { Description = "A CSV, TSV, Excel or Parquet file, or - for standard input" };

    public static Command Create(string name, string description, JobOption[] options)
    {
        var command = new Command(name, description) { Data };
        foreach (var option in options.Select(option => option.Option).Concat(JobOutput.Options).Concat(Session.Options))
            command.Options.Add(option);
        command.SetAction((parsed, cancellation) =>
        {
            var spec = new JobSpec { Command = name, Data = parsed.GetRequiredValue(Data) };
            Array.ForEach(options, option => option.Apply(parsed, spec));
            return RunAsync(spec, parsed, cancellation);
        });
        return command;
    }

    private static async Task<int> RunAsync(JobSpec spec, ParseResult parsed, CancellationToken cancellation)
    {
        Rehearsal.Start(spec);
        await using var data = Open(spec.Data);
        var output = new JobOutput(parsed);
        var session = await Session.StartAsync(parsed, cancellation);
        spec = spec with { DataName = spec.Data == "-" ? "standard input" : Path.GetFileName(spec.Data), Data = await session.Client.UploadAsync(data, cancellation) };
        var job = await session.Client.SubmitAsync(spec, CancellationToken.None);
        return await output.FollowAsync(session, job, cancellation);
    }

    private static Stream Open(string path)
    {
        try
        {
            return path == "-" ? Console.OpenStandardInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string problem = Directory.Exists(path) ? "it is a folder. Name a file in it." : File.Exists(path) ? error.Message : "there is no such file.";
            throw new InfluenceException(FailureKind.BadInput, $"Cannot read \"{path}\": {problem}");
        }
    }
}
