using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Influence.Analyses.Tests.Harness;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Numerics;
using static Influence.Analyses.Tests.Harness.FlaggedJobs;

namespace Influence.Analyses.Tests.Input;

/// <summary>
/// Every declared option, in every command, kind of model and target: it is refused, or it changes the report or the
/// work, or else a warning says that it was ignored, and then it changes neither.
/// </summary>
public sealed partial class OptionEffectTests
{
    private const int Slices = 500;
    private const string Linear = "y ~ a + c + d + e";
    private const string Logit = "event ~ a + c + d + e";
    private const string Counts = "count ~ a + c + d + e";
    private const string Instrumented = "y ~ a + c | b ~ e";

    /// <summary>
    /// Values for each option, between bars. Wherever it is used, one of them has an effect on this table.
    /// </summary>
    private static readonly Dictionary<string, string> Values = new()
    {
        ["--weights"] = "size",
        ["--label"] = "site",
        ["--factor"] = "d",
        ["--drop"] = "2",
        ["--where"] = "row != 2",
        ["--alpha"] = "0.4|1e-9|1e-4|0.001|0.01|0.1|0.2|0.3|0.5|0.6|0.7|0.8|0.9",
        ["--top"] = "1|2",
        ["--errors"] = "hc1",
        ["--cluster-by"] = "site",
        ["--delete-by"] = "site",
        ["--measures"] = "hadi",
        ["--cases"] = "none",
        ["--focus"] = "a",
        ["--predict"] = "3",
        ["--downweight"] = "3",
        ["--family"] = "gamma",
        ["--link"] = "cloglog",
        ["--trials"] = "size",
        ["--start"] = "u=1",
        ["--method"] = "andrews",
        ["--tuning"] = "2",
        ["--measurement-error"] = "c=0.2",
        ["--criterion"] = "aic",
        ["--keep"] = "e",
        ["--max-terms"] = "0",
        ["--tolerance"] = "0.5",
        ["--folds"] = "3",
        ["--hold-out"] = "0.4",
        ["--delta"] = "9",
        ["--threshold"] = "patnaik",
        ["--delete-size"] = "2",
        ["--count"] = "estimate",
        ["--size"] = "1",
        ["--measure"] = "mdffit",
        ["--coefficient"] = "c",
        ["--target"] = "reversal",
        ["--transformation"] = "modulus",
        ["--shift"] = "2",
        ["--upper-limit"] = "100",
        ["--columns"] = "a",
        ["--simulations"] = "199",
        ["--seed"] = "7|8|9",
    };

    public static TheoryData<string, string, string> Jobs =>
        new()
        {
            { "analyze", Linear, "" },
            { "analyze", Instrumented, "" },
            { "analyze", Logit, "--family binomial" },
            { "diagnose", Linear, "" },
            { "diagnose", Linear + " | site", "" },
            { "diagnose", Linear, "--weights size" },
            { "diagnose", Linear, "--errors hc3" },
            { "diagnose", Linear, "--cases none" },
            { "diagnose", Instrumented, "" },
            { "diagnose", Instrumented, "--delete-by site" },
            { "diagnose", Logit, "--family binomial" },
            { "diagnose", Logit, "--family binomial --link probit" },
            { "diagnose", Counts, "--family quasipoisson" },
            { "diagnose", Linear, "--family gamma" },
            { "diagnose", Linear, "--family gaussian" },
            { "diagnose", Linear, "--family exponential" },
            { "diagnose", "y ~ u + v * exp(a) + w * d", "--start u=5,v=1,w=0" },
            { "diagnose", "cbind(y, count) ~ a + b + d", "" },
            { "diagnose", Linear, "--measurement-error a=0.1" },
            { "diagnose", Linear, "--method huber" },
            { "diagnose", Linear, "--method andrews" },
            { "diagnose", Linear, "--method lts" },
            { "diagnose", Linear, "--method lms" },
            { "diagnose", "y ~ d", "--method hull" },
            { "diagnose", "y ~ d", "--method correlation" },
            { "diagnose", Linear, "--method pca" },
            { "diagnose", Logit, "--method discriminant" },
            { "diagnose", Linear, "--method em" },
            { "select", Linear, "" },
            { "select", Linear, "--best-only" },
            { "select", Linear, "--exhaustive" },
            { "select", Logit, "--family binomial" },
            { "select", Logit, "--family binomial --link probit" },
            { "sweep", Linear, "" },
            { "sweep", Linear + " + b + size + row + count + event + I(c^2) + I(e^2)", "--count estimate" },
            { "sweep", Linear, "--delete-size 2" },
            { "sweep", Logit, "--family binomial" },
            { "sweep", Logit, "--family binomial --link probit" },
            { "subsets", Linear, "--size 2" },
            { "subsets", Linear, "--size 2 --stepwise" },
            { "subsets", Linear, "--size 2 --delete-by site" },
            { "subsets", Linear + " | site", "--size 2" },
            { "subsets", Instrumented, "--size 2" },
            { "subsets", Counts, "--size 2 --family poisson" },
            { "subsets", Logit, "--size 2 --family binomial --link probit" },
            { "fragility", Linear, "--coefficient e" },
            { "fragility", Linear, "--coefficient e --delete-by site" },
            { "fragility", Linear, "--coefficient a --target significance" },
            { "fragility", Linear, "--target choice" },
            { "fragility", Instrumented, "--coefficient b" },
            { "fragility", Counts, "--coefficient e --family poisson" },
            { "fragility", Linear, "--coefficient e --method huber" },
            { "fragility", Linear, "--target choice --delete-by site" },
            { "sweep", Linear + " + b + size + count", "--delete-by site --criterion aic" },
            { "transform", Linear, "" },
            { "twoway", "y ~ site + d", "--simulations 99" },
        };

    /// <summary>
    /// Those of the file are tried on each format, in the reader's tests. Every job's fit is under the time
    /// limit, as <see cref="Commands.FitInTimeTests"/> shows.
    /// </summary>
    private static IEnumerable<JobOption> Tried =>
        JobOptions.All.Except([
            .. JobOptions.Input.Group.Options,
            JobOptions.Common.Formula,
            JobOptions.Search.TimeLimit,
        ]);

    [Fact]
    public void Every_command_and_method_is_tried()
    {
        JobSpec[] specs = [.. Jobs.Select(job => Spec((string)job[0], (string)job[1], (string)job[2]))];
        Assert.Empty(CommandNames.All.Except(specs.Select(spec => spec.Command)));
        Assert.Empty(JobOptions.Model.Method.Choices.Except(specs.Select(spec => spec.Model.Method)));
    }

    [Theory]
    [MemberData(nameof(Jobs))]
    public void Option_is_refused_has_an_effect_or_is_said_to_be_ignored(string command, string formula, string flags)
    {
        // Searches that end on the same answer from any seed still differ after their first slice.
        Dictionary<int, FinishedJob> plain = new[] { 1, Slices }.ToDictionary(
            slices => slices,
            slices => Run(Spec(command, formula, flags), slices)
        );
        var given = Tried.ToLookup(option => flags.Split(' ').Contains(option.Flag));
        Assert.DoesNotContain(given[true], option => IsSaidToBeIgnored(option, plain[Slices]));

        string FaultOf(JobOption option)
        {
            int[] lengths = option == JobOptions.Search.Seed ? [Slices, 1] : [Slices];
            string[] values = option is SwitchOption ? [null] : Values[option.Flag].Split('|');
            foreach (var (value, slices) in values.SelectMany(value => lengths.Select(slices => (value, slices))))
            {
                var spec = Spec(command, formula, flags);
                Set(option, spec, value);
                FinishedJob changed = null;
                if (Record.Exception(() => changed = Run(spec, slices)) is { } refusal)
                    return refusal is BadInputException ? null : $"{option.Flag} fails: {refusal}";
                bool isWarned = IsSaidToBeIgnored(option, changed);

                // A search that has no bound to prune by visits every candidate anyway.
                bool isMet = option == JobOptions.Search.Exhaustive && changed.Work >= plain[slices].Work;
                if (isMet || Outcome(changed) != Outcome(plain[slices]))
                    return isWarned ? $"{option.Flag} is said to be ignored, but has an effect" : null;
                if (isWarned && slices == lengths[^1])
                    return null;
            }

            return $"{option.Flag} is ignored in silence";
        }

        Assert.Empty(given[false].Where(option => option.IsUsedBy(command)).Select(FaultOf).OfType<string>());
    }

    [Theory]
    [InlineData("y ~ a + log(size)", "size", false)]
    [InlineData("y ~ .", "d", false)]
    [InlineData("y ~ a + I(0.5 * size)", "e", true)]
    public void Factor_that_the_formula_does_not_name_is_said_to_be_ignored(
        string formula,
        string factor,
        bool isIgnored
    )
    {
        var spec = new JobSpec
        {
            Command = "select",
            Formula = formula,
            Factors = [factor],
        };
        Assert.Equal(isIgnored ? 1 : 0, UnusedOptions.Warnings(spec).Count());
    }

    private static bool IsSaidToBeIgnored(JobOption option, FinishedJob job) =>
        job.Result.Warnings.Any(warning => warning.Contains($"({option.Flag})") && warning.Contains("was ignored"));

    /// <summary>An option of another command gives every report a list of warnings, for the others to join.</summary>
    private static FinishedJob Run(JobSpec spec, int slices)
    {
        spec.Transform.Shift ??= spec.Command == "transform" ? null : 1;
        spec.TwoWay.Simulations ??= 99;
        return FinishedJob.OfText(SiteTable, spec, slices);
    }

    private static string Outcome(FinishedJob job)
    {
        var result = JsonNode.Parse(job.Text("result.json"));
        result["warnings"].AsArray().RemoveAll(warning => ((string)warning).Contains("was ignored"));
        var others = job.Files.Except(["result.json"]).Select(file => IgnoredItem().Replace(job.Text(file), ""));
        return string.Join('\n', [$"{job.Work}", result.ToJsonString(), .. others]);
    }

    [GeneratedRegex("<li>[^<]*was ignored[^<]*</li>\\s*")]
    private static partial Regex IgnoredItem();
}
