using Influence.Analyses.Fit;
using Influence.Analyses.Generalised;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Numerics;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Units;

namespace Influence.Analyses.Subsets;

internal static class SubsetsCommand
{
    public static void Check(JobSpec spec)
    {
        var options = spec.Subsets;
        int largest = options.Minimal ? SubsetProblem.LargestMinimalSize : SubsetProblem.LargestSize;
        OptionChecks.Require(options.Sizes.Count > 0, "--size", "empty", "one or more numbers of rows");
        foreach (int size in options.Sizes)
            OptionChecks.Require(
                size >= 1 && size <= largest,
                "--size",
                size,
                $"from 1 to {largest}{(options.Minimal ? " with --minimal" : "")}"
            );
        OptionChecks.Require(
            !(options.Stepwise && spec.Exhaustive),
            "The search",
            "both",
            "--stepwise or --exhaustive"
        );
    }

    public static IEnumerable<IAnalysis> Analyses(JobContext job)
    {
        var options = job.Spec.Subsets;
        var settings = SharedSettings(job) with
        {
            Measure = Measure(job.Spec),
            Minimal = options.Minimal,
            Stepwise = options.Stepwise,
        };
        var sizes = options.Sizes.Distinct().Order();
        return [new FitAnalysis(job), Search(job, settings, sizes, isBrief: false)];
    }

    public static IAnalysis Search(JobContext job, SubsetSettings settings, IEnumerable<int> sizes, bool isBrief) =>
        UnitSetProblem.Applies(job.Fit, settings.Groups)
            ? new UnitSetsAnalysis(job, settings, sizes, isBrief)
            : new SubsetsAnalysis(job, settings, sizes, isBrief);

    /// <summary>The settings that <c>analyze</c> takes too.</summary>
    public static SubsetSettings SharedSettings(JobContext job) =>
        new()
        {
            Groups = job.Model.Groups,
            Top = job.Top,
            Alpha = job.Spec.Alpha,
            Exhaustive = job.Spec.Exhaustive,
        };

    private static SetMeasure Measure(JobSpec spec) =>
        GlmSetsAnalysis.IsAskedFor(spec)
            ? throw new BadInputException($"--measure {GlmSetsAnalysis.Measure} needs --family binomial or poisson.")
            : JobOptions.Subsets.Measure.ValueIn<SetMeasure>(spec);
}
