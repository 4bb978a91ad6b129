using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using Influence.Cli.Analyses;
using Influence.Cli.Tests.Harness;

namespace Influence.Cli.Tests;

/// <summary>The manual says what the tool does.</summary>
public sealed class ManualTests : IDisposable
{
    private const string FromClone = "dotnet run --project src/Cli -c Release -- ";

    private static readonly string[] Pages =
    [
        "README.md",
        .. Directory.GetFiles(Checkout.File("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
    ];

    private readonly TemporaryFolder folder = new();

    public static TheoryData<string> PagesWithExamples => [.. Pages.Where(page => Examples(page).Any())];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(PagesWithExamples))]
    public async Task Commands_on_the_samples_print_what_the_page_shows(string page)
    {
        static string Flatten(string text) => Regex.Replace(text, @"\s+", " ").Trim();
        foreach (var (commands, shown) in Examples(page))
        {
            string printed = "";
            foreach (string command in commands)
            {
                var arguments = CommandLineParser
                    .SplitCommandLine(command)
                    .Select(word => word.StartsWith("samples/", StringComparison.Ordinal) ? Checkout.File(word) : word);
                using var tool = new Tool([.. arguments, "--store", folder["store"]], start =>
                    start.WorkingDirectory = folder.Path
                );
                var run = await tool.FinishAsync();
                Assert.True(run.ExitCode == 0, $"{command}: {run.Error}");
                printed += run.Output;
            }

            Assert.All(shown.Split('\n').Except(["..."]), line => Assert.Contains(Flatten(line), Flatten(printed)));
        }
    }

    [Fact]
    public async Task Three_lines_of_shell_find_what_the_other_languages_do()
    {
        string example = Manual.Examples("README.md", "sh").Single(lines => lines.Count(letter => letter == '\n') == 3);
        Directory.CreateSymbolicLink(folder["samples"], Checkout.File("samples"));
        string installed = $"influence() {{ '{SiloProcess.Program}' \"$@\" --store store; }}";
        string printed = await Shell.RunAsync(folder.Path, "sh", "-euc", $"{installed}\n{example}");
        Assert.Contains("BIC chooses gravity + temp10 + endpoint", printed);
        Assert.True(File.Exists(folder["report/report.html"]));
    }

    [Fact]
    public void First_commands_are_among_the_examples() =>
        Assert.Equal(
            [1, 6],
            new[] { "README.md", "docs/tutorial.md" }.Select(page =>
                Examples(page).Count(example => example.Shown != "")
            )
        );

    [Fact]
    public void Every_option_of_an_analysis_is_in_the_manual()
    {
        string manual = string.Concat(Pages.Select(page => File.ReadAllText(Checkout.File(page))));
        var options = AnalysisCommands
            .All()
            .SelectMany(command => command.Options)
            .Where(option => !option.Hidden)
            .Select(option => option.Name);
        Assert.All(options.Distinct(), option => Assert.Matches(option + @"(?![\w-])", manual));
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(Pages, page =>
            Assert.All(
                Regex
                    .Matches(File.ReadAllText(Checkout.File(page)), @"\]\((?!https?:|#)([^)#]+)")
                    .Select(link => Path.Combine(Path.GetDirectoryName(Checkout.File(page)), link.Groups[1].Value)),
                target => Assert.True(Path.Exists(target), $"{page} links to {target}.")
            )
        );

    /// <summary>Each shell block's commands on samples, with the text block that comes next, if one does.</summary>
    private static IEnumerable<(string[] Commands, string Shown)> Examples(string page)
    {
        var blocks = Regex
            .Matches(File.ReadAllText(Checkout.File(page)), @"```(\w*)\n(.*?)```", RegexOptions.Singleline)
            .Select(block => (Kind: block.Groups[1].Value, Text: block.Groups[2].Value))
            .ToArray();
        return blocks
            .Select(
                (block, index) =>
                    (
                        Commands: block
                            .Text.Replace("\\\n", " ")
                            .Replace(FromClone, "influence ")
                            .Split('\n')
                            .Where(line =>
                                block.Kind == "sh"
                                && line.StartsWith("influence ", StringComparison.Ordinal)
                                && line.Contains(" samples/")
                            )
                            .Select(line => Regex.Replace(line, @"^influence |\s+#.*", ""))
                            .ToArray(),
                        Shown: blocks.ElementAtOrDefault(index + 1) is ("text", var text) ? text : ""
                    )
            )
            .Where(example => example.Commands.Length > 0);
    }
}
