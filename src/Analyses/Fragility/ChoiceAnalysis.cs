using Influence.Analyses.Fit;
using Influence.Contracts.Results;
using Influence.Numerics.Fragility.Choice;
using Influence.Numerics.Searching;
using Influence.Numerics.Selection;
using Influence.Reports.Documents;

namespace Influence.Analyses.Fragility;

/// <summary>The fewest rows or groups whose removal changes the model that the criterion chooses.</summary>
internal sealed class ChoiceAnalysis(
    JobContext job,
    IModelChoice among,
    UnitList units,
    IStagedSearch<ChoiceChange> search
) : IAnalysis
{
    private readonly UnitNames names = job.Units;

    public IReadOnlyList<Pipeline> Pipelines => [search.Steps];

    private string Criterion => among.Settings.Criterion.InWords();

    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var found = search.Conclude(outcomes);
        var (chosen, (lower, rows), without) = found;
        var choice = new ChoiceResult
        {
            Criterion = among.Settings.Criterion.Key(),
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
            Rows = job.RowNumbers(units.RowsOf(rows)),
            Groups = units.Groups is null ? null : names.Texts(rows ?? []),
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

    private IEnumerable<string> Warnings(ChoiceChange found)
    {
        if (!found.IsChoiceProved)
            yield return "The model is not proved: the time limit came first, or some fit did not converge.";
        else if (found.HasUnfitted && !found.Proved)
            yield return $"The fewest {names.Noun}s are not proved: some fit did not converge, "
                + "or some selection took too long.";
        else if (!found.Proved)
            yield return $"The fewest {names.Noun}s are not proved. A longer --time-limit may narrow the gap.";
        if (found is { ChosenWithout: not null, IsNewChoiceProved: false })
            yield return $"The model without the {names.Noun}s beats the first there, "
                + "but is not proved to be the best.";
    }

    private IEnumerable<string> Findings(ChoiceChange found, ChoiceResult choice)
    {
        var (lower, rows) = found.Bracket;
        string all = names.All,
            fewer = FragilityChapter.Fewer(lower, names.Noun);
        if (!found.IsChoiceProved && rows is null)
        {
            yield return $"The best model found by {Criterion} is {job.NameModel(choice.Terms)}. It is not proved, "
                + "so what would change it is unknown.";
            yield break;
        }

        yield return $"{Prose.Capitalize(Criterion)} chooses {job.NameModel(choice.Terms)}.";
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
        yield return $"Without {names.Name(rows)}, {string.Join(", and ", told)}.";
    }

    private Section Models(ChoiceChange found)
    {
        List<Block> blocks = [FitChapter.Coefficients("The model chosen with every row", among.Fitted(found.Chosen))];
        if (found is { Bracket.Rows: { } set, ChosenWithout: { } terms })
        {
            blocks.Add(
                FitChapter.Coefficients(
                    $"The model chosen without the {names.Noun}s",
                    among.Without(units.RowsOf(set))?.Fitted(terms)
                )
            );
            blocks.Add(Grid.Of($"The {names.Noun}s", [names.Heading], set, unit => [names.Cell(unit)]));
        }

        string guide = $"That a choice rests on a few {names.Noun}s is a reason to look at them, not to delete them.";
        return new("Fragility of the choice", guide, blocks);
    }
}
