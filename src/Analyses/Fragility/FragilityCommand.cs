using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Selection;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fragility;

internal static class FragilityCommand
{
    public const string ChoiceTarget = "choice";

    public static void Check(JobSpec spec)
    {
        bool hasCoefficient = !string.IsNullOrWhiteSpace(spec.Fragility.Coefficient);
        if (!IsAboutChoice(spec) && !hasCoefficient)
            throw new BadInputException(
                "Fragility is about one coefficient. Name it with --coefficient, or ask for --target choice."
            );
        if (IsAboutChoice(spec) && hasCoefficient)
            throw new BadInputException("--target choice is about the whole model. Leave out --coefficient.");
        if (IsAboutChoice(spec) && spec.Model.Family is not null)
            throw new BadInputException("--target choice is for least squares. Leave out --family.");
    }

    public static IEnumerable<IAnalysis> Analyses(JobContext job) =>
        IsAboutChoice(job.Spec) ? OfChoice(job) : OfCoefficient(job);

    public static FragilitySettings Settings(JobContext job) =>
        new()
        {
            Coefficient = Coefficient(job),
            Target = JobOptions.Fragility.Target.ValueIn<FragilityTarget>(job.Spec),
            Groups = job.Model.Groups,
            Alpha = job.Spec.Alpha,
            Exhaustive = job.Spec.Exhaustive,
            TimeLimit = TimeLimit(job),
        };

    public static bool IsAboutChoice(JobSpec spec) =>
        ChoiceTarget.Equals(spec.Fragility.Target, StringComparison.OrdinalIgnoreCase);

    private static TimeSpan TimeLimit(JobContext job) =>
        job.TimeLimit ?? TimeSpan.FromSeconds(JobOptions.Search.FirstLookSeconds);

    private static IEnumerable<IAnalysis> OfChoice(JobContext job)
    {
        if (job.Model.Groups is not null)
            throw new BadInputException("--target choice removes single rows. Leave out --delete-by.");
        var settings = new SelectSettings
        {
            Criterion = OptionChecks.Criterion(job.Spec),
            Keep = job.KeptTerms(),
            Exhaustive = job.Spec.Exhaustive,
            TimeLimit = TimeLimit(job),
        };
        return [new Fit.FitAnalysis(job), new ChoiceAnalysis(job, new ChoiceProblem(job.Fit, settings))];
    }

    private static IEnumerable<IAnalysis> OfCoefficient(JobContext job)
    {
        var settings = Settings(job);
        var search = IFewestSearch.For(job.Fit, settings);
        var full = job.Fit.Coefficients.First(coefficient => coefficient.Name == settings.Coefficient);
        return
        [
            new Fit.FitAnalysis(job),
            new FragilityAnalysis(job, new(settings, full, job.Fit.Inference.Degrees()), search),
        ];
    }

    /// <summary>
    /// The column that the user means. A term of one column, such as a factor of two levels, stands for that column.
    /// </summary>
    private static string Coefficient(JobContext job)
    {
        var design = job.Model.Design;
        string typed = job.Spec.Fragility.Coefficient ?? "";
        static string Bare(string name) => name.Replace("`", "").Replace(" ", "");
        if (design.ColumnNames.Contains(typed))
            return typed;
        if (design.ColumnNames.Where(name => Bare(name) == Bare(typed)).ToArray() is [var column])
            return column;
        if (design.Terms.FirstOrDefault(term => Bare(term.Name) == Bare(typed)) is not { } whole)
            throw new BadInputException(
                $"The model has no coefficient {Spelling.Quote(typed)}. {Spelling.Suggest(typed, design.ColumnNames)}"
            );
        return whole.ColumnCount == 1
            ? design.ColumnNames[whole.FirstColumn]
            : throw new BadInputException(
                $"{Spelling.Quote(typed)} has {Prose.Count(whole.ColumnCount, "coefficient")}. Name one, "
                    + $"such as {Spelling.Quote(design.ColumnNames[whole.FirstColumn])}."
            );
    }
}
