using Influence.Contracts.Jobs;

namespace Influence.Reports.Analyses.TwoWay;

internal static class TwoWayCommand
{
    public static void Check(JobSpec spec) => _ = spec;

    public static IEnumerable<IAnalysis> Analyses(JobContext job) => [new Fit.FitAnalysis(job)];
}
