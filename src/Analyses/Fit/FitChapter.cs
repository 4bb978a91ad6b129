using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Models;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fit;

/// <summary>The report's first section, for a least-squares fit.</summary>
internal static class FitChapter
{
    public const string Heading = "The data and the model";

    public static Chapter Of(JobContext job, FitResult result)
    {
        string figures = $"sigma {Prose.Number(result.Sigma)}, R-squared {Prose.Number(result.RSquared)}";
        Block[] blocks =
        [
            new Paragraph($"{FormulaAndRows(job, result)}: {figures}.") { InSummary = true },
            .. AppliedChapter.Sentences(result),
            Coefficients("Coefficients", result.Coefficients).Summarized(),
            AppliedChapter.FirstStages(result),
        ];
        string method = result.FirstStages is null ? "least squares" : "two-stage least squares";
        string guide = $"The full model, fitted by {method}. Everything below is measured against it.";
        return new()
        {
            Warnings = [.. job.Model.Warnings, .. Warnings(job.Fit), .. AppliedChapter.Warnings(job.Fit, result)],
            Sections = [new(Heading, guide, blocks)],
        };
    }

    /// <summary>"y ~ x, on 30 of 32 rows, weighted by w".</summary>
    public static string FormulaAndRows(JobContext job, FitResult result)
    {
        string rows = $"{Prose.Number(result.N)} of {Prose.Count(job.Model.Statuses.Length, "row")}";
        rows += job.Spec.Where is null ? "" : $", where {job.Spec.Where}";
        return $"{result.Formula}, on {rows}{(job.Spec.Weights is null ? "" : $", weighted by {job.Spec.Weights}")}";
    }

    public static string StatisticOf(FittedModel model) => model.Inference.IsNormal ? "z" : "t";

    public static Grid Coefficients(
        string caption,
        IReadOnlyList<CoefficientResult> coefficients,
        string statistic = "t"
    )
    {
        T[] IfOwnDegrees<T>(T value) => coefficients.Any(one => one.Degrees is not null) ? [value] : [];
        return Grid.Of(
            caption,
            ["Coefficient", "Estimate", "Std. error", statistic, .. IfOwnDegrees("Degrees"), "p"],
            coefficients,
            line =>
                [
                    line.Name,
                    line.Estimate,
                    line.StdError,
                    line.Statistic,
                    .. IfOwnDegrees(line.Degrees ?? 0),
                    line.PValue,
                ]
        );
    }

    /// <summary>The table of a model that is not the job's own; it is empty where there is none.</summary>
    public static Grid Coefficients(string caption, FittedModel? model) =>
        Coefficients(
            caption,
            FitResults.Coefficients(model?.Inference.Tests ?? []),
            model is null ? "t" : StatisticOf(model)
        );

    /// <summary>The warning on columns that were left out of a model, if any were.</summary>
    public static IEnumerable<string> Aliased(
        string model,
        IReadOnlyList<string> columns,
        bool hasEffects,
        bool isSaturated = false
    )
    {
        if (columns.Count == 0)
            yield break;
        string cause =
            isSaturated ? "there are more columns than rows"
            : hasEffects ? "explained by the absorbed effects and earlier columns"
            : "constant, or a combination of earlier columns";

        // An event study that loses a period is measured from that period too.
        string reference = columns.FirstOrDefault(name => name.Contains("::")) is { } level
            ? $" That fixes {level} at zero, so the other levels of its i() may be measured from it, "
                + "and not from the reference."
            : "";
        yield return $"Left out of {model} as aliased ({cause}): {Prose.Some(columns)}.{reference}";
    }

    private static IEnumerable<string> Warnings(LinearFit fit)
    {
        foreach (
            string warning in Aliased("the full model", fit.Aliased, fit.AbsorbedRank > 0, fit.ResidualDegrees == 0)
        )
            yield return warning;

        if (fit.ResidualDegrees == 0)
        {
            yield return "The model has as many coefficients as rows, so there are no residual degrees of freedom: "
                + "standard errors and deletion measures are undefined.";
        }
        else if (fit.IsPerfect)
        {
            string cause = double.IsNaN(fit.RSquared) ? "The response is constant" : "The model fits perfectly";
            yield return $"{cause}, so tests and deletion measures are undefined.";
        }
        else if (fit.ResidualDegrees == 1)
        {
            yield return "There is one residual degree of freedom, and none without a row, "
                + "so measures that need the deleted variance are undefined.";
        }
    }
}
