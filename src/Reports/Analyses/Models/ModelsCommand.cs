using Influence.Contracts.Jobs;

namespace Influence.Reports.Analyses.Models;

internal static class ModelsCommand
{
    public static void Check(JobSpec spec) => _ = spec;

    public static IEnumerable<IAnalysis> Analyses(JobContext job) => [new Fit.FitAnalysis(job)];

    /// <summary>Whether <c>diagnose</c> is asked for a model other than plain least squares.</summary>
    public static bool Applies(JobSpec spec) => spec.Model != new ModelOptions();
}
