using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fit;

/// <summary>What the report's first section says of absorbed effects, standard errors and instruments.</summary>
internal static class AppliedChapter
{
    // Staiger and Stock's (1997) rule of thumb.
    private const double WeakF = 10;

    /// <summary>The sentences that go before the coefficients.</summary>
    public static IEnumerable<Block> Sentences(FitResult result)
    {
        static string Levels(GroupingResult effect) => $"{effect.Name} ({Prose.Count(effect.Count, "level")})";
        List<string> sentences = [];
        if (result.Absorbed is { } absorbed)
        {
            string singletons =
                absorbed.Singletons == 0 ? "" : $", {Prose.Count(absorbed.Singletons, "singleton")} kept";
            string within = double.IsNaN(result.Rss)
                ? ""
                : $"; within R-squared {Prose.Number(absorbed.WithinRSquared)}";
            sentences.Add($"Absorbed: {Prose.List(absorbed.Effects.Select(Levels))}{singletons}{within}.");
        }

        static string Counted(GroupingResult clusters) => $"{clusters.Name} ({Prose.Count(clusters.Count, "cluster")})";
        GroupingResult[] ways = [.. new[] { result.Clusters, result.SecondClusters }.OfType<GroupingResult>()];
        if (ways.Length > 0)
            sentences.Add($"Standard errors: {result.Errors}, by {Prose.List(ways.Select(Counted))}.");
        else if (result.Errors is not null)
            sentences.Add($"Standard errors: {result.Errors}.");
        return sentences.Select(sentence => new Paragraph(sentence) { InSummary = true });
    }

    public static Grid FirstStages(FitResult result)
    {
        var stages = result.FirstStages ?? [];
        int width = stages.Count > 1 ? 4 : 3;
        string[] headings = ["Endogenous", "F", "p", "F given the others"];
        static Cell[] Line(FirstStageResult stage) => [stage.Name, stage.F, stage.PValue, stage.ConditionalF];
        return Grid.Of("First stage", headings[..width], stages, stage => Line(stage)[..width]).Summarized();
    }

    public static IEnumerable<string> Warnings(LinearFit fit, FitResult result)
    {
        if (fit.FirstStage?.Aliased.ToArray() is [_, ..] idle)
            yield return $"Left out of the instruments, as the other columns explain them: {Prose.Some(idle)}.";
        foreach (var stage in (result.FirstStages ?? []).Where(stage => Math.Min(stage.F, stage.ConditionalF) < WeakF))
        {
            string given = stage.ConditionalF < stage.F ? ", given the other endogenous columns," : "";
            yield return $"The instruments are weak for {stage.Name}: the first stage's F{given} is "
                + $"{Prose.Number(Math.Min(stage.F, stage.ConditionalF))}, under {WeakF}. "
                + "The estimate may be biased, and its test unreliable.";
        }

        foreach (string warning in ErrorWarnings.Of(fit.Model, result, allowsCr2: true).Where(_ => !fit.IsPerfect))
            yield return warning;
    }
}
