using Influence.Contracts.Results;
using Influence.Numerics.Models;
using Influence.Reports.Documents;

namespace Influence.Analyses.Models;

/// <summary>A model refitted without each row.</summary>
internal sealed class Refits(JobContext job, Refit[] refits)
{
    private readonly int reached = refits.Count(refit => refit.Status != FitStatus.NotRefitted);

    public int Count => refits.Length;

    private IEnumerable<int> Failed => Enumerable.Range(0, Count).Where(row => refits[row].HasFailed);

    public Refit this[int row] => refits[row];

    /// <summary>The word for a refit without numbers, in the flags and the result.</summary>
    public string? Reason(int row) =>
        refits[row].Status switch
        {
            FitStatus.Converged => null,
            FitStatus.Separated => "separation",
            FitStatus.RankDeficient => "rankDeficient",
            FitStatus.NotConverged => "notConverged",
            _ => "notRefitted",
        };

    /// <summary>The result for rows ranked by a measure, with the first so many of each refit's estimates.</summary>
    public DeletionResult Result(string measure, IEnumerable<int> top, Func<int, double> value, int estimates)
    {
        int[] numbers = job.Model.RowNumbers;
        DeletedRow Row(int row) =>
            new()
            {
                Row = numbers[row],
                Value = value(row),
                EstimatesWithout = refits[row].Estimates[..estimates],
            };
        return new()
        {
            Exact = true,
            Complete = reached == Count,
            Measure = measure,
            Rows = [.. top.Select(Row)],
            Failures = [.. Failed.Select(row => new FailedRefit { Row = numbers[row], Reason = Reason(row)! })],
        };
    }

    /// <summary>Tells of the refits that failed or were not reached.</summary>
    public Chapter Shortfalls()
    {
        string cut =
            $"The time limit came after {Prose.Number(reached)} of {Prose.Count(Count, "refit")}. "
            + "The other rows are flagged notRefitted, and have no exact values.";
        var failures = Failed.GroupBy(row => refits[row].Status).Select(rows => Failure(rows.Key, [.. rows]));
        return Chapter.Join([new() { Warnings = reached < Count ? [cut] : [] }, .. failures]);
    }

    /// <summary>What a status means, to follow "without it".</summary>
    public static string Failure(FitStatus status) =>
        status switch
        {
            FitStatus.Separated => "there is separation, and no finite estimate",
            FitStatus.RankDeficient => "the other rows do not determine the model",
            _ => "the fit does not converge",
        };

    private Chapter Failure(FitStatus status, int[] rows)
    {
        string fact = $"Without {(rows.Length > 1 ? "any one of " : "")}{job.NameRows(rows)} {Failure(status)}";
        return new()
        {
            Findings = [$"{fact}: the fit rests on {(rows.Length > 1 ? "each" : "it")}."],
            Warnings = [$"{fact}, so exact values are undefined there."],
            FlaggedRows = [.. rows.Take(job.Top)],
        };
    }
}
