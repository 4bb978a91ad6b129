using Influence.Contracts.Results;
using Influence.Numerics.Selection;
using Influence.Reports.Documents;

namespace Influence.Analyses.Sweep;

/// <summary>The chosen model, and the deletions that change it.</summary>
internal static class StabilityChapter
{
    public static Chapter Of(
        JobContext job,
        SweepStability stability,
        Criterion criterion,
        (string One, string Many) deletion,
        bool hasSkipped = false
    )
    {
        string model = job.NameModel(stability.Terms);
        if (stability.ChoiceProved is false)
        {
            string finding =
                $"The best model found by {criterion.InWords()} is {model}. It is not proved, "
                + "so its stability is unknown.";
            return new() { Findings = [finding] };
        }

        string extent =
            stability.ChangeCount > stability.Changes.Count ? $" (the first {stability.Changes.Count})" : "";
        var changes = Grid.Of(
            $"Deletions that change the chosen model{extent}",
            ["Without", "Enter", "Leave"],
            stability.Changes,
            change =>
                [
                    change.Groups is [var group] ? Prose.Shorten(group) : job.NumberedCell(change.Rows),
                    string.Join(", ", change.Enter),
                    string.Join(", ", change.Leave),
                ]
        );
        var choice = new Paragraph(
            $"With all rows the choice is {model}. Deletions that change it: {Count(stability)}."
        );
        string guide =
            $"The best of all models by {criterion.InWords()} is found again without each "
            + $"{deletion.One}. The choice rests on any that changes it.";
        return new()
        {
            Findings =
            [
                $"{Prose.Capitalize(criterion.InWords())} chooses {model}, "
                    + $"{Verdict(job, stability, deletion, hasSkipped)}.",
            ],
            Sections =
            [
                new("Stability of the chosen model", guide, [choice, changes.Summarized(stability.ChangeCount > 1)]),
            ],
        };
    }

    private static string Count(SweepStability stability) =>
        $"{(stability.Proved is false ? "at least " : "")}{Prose.Number(stability.ChangeCount)}";

    private static string Verdict(
        JobContext job,
        SweepStability stability,
        (string One, string Many) deletion,
        bool hasSkipped
    )
    {
        var (one, many) = deletion;
        if (stability.Changes is not [var first, ..])
            return stability.Proved is false
                ? $"and in the time allowed no {one} was found to change that"
                : $"and does so without any one {one}{(hasSkipped ? " that was not skipped" : "")}";
        string deleted = first.Groups is [var group]
            ? $"{job.Units.Heading} {Prose.Shorten(group)}"
            : job.NameRows([.. first.Rows.Select(job.RowOf)]);
        string example = $"without {deleted}, {Movement(first)}";
        return stability.ChangeCount == 1
            ? $"but {example}"
            : $"but deleting any one of {Count(stability)} {many} changes that: {example}";
    }

    private static string Movement(StabilityChange change)
    {
        static string[] Clause(IReadOnlyList<string> terms, string verb) =>
            terms.Count == 0 ? [] : [$"{Prose.List(terms)} {verb}{(terms.Count == 1 ? "s" : "")}"];
        return string.Join(" and ", [.. Clause(change.Enter, "enter"), .. Clause(change.Leave, "leave")]);
    }
}
