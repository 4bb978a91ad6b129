using Influence.Numerics.Cases;
using Influence.Reports.Csv;
using Influence.Reports.Documents;
using Influence.Reports.Planning;

namespace Influence.Reports.Analyses.Diagnose;

/// <summary>The single-row measures of the full model.</summary>
internal sealed class DiagnoseAnalysis(JobContext job) : IAnalysis
{
    public void Write(IReadOnlyDictionary<string, StageOutcome> outcomes, Report report)
    {
        new InfluentialRows(job).Write(outcomes, report);
        var measures = CaseMeasures.Standard;
        string[] names = [.. measures.Select(measure => measure.Name), .. job.Fit.Coefficients.Select(coefficient => $"dfbetas:{coefficient.Name}")];
        CasesFile.Write(report, job.Model, names, measures.Count, Fill);
    }

    private string Fill(int index, Span<double> values)
    {
        var row = job.Cases[index];
        var measures = CaseMeasures.Standard;
        for (int column = 0; column < measures.Count; column++)
            values[column] = measures[column].Value(row);
        var dfbetas = values[measures.Count..];
        job.Cases.CoefficientPulls(index, dfbetas);
        for (int j = 0; j < dfbetas.Length; j++)
            dfbetas[j] = CaseMeasures.Dfbetas(row, j, dfbetas[j]);
        return row.Complement == 0 ? "leverageOne" : row.IsInfluential ? "influential" : "";
    }
}
