using Influence.Contracts.Jobs;
using Influence.Reports.Analyses.Fit;

namespace Influence.Reports.Analyses.Diagnose;

internal static class DiagnoseCommand
{
    public static void Check(JobSpec spec) => _ = spec;

    public static IEnumerable<IAnalysis> Analyses(JobContext job) => [new FitAnalysis(job), new DiagnoseAnalysis(job)];
}
