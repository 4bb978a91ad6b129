using Influence.Contracts.Jobs;

namespace Influence.Reports.Analyses.Fragility;

internal static class FragilityCommand
{
    public static void Check(JobSpec spec) => _ = spec;

    public static IEnumerable<IAnalysis> Analyses(JobContext job) => [new Fit.FitAnalysis(job)];
}
