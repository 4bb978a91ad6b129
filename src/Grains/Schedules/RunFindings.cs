using System.Globalization;
using Influence.Contracts.Results;
using Influence.Contracts.Schedules;
using Influence.Reports.Documents;

namespace Influence.Grains.Schedules;

/// <summary>
/// What the next run of a schedule is compared with. The schedule keeps it, so old jobs can be deleted. Null is what
/// the job did not compute.
/// </summary>
internal sealed record RunFindings(string JobId, IReadOnlyList<string>? Model, IReadOnlyList<int>? InfluentialRows)
{
    private const int RowsInSentence = 20;

    public static RunFindings Of(string jobId, JobResult result) =>
        new(
            jobId,
            result.Select?.Best.Terms ?? result.Sweep?.Stability.Terms ?? result.Fragility?.Choice?.Terms,
            RowsNamed.In(result)
        );

    public RunChanges Since(RunFindings earlier)
    {
        var (termsEntered, termsLeft) = Compare(earlier.Model, Model);
        var (rowsEntered, rowsLeft) = Compare(earlier.InfluentialRows, InfluentialRows);
        List<string> sentences = [];
        if (earlier.Model is not null && Model is not null)
        {
            sentences.Add(
                termsEntered.Length + termsLeft.Length == 0
                    ? $"The chosen model is still {Prose.Model(Model)}."
                    : $"The chosen model changed from {Prose.Model(earlier.Model)} to {Prose.Model(Model)}."
            );
        }

        if (rowsEntered.Length > 0)
            sentences.Add($"Newly listed as influential: {Rows(rowsEntered)}.");
        if (rowsLeft.Length > 0)
            sentences.Add($"No longer listed as influential: {Rows(rowsLeft)}.");
        bool bothHaveRows = earlier.InfluentialRows is not null && InfluentialRows is not null;
        if (bothHaveRows && rowsEntered.Length + rowsLeft.Length == 0)
            sentences.Add("The influential rows are the same.");

        string summary =
            sentences.Count > 0
                ? string.Join(' ', sentences)
                : "The two runs have no chosen model or influential rows to compare.";
        return new RunChanges
        {
            Since = earlier.JobId,
            Summary = summary,
            TermsEntered = termsEntered,
            TermsLeft = termsLeft,
            RowsEntered = rowsEntered,
            RowsLeft = rowsLeft,
        };
    }

    private static (T[] Entered, T[] Left) Compare<T>(IReadOnlyList<T>? before, IReadOnlyList<T>? after) =>
        before is null || after is null ? ([], []) : ([.. after.Except(before)], [.. before.Except(after)]);

    private static string Rows(int[] rows)
    {
        var numbers = rows.Order().Take(RowsInSentence).Select(row => row.ToString(CultureInfo.InvariantCulture));
        string more = rows.Length > RowsInSentence ? $" and {Prose.Number(rows.Length - RowsInSentence)} more" : "";
        return $"{(rows.Length == 1 ? "row" : "rows")} {string.Join(", ", numbers)}{more}";
    }
}
