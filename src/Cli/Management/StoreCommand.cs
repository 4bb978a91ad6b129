using System.CommandLine;
using Influence.Cli.Running;
using Influence.Cli.Terminal;
using Influence.Contracts.Stores;
using Influence.Reports.Documents;

namespace Influence.Cli.Management;

internal static class StoreCommand
{
    private static readonly Option<bool> Repair = new("--repair")
    {
        Description = "Mend what can be mended",
        Arity = ArgumentArity.Zero,
    };

    public static Command Create() =>
        new("store", "Look after the store.")
        {
            Session.CommandOf(
                "check",
                "Verify all data and reports, and that whatever a job or a name refers to is there.",
                [],
                [Repair, JobOutput.Json],
                CheckAsync
            ),
            Session.Command(
                "free",
                "Free at once all data that no job or name uses, such as an unfinished upload. It works on a full disk.",
                [],
                [],
                async (_, session, cancellation) =>
                    Console.WriteLine(
                        $"Freed {Prose.Count(await session.Client.Store.FreeAsync(cancellation), "byte")}."
                    )
            ),
        };

    private static async Task<int> CheckAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var session = await Session.StartAsync(parsed, cancellation);
        var report = await session.Client.Store.CheckAsync(parsed.GetValue(Repair), cancellation);
        static string?[] Line(StoreProblem problem) =>
            [$"{problem.Path}: {problem.Description}{(problem.Repaired ? " Repaired." : "")}"];
        Listing.Print(parsed, report, [.. report.Problems.Select(Line), [Summary(report)]]);
        return report.IsClean ? ExitCodes.Done : ExitCodes.Failed;
    }

    private static string Summary(StoreReport report)
    {
        string scope = $"Checked {Prose.Count(report.Datasets, "dataset")} and {Prose.Count(report.Jobs, "job")}";
        int left = report.Problems.Count(problem => !problem.Repaired);
        int repairable = report.Problems.Count(problem => problem is { Repairable: true, Repaired: false });
        return left == 0
            ? $"{scope}: the store is clean."
            : $"{scope}: "
                + $"{Prose.Count(left, "problem")}{(repairable > 0 ? $", of which --repair mends {repairable}" : "")}.";
    }
}
