using Influence.Contracts.Results;
using Influence.Numerics.Cases;
using Influence.Reports.Documents;
using Influence.Reports.Planning;

namespace Influence.Reports.Analyses.Diagnose;

/// <summary>The rows whose D-hat reaches its threshold in the full model.</summary>
internal sealed class InfluentialRows(JobContext job) : IAnalysis
{
    private const int NamedInFinding = 5;

    private static readonly CaseMeasure[] Shown =
        [CaseMeasures.Residual, CaseMeasures.Leverage, CaseMeasures.Studentized, CaseMeasures.BonferroniP, CaseMeasures.Cook, CaseMeasures.Dhat, CaseMeasures.DhatRatio];

    public void Write(IReadOnlyDictionary<string, StageOutcome> outcomes, Report report)
    {
        var cases = job.Cases;
        int[] influential = cases.InfluentialRows();
        report.Result.Diagnose = new DiagnoseResult { InfluentialCount = influential.Length, InfluentialRows = job.RowNumbers(influential.Take(job.Top)) };
        if (job.Fit.IsPerfect || job.Fit.ResidualDegrees <= 1)
        {
            report.Findings.Add("No row's influence can be judged, as the model leaves too little residual variation.");
            return;
        }

        int[] undefined = [.. Enumerable.Range(0, job.Fit.RowCount).Where(row => cases[row].Complement == 0)];
        report.Findings.Add(Finding(influential, undefined.Length > 0));
        if (undefined.Length > 0)
        {
            string sentence = $"{Prose.Capitalize(job.NameRows(undefined))} {(undefined.Length == 1 ? "has" : "have")} leverage 1";
            report.Findings.Add($"{sentence}: a coefficient rests on {(undefined.Length == 1 ? "it" : "each")} alone.");
            report.Warnings.Add($"{sentence}, so deletion measures are undefined there.");
        }

        var section = report.AddSection("Influential rows",
            "A row is influential when its D-hat reaches its threshold, a dhatRatio of 1. That is a reason to look at the row, not to delete it.");
        section.Blocks.Add(new Grid("Influential rows, strongest first", ["Row", .. Shown.Select(measure => measure.Name)],
            [.. influential.Take(job.Top).Select(row => (Cell[])[job.RowCell(row), .. Shown.Select(measure => (Cell)measure.Value(cases[row]))])])
        { InSummary = true });
    }

    private string Finding(int[] influential, bool someUndefined)
    {
        if (influential.Length == 0)
            return someUndefined ? "Among the rows that can be deleted, none is influential." : "No row is influential.";
        if (influential.Length <= NamedInFinding)
            return $"{Prose.Capitalize(job.NameRows([.. influential.Order()]))} {(influential.Length == 1 ? "is" : "are")} influential.";
        return $"{Prose.Number(influential.Length)} rows are influential, where chance alone gives about {Prose.Number(Math.Round(job.Spec.Alpha * job.Fit.RowCount))}; "
            + $"the strongest are {job.NameRows(influential[..3])}.";
    }
}
