using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Numerics.Searching;

namespace Influence.Analyses.Diagnose;

/// <summary>The rows that stand apart in the full model, and those whose D-hat reaches its threshold.</summary>
internal sealed class InfluentialRows(JobContext job)
{
    /// <summary>The rows whose D-hat reaches its threshold, the strongest first.</summary>
    public int[] Reaching { get; } = job.Cases.InfluentialRows();

    /// <summary>Null where the model leaves too little residual variation to judge by.</summary>
    public Standouts? Standouts { get; } = job.Cases.CanJudge ? new Standouts(job.Cases) : null;

    /// <summary>The rows of leverage 1, but for singletons.</summary>
    public int[] Undeletable { get; } = [.. Enumerable.Range(0, job.Fit.RowCount).Where(job.Cases.Deletions.CostsRank)];

    public DiagnoseResult Result()
    {
        var result = new DiagnoseResult
        {
            InfluentialCount = Reaching.Length,
            InfluentialRows = job.RowNumbers(Reaching.Take(job.Top)),
        };
        if (Standouts is not { Rows: var rows })
            return result;
        return result with { StandoutCount = rows.Count, Standouts = [.. rows.Take(job.Top).Select(Result)] };
    }

    private StandoutResult Result(Standout row)
    {
        string Name(int j) => job.Fit.Coefficients[j].Name;
        return new StandoutResult
        {
            Row = job.Model.RowNumbers[row.Row],
            Influential = row.Matters,
            Outlier = row.IsOutlier,
            HighLeverage = row.HasLeverage,
            Coefficient = row.Coefficient < 0 ? null : Name(row.Coefficient),
            ChangesSign = Array.ConvertAll(row.SignTurns, Name),
            ChangesSignificance = Array.ConvertAll(row.SignificanceTurns, Name),
        };
    }
}

/// <summary>The influential rows alone, as the sweep reports them.</summary>
internal sealed class InfluentialRowsAnalysis(JobContext job) : IAnalysis
{
    public ReportPart Conclude(IOutcomes outcomes, CancellationToken cancellation)
    {
        var rows = new InfluentialRows(job);
        return new(new JobResult { Diagnose = rows.Result() }, new InfluentialRowsChapter(job, rows).Brief());
    }
}
