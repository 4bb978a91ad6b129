using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>The first section of a report, for a model that is not least squares.</summary>
internal static class ModelOpening
{
    private const string Guide = "The fit to all the rows used. Everything below is measured against it.";

    /// <summary>Names the method, gives its main figures in a sentence, and lists the coefficients.</summary>
    public static Chapter Write(JobContext job, FitResult fit, string method, string figures, string statistic = "t")
    {
        var opening = new Paragraph($"{method}: {FitChapter.FormulaAndRows(job, fit)}. {figures}.")
        {
            InSummary = true,
        };
        var coefficients = fit.Coefficients.All(one => double.IsNaN(one.StdError))
            ? Grid.Of("Coefficients", ["Coefficient", "Estimate"], fit.Coefficients, one => [one.Name, one.Estimate])
            : FitChapter.Coefficients("Coefficients", fit.Coefficients, statistic);
        return new()
        {
            Warnings =
            [
                .. job.Model.Warnings,
                .. FitChapter.Aliased("the model", fit.Aliased, fit.Absorbed is not null),
            ],
            Sections = [new(FitChapter.Heading, Guide, [opening, coefficients.Summarized()])],
        };
    }
}
