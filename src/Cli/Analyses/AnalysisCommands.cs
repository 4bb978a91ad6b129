using System.CommandLine;
using Influence.Cli.Running;

namespace Influence.Cli.Analyses;

/// <summary>The commands that submit a job, each with its options.</summary>
internal static class AnalysisCommands
{
    public static IEnumerable<Command> All() =>
    [
        SubmitCommand.Create("analyze", "Run the diagnostics and the searches, in one report.",
            [.. SharedOptions.Model, .. SharedOptions.Selection, .. SweepOptionList.All, .. SharedOptions.Search]),
        SubmitCommand.Create("diagnose", "Measure each row's influence on the fit.",
            [.. SharedOptions.Model]),
        SubmitCommand.Create("sweep", "Test every reduced model against every deletion of a row.",
            [.. SharedOptions.Model, .. SharedOptions.Selection, .. SweepOptionList.All, .. SharedOptions.Search]),
    ];
}
