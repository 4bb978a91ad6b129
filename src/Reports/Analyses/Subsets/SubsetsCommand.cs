using Influence.Contracts.Jobs;

namespace Influence.Reports.Analyses.Subsets;

internal static class SubsetsCommand
{
    public static void Check(JobSpec spec) => _ = spec;

    public static IEnumerable<IAnalysis> Analyses(JobContext job) => [new Fit.FitAnalysis(job)];

    /// <summary>Its part in <c>analyze</c>.</summary>
    public static IEnumerable<IAnalysis> InAnalyze(JobContext job) => Analyses(job).Skip(1);
}
