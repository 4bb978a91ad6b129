using Influence.Contracts.Jobs;

namespace Influence.Reports.Analyses.Transform;

internal static class TransformCommand
{
    public static void Check(JobSpec spec) => _ = spec;

    public static IEnumerable<IAnalysis> Analyses(JobContext job) => [new Fit.FitAnalysis(job)];
}
