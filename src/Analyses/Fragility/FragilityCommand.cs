using Influence.Analyses.Models;
using Influence.Contracts.Jobs;
using Influence.Contracts.Options;
using Influence.Data.Text;
using Influence.Numerics;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fragility;

internal static class FragilityCommand
{
    public const string ChoiceTarget = "choice";

    public static void Check(JobSpec spec)
    {
        bool hasCoefficient = !string.IsNullOrWhiteSpace(spec.Fragility.Coefficient);
        if (!Commands.AsksAboutChoice(spec) && !hasCoefficient)
            throw new BadInputException(
                "Fragility is about one coefficient. Name it with --coefficient, or ask for --target choice."
            );
        if (Commands.AsksAboutChoice(spec) && hasCoefficient)
            throw new BadInputException("--target choice is about the whole model. Leave out --coefficient.");
    }

    public static IEnumerable<IAnalysis> Analyses(JobContext job) =>
        [job.Subject, Commands.AsksAboutChoice(job.Spec) ? OfChoice(job) : new FragilityAnalysis(job, Settings(job))];

    private static FragilitySettings Settings(JobContext job) =>
        new()
        {
            Coefficient = Coefficient(job),
            Target = JobOptions.Fragility.Target.ValueIn<FragilityTarget>(job.Spec),
            Groups = job.Model.Groups,
            Alpha = job.Spec.Alpha,
            Exhaustive = job.Spec.Exhaustive,
            TimeLimit = TimeLimit(job),
        };

    private static TimeSpan TimeLimit(JobContext job) =>
        job.TimeLimit ?? TimeSpan.FromSeconds(JobOptions.Search.FirstLookSeconds);

    /// <summary>
    /// Plain least squares has bounds for sets of rows. Anything else is chosen afresh without each set.
    /// </summary>
    private static ChoiceAnalysis OfChoice(JobContext job)
    {
        var settings = new SelectSettings
        {
            Criterion = OptionChecks.Criterion(job.Spec),
            Keep = job.KeptTerms(),
            Exhaustive = job.Spec.Exhaustive,
            TimeLimit = TimeLimit(job),
        };
        bool hasBounds = job.Subject is LeastSquaresModel && job.Fit.IsPlain && job.Model.Groups is null;
        var problem = hasBounds ? new ChoiceProblem(job.Fit, settings) : null;
        var (choice, units) = (
            problem?.Selection ?? job.Subject.Choice(settings),
            new UnitList(job.Model.Design.RowCount, job.Model.Groups)
        );
        return new(
            job,
            choice,
            units,
            problem is null ? new UnitChoiceSearch(new(choice, units), settings.TimeLimit) : new ChoiceSearch(problem)
        );
    }

    /// <summary>
    /// The column that the user means. A term of one column, such as a factor of two levels, stands for that column.
    /// </summary>
    private static string Coefficient(JobContext job)
    {
        var design = job.Model.Design;
        string[] names = [.. job.Subject.Names.Union(job.Spec.Model.Start is null ? design.ColumnNames : [])];
        string typed = job.Spec.Fragility.Coefficient ?? "";
        static string Bare(string name) => name.Replace("`", "").Replace(" ", "");
        if (names.Contains(typed))
            return typed;
        if (names.Where(name => Bare(name) == Bare(typed)).ToArray() is [var column])
            return column;
        if (design.Terms.FirstOrDefault(term => Bare(term.Name) == Bare(typed)) is not { } whole)
            throw new BadInputException(
                $"The model has no coefficient {Spelling.Quote(typed)}. {Spelling.Suggest(typed, names)}"
            );
        return whole.ColumnCount == 1
            ? design.ColumnNames[whole.FirstColumn]
            : throw new BadInputException(
                $"{Spelling.Quote(typed)} has {Prose.Count(whole.ColumnCount, "coefficient")}. Name one, "
                    + $"such as {Spelling.Quote(design.ColumnNames[whole.FirstColumn])}."
            );
    }
}
