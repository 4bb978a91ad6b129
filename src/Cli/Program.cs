using System.CommandLine;
using System.Text;
using Influence.Cli.Analyses;
using Influence.Cli.Management;
using Influence.Cli.Running;
using Influence.Cli.Serving;
using Influence.Cli.Terminal;
using Influence.Contracts;
using Influence.Grains.Jobs;

namespace Influence.Cli;

internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        var root = new RootCommand(
            "Finds which variables belong in a regression, and which rows the answer depends on.\n\n"
                + "Start with: influence analyze data.csv --formula \"y ~ .\""
        );
        Command[] commands =
        [
            .. AnalysisCommands.All(),
            SubmitCommand.CreateRun(),
            JobsCommand.Create(),
            DataCommand.Create(),
            ScheduleCommand.Create(),
            StoreCommand.Create(),
            ServeCommand.Create(),
            SiloCommand.Create(),
        ];
        foreach (var command in commands)
            root.Subcommands.Add(command);

        // A column may be named "@x", so no argument is taken for a response file.
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        if (parsed.Errors.Count > 0)
            return Messages.Fail(new InfluenceException(FailureKind.BadInput, UsageErrors.Describe(parsed)));

        using var interruption = new Interruption();
        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null },
                interruption.Token
            );
        }
        catch (Exception) when (interruption.Token.IsCancellationRequested)
        {
            return ExitCodes.Interrupted;
        }
        catch (Exception error)
        {
            return Messages.Fail(Failures.Describe(error));
        }
    }
}
