using Influence.Analyses.Generalised;
using Influence.Analyses.Models;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Numerics;
using Influence.Numerics.Models;
using Influence.Numerics.Subsets;
using Influence.Numerics.Subsets.Units;
using Influence.Reports.Documents;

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
        var (model, options) = (job.Subject, job.Spec.Subsets);
        var settings = Settings(job) with
        {
            Measure = model is LeastSquaresModel ? JobOptions.Subsets.Measure.ValueIn<SetMeasure>(job.Spec) : default,
            Minimal = options.Minimal,
            Stepwise = options.Stepwise,
        };
        int[] sizes = [.. options.Sizes.Distinct().Order()];
        if (model is not LeastSquaresModel && Obstacle(job, settings with { Size = sizes[^1] }) is { } obstacle)
            throw new BadInputException(obstacle);
        return [model, Search(job, settings, sizes, isBrief: false)];
    }

    /// <summary>The small sets, for <c>analyze</c>.</summary>
    public static IEnumerable<IAnalysis> InBrief(JobContext job)
    {
        var settings = Settings(job);
        int[] sizes = job.Subject is GlmModel && settings.Groups is not null ? [1, 2, 3] : [2, 3];
        string? ObstacleTo(int size) =>
            Obstacle(job, settings with { Size = size }) ?? UnitSetsAnalysis.TooSlowForLook(job, size);
        int[] possible = [.. sizes.TakeWhile(size => ObstacleTo(size) is null)];
        if (possible.Length > 0)
            yield return Search(job, settings, possible, isBrief: true);
        if (sizes[possible.Length..] is [int first, ..] skipped)
            yield return ImmediateAnalysis.Skipped(
                $"The search for sets of {Prose.List(skipped.Select(size => $"{size}"))} {job.Units.Noun}s",
                ObstacleTo(first)!
            );
    }

    private static IAnalysis Search(JobContext job, SubsetSettings settings, int[] sizes, bool isBrief) =>
        job.Subject is LeastSquaresModel && !LinearSetScorer.Applies(job.Fit, settings.Groups)
            ? new SubsetsAnalysis(job, settings, sizes, isBrief)
            : new UnitSetsAnalysis(job, settings, sizes, isBrief);

    private static string? Obstacle(JobContext job, SubsetSettings settings) =>
        job.Subject is LeastSquaresModel ? LinearSetScorer.Obstacle(job.Fit, settings)
        : settings.Size >= (settings.Groups?.Count ?? job.Subject.Model.RowCount)
            ? $"--size must be fewer than the {job.Units.All}, not {settings.Size}."
        : job.Subject.Model is FittedModel { Tangent.Dispersion: double.NaN } && job.Subject.Distance is null
            ? "The model fits perfectly, so there is no Cook's distance by which to rank sets."
        : null;

    private static SubsetSettings Settings(JobContext job) =>
        new()
        {
            Groups = job.Model.Groups,
            Top = job.Top,
            Alpha = job.Spec.Alpha,
            Exhaustive = job.Spec.Exhaustive,
        };
}
