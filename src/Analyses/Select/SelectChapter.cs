using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Models;
using Influence.Numerics.Selection;
using Influence.Reports.Documents;

namespace Influence.Analyses.Select;

internal sealed class SelectChapter(JobContext job, SelectSettings settings, SelectResult result, bool isBrief)
{
    private readonly string heading = settings.Criterion.Heading();
    private readonly bool isByDeviance = result.Best.Deviance is not null;

    private string Loss => isByDeviance ? "deviance" : "residual sum of squares";

    public static string Unfitted(string model) =>
        $"The fit of {model} did not converge and no bound rules it out, so the choice is not proved. "
        + "Try the family's default link, or fewer terms.";

    public Chapter Write(BestSubsets found, FittedModel? best, bool isValidated)
    {
        bool higherIsBetter = settings.Criterion == Criterion.Adjr2;
        string direction = higherIsBetter ? "higher" : "lower";
        string guide =
            $"The models with the least {Loss} for their size; a {direction} {heading} is better. "
            + $"{(isByDeviance ? "Intervals" : "Prediction errors")} and p-values are optimistic, "
            + "since the same rows chose the models.";
        Block[] blocks =
        [
            SelectPlots.CriterionBySize(result, heading, higherIsBetter),
            SelectPlots.TermsBySize(result),
            FitChapter.Coefficients("Coefficients of the best model", best).Summarized(!isBrief),
            BySize().Summarized(!isBrief),
            .. best is not null && job.Subject.Readings(best) is { } readings
                ? new[] { readings.Summarized(!isBrief) }
                : [],
        ];
        return new()
        {
            Findings = [.. Findings()],
            Warnings =
            [
                .. CodingCaveats.WithoutIntercept(job.Model.Design),
                .. Warnings(found.IsFinished, isValidated),
                .. Limits(found),
            ],
            Sections = [new("The best subsets", guide, blocks)],
        };
    }

    private IEnumerable<string> Findings()
    {
        var terms = result.Best.Terms;
        string best = $"The best model {(result.BestProved ? "" : "found ")}by {settings.Criterion.InWords()}";
        string share = $", with {Prose.Number(terms.Count)} of {Prose.Count(job.Model.Design.Terms.Count, "term")}";
        yield return $"{best} is {job.NameModel(terms)}{(isBrief ? "" : share)}.";
        if (!result.Proved)
            yield return Gaps();
        else if (!isBrief && settings.BestOnly)
            yield return "That is proved over all subsets.";
        else if (!isBrief)
            yield return "That, and the best of each size, are proved over all subsets.";
    }

    private string Gaps()
    {
        int exact = result.BySize.Count(size => size.Gap == 0);
        string proved =
            $"The first model listed is proved best for {Prose.Number(exact)} of "
            + $"{Prose.Count(result.BySize.Count, "size")}";
        double widest = result.BySize.Max(size => size.Gap);
        if (exact == result.BySize.Count)
            return $"{proved}.";
        return double.IsFinite(widest)
            ? $"{proved}; for the others no model's {Loss} can be lower by more than "
                + $"{Prose.Percent(widest / (1 + widest))}."
            : $"{proved}; for some of the others no bound is known.";
    }

    private IEnumerable<string> Warnings(bool isFinished, bool isValidated)
    {
        if (!isValidated)
            yield return "The time limit left the listed models with the worst criterion without errors in prediction.";

        if (!isFinished)
        {
            yield return "Variable selection reached its time limit, "
                + "so its lists are the best found and are not proved. "
                + "Raise --time-limit, or use --best-only or --max-terms.";
        }

        if (!isByDeviance && job.Fit.ResidualDegrees == 0 && settings.MaxTerms is null)
        {
            yield return "With as many columns as rows, the largest models fit almost perfectly by chance, "
                + "and every criterion favours them. Set --max-terms.";
        }
    }

    /// <summary>Warns of models that have no estimate.</summary>
    private IEnumerable<string> Limits(BestSubsets found)
    {
        if (found.Unfitted is { } terms)
            yield return Unfitted(job.NameModel(job.TermNames(terms)));
        var limits = result.BySize.SelectMany(size => size.Models).Where(model => model.HasEstimate is false).ToArray();
        if (limits is not [var smallest, ..])
            yield break;
        string cause = job.Kind.Link is { IsPositive: true } ? "put some means at zero" : "separate some rows";
        string best = result.Best.HasEstimate is false ? " The best model is one of them." : "";
        yield return $"Listed models that {cause}, and so have no estimate: {Prose.Number(limits.Length)}, "
            + $"of which the smallest is {job.NameModel(smallest.Terms)}.{best}";
    }

    private Grid BySize()
    {
        int errorCount =
            isByDeviance ? 0
            : job.Fit.IsPlain ? 3
            : 1;
        string[] errorHeadings = ["PRESS", "CV error", "Hold-out"];
        Cell[] Line(SelectedSize size, SelectedModel model)
        {
            Cell[] errors = [model.Press, model.CrossValidationError, model.HoldOutError];
            Cell[] gap = result.Proved ? [] : [size.Gap];
            return
            [
                size.Columns,
                model.Deviance ?? model.Rss,
                model.CriterionValue,
                .. errors[..errorCount],
                .. gap,
                job.NameModel(model.Terms),
            ];
        }

        string[] gapHeading = result.Proved ? [] : ["Gap"];
        return new Grid(
            "The best models by size",
            [
                "Columns",
                isByDeviance ? "Deviance" : "RSS",
                heading,
                .. errorHeadings[..errorCount],
                .. gapHeading,
                "Terms",
            ],
            [.. result.BySize.SelectMany(size => size.Models, Line)]
        );
    }
}
