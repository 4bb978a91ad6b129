using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Fitting;
using Influence.Numerics.Fragility;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Searching;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fragility;

/// <summary>The fewest rows whose removal changes the model that the criterion chooses.</summary>
internal sealed class ChoiceAnalysis(JobContext job, ChoiceProblem problem) : IAnalysis
{
    private const string Guide = "That a choice rests on a few rows is a reason to look at them, not to delete them.";

    private readonly ChoiceSearch search = new(problem);

    public IReadOnlyList<Pipeline> Pipelines => [search.Steps];

    private string Criterion => problem.Selection.Settings.Criterion.InWords();

    public Conclusion Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = search.Conclude(outcomes);
        var (chosen, (lower, rows), without) = found;
        var choice = new ChoiceResult
        {
            Criterion = problem.Selection.Settings.Criterion.Key(),
            Terms = job.TermNames(chosen),
            TermsWithout = without is null ? null : job.TermNames(without),
            Enter = job.TermNames((without ?? chosen).Except(chosen)),
            Leave = job.TermNames(chosen.Except(without ?? chosen)),
        };
        var result = new FragilityResult
        {
            Coefficient = "",
            Target = FragilityCommand.ChoiceTarget,
            UpperBound = rows?.Length,
            LowerBound = lower,
            Proved = found.Proved,
            Rows = job.RowNumbers(rows ?? []),
            Estimate = double.NaN,
            EstimateWithout = double.NaN,
            PValueWithout = double.NaN,
            Path = [],
            Choice = choice,
        };
        var chapter = new Chapter
        {
            Findings = [.. Findings(found, choice)],
            Warnings = [.. Warnings(found)],
            Sections = [Models(found)],
        };
        return new(new JobResult { Fragility = result }, chapter);
    }

    private static IEnumerable<string> Warnings(ChoiceChange found)
    {
        if (!found.IsChoiceProved)
            yield return "The model is the best found within the time limit, and is not proved.";
        else if (!found.Proved)
            yield return "The fewest rows are not proved. A longer --time-limit may narrow the gap.";
        if (found is { ChosenWithout: not null, IsNewChoiceProved: false })
            yield return "The model without the rows beats the first there, but is not proved to be the best.";
    }

    private IEnumerable<string> Findings(ChoiceChange found, ChoiceResult choice)
    {
        var (lower, rows) = found.Bracket;
        string all = Prose.Count(job.Fit.RowCount, "row"),
            fewer = FragilityChapter.Fewer(lower, "row");
        yield return $"{Prose.Capitalize(Criterion)} chooses {Prose.Model(choice.Terms)}.";
        if (rows is null)
        {
            yield return found.Proved
                ? $"No removal from the {all} changes that while the full model can still be fitted."
                : $"No removal from the {all} was found that changes that{fewer}.";
            yield break;
        }

        string gap =
            lower < rows.Length ? $" The fewest is between {Prose.Number(lower)} and {Prose.Number(rows.Length)}." : "";
        yield return $"Removing {Prose.Number(rows.Length)} of {all} changes that{fewer}.{gap}";
        (IReadOnlyList<string> Terms, string Verb)[] moves = [(choice.Enter, "enter"), (choice.Leave, "leave")];
        var told = moves
            .Where(move => move.Terms.Count > 0)
            .Select(move => $"{Prose.Some(move.Terms)} {move.Verb}{(move.Terms.Count == 1 ? "s" : "")}");
        yield return $"Without {job.NameRows(rows)}, {string.Join(", and ", told)}.";
    }

    private Section Models(ChoiceChange found)
    {
        var design = job.Model.Design;
        Grid Table(string caption, Design model) =>
            FitChapter.Coefficients(caption, FitAnalysis.Results(LinearFit.Of(model).Coefficients));
        List<Block> blocks = [Table("The model chosen with every row", design.WithTerms(found.Chosen))];
        if (found is { Bracket.Rows: { } rows, ChosenWithout: { } terms })
        {
            blocks.Add(Table("The model chosen without the rows", design.WithTerms(terms).WithoutRows(rows)));
            blocks.Add(Grid.Of("The rows", ["Row"], rows, row => [job.RowCell(row)]));
        }

        return new("Fragility of the choice", Guide, blocks);
    }
}
