using Influence.Contracts.Results;
using Influence.Numerics.Sweeps;
using Influence.Reports.Documents;

namespace Influence.Analyses.Sweep;

internal static class SweepChapter
{
    public static Chapter Of(JobContext job, SweepProblem problem, SweepSummary summary, SweepResult result)
    {
        var criterion = problem.Settings.Criterion;
        string[] warnings =
        [
            .. Warnings(problem, summary),
            .. CodingCaveats.WithoutIntercept(job.Model.Design),
            .. CodingCaveats.PartlyAliased(job.Model.Design, problem.TermColumns),
        ];
        return Chapter.Join(
            new AcceptableChapter(job, result).Write(summary.IsCounted, summary.SmallestProved),
            StabilityChapter.Of(job, result.Stability, criterion, Deletion(result.DeleteSize)),
            FirmnessChapter.Of(result.Firmness, criterion),
            new() { Warnings = warnings }
        );
    }

    /// <summary>What is deleted at once, in the singular and the plural.</summary>
    public static (string One, string Many) Deletion(int size) =>
        size switch
        {
            1 => ("row", "rows"),
            2 => ("pair of rows", "pairs of rows"),
            _ => ("triple of rows", "triples of rows"),
        };

    private static IEnumerable<string> Warnings(SweepProblem problem, SweepSummary summary)
    {
        var settings = problem.Settings;
        var (one, many) = Deletion(settings.DeleteSize);

        // Deleting a singleton changes no model's sum of squares, so passing it over needs no warning.
        var effects = problem.Fit.Factors.Absorbed;
        long singletons = settings.DeleteSize == 1 ? effects?.Complement.Count(left => left == 0) ?? 0 : 0;
        if (summary.SkippedCount > singletons)
        {
            bool mayEmpty = effects is not null && settings.DeleteSize > 1;
            yield return $"The sweep skipped {Prose.Count(summary.SkippedCount - singletons, one, many)} whose "
                + "deletion costs the full model "
                + $"rank{(mayEmpty ? ", or empties a level and so fits as fewer rows' does" : "")}.";
        }

        bool isCountDone =
            summary.IsCounted || (settings.Count != SweepCount.Exact && summary.AcceptableEstimate is not null);
        (string Answer, bool IsDone)[] answers =
        [
            ("the chosen model", summary.ChosenProved),
            ($"the {many} that change the choice", summary.StabilityProved),
            ("how firmly each term belongs", summary.ChosenProved && summary.Firmness.All(term => term.Proved)),
            ("the best acceptable models", summary.ModelsProved),
            ("the smallest of them", summary.SmallestProved),
            ("their count", isCountDone),
        ];
        if (Prose.List(answers.Where(answer => !answer.IsDone).Select(answer => answer.Answer)) is not "" and var cut)
        {
            yield return $"The sweep reached its time limit, and has not proved {cut}. "
                + "Raise --time-limit, or use --keep or fewer terms.";
        }
    }
}
