using System.Text.RegularExpressions;
using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;

namespace Influence.Analyses.Tests.Commands.Models;

/// <summary>
/// The advice in a warning about a generalised linear model runs in the same command, and ends the warning.
/// </summary>
public sealed partial class GlmAdviceTests
{
    private static readonly string Table =
        "count,failed,part,x,z\n"
        + string.Concat(
            Enumerable
                .Range(0, 20)
                .Select(row =>
                    $"{1 + (row * 17 % 40)},{40 - (row * 17 % 40)},{3 + (row % 2)}.5,{row},{row * row % 7}\n"
                )
        );

    public static IEnumerable<object[]> Cases =>
        from command in JobOptions.Model.Family.Commands
        from model in new[]
        {
            ("poisson", "count", "times as much"),
            ("poisson", "part", "not whole numbers"),
            ("binomial", "cbind(count, failed)", "times as much"),
        }
        select new object[] { command, model.Item1, model.Item2, model.Item3 };

    [Theory]
    [MemberData(nameof(Cases))]
    [InlineData("diagnose", "exponential", "I(2^x)", "times as much")]
    public void Advice_on_the_variance_can_be_followed(string command, string family, string response, string cause)
    {
        var spec = new JobSpec
        {
            Command = command,
            Formula = family == "exponential" ? $"{response} ~ 1" : $"{response} ~ x + z",
            Model = new() { Family = family },
            Fragility = new() { Coefficient = command == "fragility" ? "z" : null },
        };
        var warnings = FinishedJob.OfText(Table, spec, slicesPerStage: 20).Result.Warnings;
        var advice = Advice().Match(Assert.Single(warnings, warning => warning.Contains(cause))).Groups;

        ((TextOption)JobOptions.All.Single(option => option.Flag == advice[1].Value)).Set(spec, advice[2].Value);
        warnings = FinishedJob.OfText(Table, spec, slicesPerStage: 20).Result.Warnings;
        Assert.DoesNotContain(warnings, warning => warning.Contains(cause) || warning.Contains("was ignored"));
    }

    [Fact]
    public void Notice_of_a_long_first_look_names_only_options_that_analyze_takes()
    {
        var spec = new JobSpec
        {
            Formula = "y ~ x",
            Model = new() { Family = "binomial", Link = "probit" },
        };
        string table =
            "y,x\n" + string.Concat(Enumerable.Range(0, 400).Select(row => $"{row * row % 7 % 2},{row % 13}\n"));
        var plan = new Planning.JobPlanner().Plan(
            spec,
            () => new MemoryStream(System.Text.Encoding.UTF8.GetBytes(table)),
            null,
            default
        );
        Assert.NotEmpty(plan.Notices);
        Assert.All(plan.Notices.SelectMany(notice => Flag().Matches(notice)), flag =>
            Assert.True(JobOptions.All.Single(option => option.Flag == flag.Value).IsUsedBy("analyze"), flag.Value)
        );
    }

    [GeneratedRegex(@"Pass (--[a-z]+) (\w+)")]
    private static partial Regex Advice();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();
}
